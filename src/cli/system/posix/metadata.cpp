#ifndef _WIN32

#include "cli/system/metadata.hpp"

#include <unistd.h>

#include <array>
#include <cstring>
#include <system_error>

#include "cli/system/posix/platform.hpp"

namespace huff::cli {
namespace {

constexpr mode_t kEveryone = S_IRWXU | S_IRWXG | S_IRWXO;

/// A mode that leaves the owner alone, and limits all others to `rights`.
mode_t others_limited_to(unsigned rights) {
  return static_cast<mode_t>(S_IRWXU | (rights & S_IRWXO) << 3 | (rights & S_IRWXO));
}

mode_t common_mode_of(mode_t mode, const std::optional<platform::AccessList>& list) {
  return others_limited_to(mode >> 3 & mode & (list ? list->common_rights : 0U));
}

// Reading the umask means setting it, so that is done before there are threads.
const mode_t kUmask = [] {
  const mode_t mask = umask(0);
  umask(mask);
  return mask;
}();

struct stat native_status(const File& file) {
  struct stat status {};
  if (fstat(file.descriptor(), &status) != 0) fail_with_last_error(file.name(), "examine");
  return status;
}

/// A mode that gives the owner all rights, and the rest only those that everyone has to `source`.
mode_t common_mode(const File& source) {
  return common_mode_of(native_status(source).st_mode,
                        platform::access_list_of(source.descriptor()));
}

void copy_times(const FileStatus& source, const File& target) {
  const std::array both{timespec{source.accessed.seconds, source.accessed.nanoseconds},
                        timespec{source.modified.seconds, source.modified.nanoseconds}};
  futimens(target.descriptor(), both.data());
}

/// Returns the cause if that fails for any.
std::error_code copy_user_attributes(const File& source, const File& target) {
  const auto last_error = [] { return std::error_code(errno, std::generic_category()); };
  const std::optional<std::string> names = platform::fetch_sized([&](std::span<char> buffer) {
    return platform::list_attributes(source.descriptor(), buffer);
  });
  if (!names) return errno == ENOTSUP || errno == ENOSYS ? std::error_code() : last_error();
  // Setting one takes the right to write, which the umask may have withheld.
  if (!names->empty()) fchmod(target.descriptor(), S_IRUSR | S_IWUSR);

  std::error_code failure;
  for (std::size_t at = 0; at < names->size(); at += std::strlen(&(*names)[at]) + 1) {
    const char* name = &(*names)[at];
    if (!platform::is_user_attribute(name)) continue;
    const std::optional<std::string> value = platform::fetch_sized([&](std::span<char> buffer) {
      return platform::get_attribute(source.descriptor(), name, buffer);
    });
    if (!value || platform::set_attribute(target.descriptor(), name, *value) != 0) {
      failure = last_error();
    }
  }
  return failure;
}

}  // namespace

void copy_access(const File& source, const File& target) {
  const struct stat wanted = native_status(source);
  const std::optional<platform::AccessList> list = platform::access_list_of(source.descriptor());
  const int descriptor = target.descriptor();
  const bool took_group = fchown(descriptor, wanted.st_uid, wanted.st_gid) == 0 ||
                          fchown(descriptor, static_cast<uid_t>(-1), wanted.st_gid) == 0;
  const struct stat got = native_status(target);  // some file systems only pretend

  mode_t mode = wanted.st_mode & kEveryone;
  // A list speaks of "the file's group", so it must not go to a file of another.
  if (!took_group || got.st_gid != wanted.st_gid || !list ||
      !platform::set_access_list(descriptor, *list)) {
    platform::set_access_list(descriptor, {});
    mode &= common_mode_of(mode, list);  // which also masks an inherited list that would not go
  }
  if (got.st_uid != wanted.st_uid) mode &= others_limited_to(mode >> 6);
  // We have yet to fill a folder.
  if (S_ISDIR(wanted.st_mode)) mode |= S_IRWXU | (wanted.st_mode & S_ISVTX);
  fchmod(descriptor, mode);
}

// The file inherited the folder's list when it was made. Only the mode kept that from counting.
void give_usual_access(const File& target, const std::string& folder, const File* device) {
  const mode_t limit = device != nullptr ? common_mode(*device) : kEveryone;
  constexpr mode_t kReadAndWrite = 0666;
  const mode_t allowed = platform::inherited_mode(folder).value_or(kEveryone & ~kUmask);
  fchmod(target.descriptor(), kReadAndWrite & allowed & limit);
}

Omissions copy_metadata(const File& source, const FileStatus& when_opened, const File& target) {
  const std::error_code failure = copy_user_attributes(source, target);
  copy_times(when_opened, target);  // first, since an access control list can forbid it
  copy_access(source, target);
  if (!failure) return {};
  Omissions omissions{"cannot copy extended attributes: " + failure.message(), std::nullopt};
  if (platform::attributes_hold_data())
    omissions.reason_to_keep = "its extended attributes were not all copied";
  return omissions;
}

}  // namespace huff::cli

#endif
