#include "cli/files/temporary_name.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdlib>
#include <random>

#include "cli/files/names.hpp"
#include "cli/system/signals.hpp"

namespace huff::cli {
namespace {

// The name is not made from the destination's, which may be as long as names can be.
constexpr std::string_view kNamePrefix = ".huff-";
constexpr std::size_t kRandomLength = 6;
constexpr std::string_view kNameLetters =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

// mkstemp would do for a new file, but not for a link.
std::string random_name() {
  thread_local std::minstd_rand random(std::random_device{}());
  std::string name(kNamePrefix);
  for (std::size_t i = 0; i < kRandomLength; ++i) {
    name += kNameLetters[random() % kNameLetters.size()];
  }
  return name;
}

}  // namespace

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

bool is_temporary_name(std::string_view name) {
  return name.starts_with(kNamePrefix) && name.size() == kNamePrefix.size() + kRandomLength &&
         name.find_first_not_of(kNameLetters, kNamePrefix.size()) == std::string_view::npos;
}

File scratch_file(const std::string& content) {
  const char* variable = std::getenv("TMPDIR");
  const std::string folder = variable != nullptr && *variable != '\0' ? variable : "/tmp";
  TemporaryName name;
  int descriptor = platform::open_unnamed(folder);
  if (descriptor < 0) descriptor = name.create(folder);
  if (descriptor < 0) fail_with_errno(folder, "create a temporary file");
  platform::shut_out_inherited_access(descriptor);
  return {descriptor, content + " in " + folder};
}

}  // namespace huff::cli
