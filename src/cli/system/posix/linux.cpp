#ifdef __linux__

#include <fcntl.h>
#include <sys/vfs.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <vector>

#include "cli/system/posix/platform.hpp"

namespace huff::cli::platform {
namespace {

constexpr const char* kOwnDescriptors = "/proc/self/fd/";
constexpr const char* kAccessList = "system.posix_acl_access";
constexpr const char* kDefaultList = "system.posix_acl_default";

/// Those two attributes hold a version and then these, as in <linux/posix_acl_xattr.h>.
struct ListEntry {
  enum class Tag : std::uint16_t { owner = 1, group = 4, mask = 16, others = 32 };
  Tag tag;
  std::uint16_t rights;
  std::uint32_t id;
};

std::vector<ListEntry> entries_of(std::string_view list) {
  list.remove_prefix(std::min(list.size(), sizeof(std::uint32_t)));
  std::vector<ListEntry> entries(list.size() / sizeof(ListEntry));
  if (!entries.empty()) std::memcpy(entries.data(), list.data(), std::span(entries).size_bytes());
  return entries;
}

}  // namespace

Times times_of(const struct stat& status) {
  return {status.st_atim, status.st_mtim, status.st_ctim};
}

bool is_fatal(int signal) {
  constexpr std::array kOthers{SIGKILL, SIGSTOP, SIGTSTP, SIGTTIN, SIGTTOU,
                               SIGCONT, SIGCHLD, SIGURG,  SIGWINCH};
  return std::ranges::count(kOthers, signal) == 0;
}

int wait_for(std::span<pollfd> requests, int milliseconds) {
  return poll(requests.data(), requests.size(), milliseconds);
}

std::optional<std::uint64_t> disk_size(int /*descriptor*/) { return std::nullopt; }

bool has_other_spellings(std::string_view /*name*/) { return false; }

int open_unnamed(const std::string& folder) {
  // Without /proc, it takes a privilege to give such a file a name.
  static const bool kHasProc = access(kOwnDescriptors, X_OK) == 0;
  if (kHasProc) return open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR);
  errno = ENOTSUP;
  return -1;
}

int link_unnamed(int descriptor, const std::string& path) {
  const std::string link = kOwnDescriptors + std::to_string(descriptor);
  return linkat(AT_FDCWD, link.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW);
}

int rename_exclusively([[maybe_unused]] const std::string& from,
                       [[maybe_unused]] const std::string& to) {
#ifdef RENAME_NOREPLACE  // a C library that lacks the function lacks this too
  return renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE);
#else
  errno = ENOSYS;
  return -1;
#endif
}

std::optional<Process> owner_of_descriptors(const std::string& folder) {
  namespace fs = std::filesystem;
  constexpr int kProcMagic = 0x9fa0;  // see statfs(2)
  struct statfs system {};
  if (statfs(folder.c_str(), &system) != 0 || system.f_type != kProcMagic) return std::nullopt;
  std::error_code ignored;
  const fs::path real = fs::canonical(folder, ignored);
  if (real.filename() != "fd") return std::nullopt;
  const bool is_own = real == fs::canonical(kOwnDescriptors, ignored) ||
                      real == fs::canonical("/proc/thread-self/fd", ignored);
  return is_own ? Process::self : Process::other;
}

int sync_file(int descriptor) { return fsync(descriptor); }

int sync_file_system(int descriptor) { return syncfs(descriptor); }

std::optional<AccessList> access_list_of(int descriptor) {
  const std::optional<std::string> bytes = fetch_sized(
      [&](std::span<char> value) { return get_attribute(descriptor, kAccessList, value); });
  if (!bytes) {
    return errno == ENODATA || errno == ENOTSUP ? std::optional(AccessList()) : std::nullopt;
  }
  AccessList list{*bytes};
  for (const ListEntry& entry : entries_of(*bytes)) list.common_rights &= entry.rights;
  return list;
}

bool set_access_list(int descriptor, const AccessList& list) {
  if (!list.bytes.empty()) return set_attribute(descriptor, kAccessList, list.bytes) == 0;
  const std::optional<AccessList> present = access_list_of(descriptor);
  return (present && present->bytes.empty()) || fremovexattr(descriptor, kAccessList) == 0;
}

// Only the folder has a say in that.
std::optional<AccessList> allow_renaming(int /*descriptor*/) { return std::nullopt; }

// The mode's group bits, which are 0, are the mask of every inherited entry.
void shut_out_inherited_access(int /*descriptor*/) {}

// The rule is in acl(5), under "Object creation and default ACLs".
std::optional<mode_t> inherited_mode(const std::string& folder) {
  const std::optional<std::string> list = fetch_sized([&](std::span<char> value) {
    return getxattr(folder.c_str(), kDefaultList, value.data(), value.size());
  });
  if (!list) {
    return errno == ENODATA || errno == ENOTSUP ? std::nullopt : std::optional<mode_t>(S_IRWXU);
  }
  const std::vector<ListEntry> entries = entries_of(*list);
  const auto rights_of = [&](ListEntry::Tag tag, mode_t if_missing) -> mode_t {
    const auto entry = std::ranges::find(entries, tag, &ListEntry::tag);
    return entry == entries.end() ? if_missing : entry->rights;
  };
  using Tag = ListEntry::Tag;
  return rights_of(Tag::owner, 0) << 6 | rights_of(Tag::mask, rights_of(Tag::group, 0)) << 3 |
         rights_of(Tag::others, 0);
}

ssize_t list_attributes(int descriptor, std::span<char> names) {
  return flistxattr(descriptor, names.data(), names.size());
}

ssize_t get_attribute(int descriptor, const char* name, std::span<char> value) {
  return fgetxattr(descriptor, name, value.data(), value.size());
}

int set_attribute(int descriptor, const char* name, std::string_view value) {
  return fsetxattr(descriptor, name, value.data(), value.size(), 0);
}

bool is_user_attribute(std::string_view name) { return name.starts_with("user."); }

bool attributes_hold_data() { return false; }

}  // namespace huff::cli::platform

#endif
