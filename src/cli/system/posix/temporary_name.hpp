#pragma once

#include <functional>

#include "cli/system/file.hpp"

namespace huff::cli {

/// A hidden name in a folder, for a file that is not finished. Unless the file is renamed, it is
/// removed: by the destructor, or by a fatal signal. A thread can have one at a time.
class TemporaryName {
 public:
  /// Each returns whether it succeeded, and else leaves the cause in errno.
  using Call = std::function<bool(const std::string& path)>;

  TemporaryName() = default;
  TemporaryName(const TemporaryName&) = delete;
  TemporaryName& operator=(const TemporaryName&) = delete;
  ~TemporaryName();

  /// Tries names until `make` finds one that is not taken.
  [[nodiscard]] bool claim(const std::string& folder, const Call& make);
  /// Claims a name by creating a file of mode 0600, and returns its descriptor, or -1.
  [[nodiscard]] int create(const std::string& folder);
  /// Lets `move` give the file another name.
  [[nodiscard]] bool release(const Call& move);

  [[nodiscard]] bool is_claimed() const { return !path_.empty(); }

 private:
  std::string path_;
};

/// Puts the folder's entries on disk. `inside` is any open file on its file system.
void sync_folder(const std::string& folder, const File& inside);

}  // namespace huff::cli
