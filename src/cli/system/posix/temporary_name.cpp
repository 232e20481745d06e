#ifndef _WIN32

#include "cli/system/posix/temporary_name.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdlib>

#include "cli/system/paths.hpp"
#include "cli/system/posix/platform.hpp"
#include "cli/system/posix/signals.hpp"
#include "cli/system/temporary_file.hpp"

namespace huff::cli {

TemporaryName::~TemporaryName() {
  if (!is_claimed()) return;
  const SignalsHeld held;
  unlink(path_.c_str());
  keep_on_signal(path_.c_str(), held);
}

bool TemporaryName::claim(const std::string& folder, const Call& make) {
  constexpr int kAttempts = 100;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    std::string path = joined(folder, random_name());
    const SignalsHeld held;
    if (make(path)) {
      path_ = std::move(path);
      remove_on_signal(path_.c_str(), held);
      return true;
    }
    if (errno != EEXIST) break;
  }
  return false;
}

int TemporaryName::create(const std::string& folder) {
  int descriptor = -1;
  const auto open_new = [&](const std::string& path) {
    descriptor = open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    return descriptor >= 0;
  };
  return claim(folder, open_new) ? descriptor : -1;
}

bool TemporaryName::release(const Call& move) {
  const SignalsHeld held;
  if (!move(path_)) return false;
  keep_on_signal(path_.c_str(), held);
  path_.clear();
  return true;
}

void sync_folder(const std::string& folder, const File& inside) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor >= 0) return File(descriptor, folder).sync();
  // A folder that can be written but not listed cannot be opened, so all around it is synced.
  if (errno != EACCES || platform::sync_file_system(inside.descriptor()) != 0) {
    fail_with_last_error(folder, "sync");
  }
}

File scratch_file(const std::string& content) {
  const char* variable = std::getenv("TMPDIR");
  const std::string folder = variable != nullptr && *variable != '\0' ? variable : "/tmp";
  TemporaryName name;
  int descriptor = platform::open_unnamed(folder);
  if (descriptor < 0) descriptor = name.create(folder);
  if (descriptor < 0) fail_with_last_error(folder, "create a temporary file");
  platform::shut_out_inherited_access(descriptor);
  return {descriptor, content + " in " + folder};
}

}  // namespace huff::cli

#endif
