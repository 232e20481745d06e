// The names and messages of temporary files, which are the same on every system.
#include "cli/system/temporary_file.hpp"

#include <random>

#include "text/system.hpp"

namespace huff::cli {
namespace {

// The name is not made from the destination's, which may be as long as names can be.
constexpr std::string_view kNamePrefix = ".huff-";
constexpr std::size_t kRandomLength = 6;
constexpr std::string_view kNameLetters =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

}  // namespace

// mkstemp would do for a new file, but not for a link.
std::string random_name() {
  thread_local std::minstd_rand random(std::random_device{}());
  std::string name(kNamePrefix);
  for (std::size_t i = 0; i < kRandomLength; ++i) {
    name += kNameLetters[random() % kNameLetters.size()];
  }
  return name;
}

bool is_temporary_name(std::string_view name) {
  return name.starts_with(kNamePrefix) && name.size() == kNamePrefix.size() + kRandomLength &&
         name.find_first_not_of(kNameLetters, kNamePrefix.size()) == std::string_view::npos;
}

void fail_exists(const std::string& name) {
  throw FileError(name, "already exists (use -f to overwrite it)");
}

void fail_to_replace(const std::string& name, const std::string& reason) {
  const std::string cause = text::last_error_text();
  throw FileError(name, "cannot replace it by renaming a finished file, since " + reason + " (" +
                            cause + "); to overwrite it in place, use -c >FILE");
}

}  // namespace huff::cli
