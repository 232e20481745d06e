#pragma once

#include "cli/input.hpp"
#include "cli/options.hpp"
#include "cli/temporary_file.hpp"

namespace huff::cli {

/// The one way to write. A regular file appears whole or not at all. Standard output, pipes and
/// devices are written in place, and nothing else about them is changed.
class Output {
 public:
  /// `path` can be "-". Refuses the input itself, and an existing file unless forced.
  Output(const std::string& path, const Input& input, const Options& options);

  [[nodiscard]] const File& file() const { return temporary_ ? temporary_->file() : in_place_; }
  /// Whether this makes a file of its own, which can be read back and can outlive the input.
  [[nodiscard]] bool is_new_file() const { return temporary_.has_value(); }

  /// Without this call, a new file is discarded.
  void finish(TemporaryFile::Sync sync);

 private:
  void open_path(const std::string& path, const Options& options);
  void refuse_input(const std::string& name, const FileStatus& status) const;

  const Input& input_;
  TemporaryFile::Existing existing_;
  File in_place_;
  std::optional<TemporaryFile> temporary_;
};

}  // namespace huff::cli
