#pragma once

#include "cli/files/temporary_name.hpp"

namespace huff::cli {

enum class Existing { keep, replace };
enum class Sync { no, yes };

/// A file that only its owner can read, in its destination's folder, and that vanishes unless it is
/// published. Where the system allows, it has no name until then, so that not even a crash leaves
/// it behind.
class TemporaryFile {
 public:
  /// Messages name `shown_name`, which is the name that the user knows.
  TemporaryFile(std::string destination, const std::string& shown_name, Existing existing);

  [[nodiscard]] const File& file() const { return file_; }

  /// Gives a finished file its metadata.
  using Label = std::function<void(const File&)>;
  /// Labels and closes the file, and gives it its name in one step.
  void publish(const Label& label, Sync sync);

 private:
  [[nodiscard]] File create_named(const std::string& shown_name);
  /// Returns false if the file system refuses to link.
  [[nodiscard]] bool link();
  void copy_to_named_file();
  void rename();

  std::string destination_;
  std::string folder_;
  Existing existing_;
  TemporaryName name_;
  File file_;
};

[[noreturn]] void fail_exists(const std::string& name);

/// Puts the folder's entries on disk. `inside` is any open file on its file system.
void sync_folder(const std::string& folder, const File& inside);

}  // namespace huff::cli
