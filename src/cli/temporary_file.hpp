#pragma once

#include "cli/file.hpp"

namespace huff::cli {

/// A file that only its owner can read, beside its destination. It is removed unless it is
/// published: by the destructor, or by a fatal signal. One exists at a time.
class TemporaryFile {
 public:
  /// Messages name `shown_name`, which is the name that the user knows.
  TemporaryFile(std::string destination, const std::string& shown_name);
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile();

  [[nodiscard]] const File& file() const { return file_; }

  /// Gives the file the owner, group, mode and times of `source`, as far as that is permitted.
  void copy_metadata(const FileStatus& source) const;
  /// Gives the file the mode of any new file.
  void use_default_mode() const;

  enum class Existing { keep, replace };
  enum class Sync { no, yes };
  /// Closes the file and gives it its name in one step.
  void publish(Existing existing, Sync sync);

 private:
  std::string destination_;
  std::string folder_;
  std::string path_;  // empty once published
  File file_;
};

[[noreturn]] void fail_exists(const std::string& name);

}  // namespace huff::cli
