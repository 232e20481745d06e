#pragma once

#include <huff/types.hpp>

#include "cli/file.hpp"

namespace huff::cli {

/// A file to read. It is never mapped, so one that shrinks cannot raise SIGBUS.
class Input {
 public:
  enum class Kinds {
    regular_only,  ///< where the user did not ask for this very file to be read as a stream
    any,           ///< links are followed, and pipes and devices read
  };

  /// `path` can be "-".
  Input(const std::string& path, Kinds kinds);

  [[nodiscard]] const File& file() const { return file_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  /// As it was when opened.
  [[nodiscard]] const FileStatus& status() const { return status_; }
  [[nodiscard]] bool is_regular() const { return S_ISREG(status_.st_mode); }
  [[nodiscard]] bool is_standard_input() const { return is_standard_input_; }

  /// The rest of the input, for reading at any position. A pipe is first copied to a private
  /// temporary file, which file() then is. Leaves the position where the source starts.
  Source seekable();

  /// Whether a regular file was written to since it was opened.
  [[nodiscard]] bool has_changed() const;

  /// Removes the name, or throws the reason why that is not safe.
  void remove(bool even_with_other_links) const;

 private:
  void spool();

  File file_;
  std::string name_;
  FileStatus status_{};
  bool is_standard_input_;
  bool is_spooled_ = false;
};

}  // namespace huff::cli
