#ifdef __APPLE__

#include <fcntl.h>
#include <sys/acl.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <type_traits>

#include "cli/system/posix/platform.hpp"

#if __has_include(<sys/xattr.h>)
#include <sys/xattr.h>
#else  // Zig's cross-compiler has the functions, but not the header
extern "C" {
ssize_t flistxattr(int, char*, std::size_t, int);
ssize_t fgetxattr(int, const char*, void*, std::size_t, std::uint32_t, int);
int fsetxattr(int, const char*, const void*, std::size_t, std::uint32_t, int);
}
#endif

namespace huff::cli::platform {
namespace {

using OwnedList = std::unique_ptr<std::remove_pointer_t<acl_t>, decltype(&acl_free)>;

// DKIOCGETBLOCKSIZE and DKIOCGETBLOCKCOUNT of <sys/disk.h>, which Zig lacks too.
constexpr unsigned long kGetBlockSize = _IOR('d', 24, std::uint32_t);
constexpr unsigned long kGetBlockCount = _IOR('d', 25, std::uint64_t);

/// Returns whether the entry forbade it.
bool allow_deleting(acl_entry_t entry) {
  acl_tag_t tag{};
  acl_permset_t rights = nullptr;
  return acl_get_tag_type(entry, &tag) == 0 && tag == ACL_EXTENDED_DENY &&
         acl_get_permset(entry, &rights) == 0 && acl_get_perm_np(rights, ACL_DELETE) == 1 &&
         acl_delete_perm(rights, ACL_DELETE) == 0 && acl_set_permset(entry, rights) == 0;
}

// Unlike on Linux, these are two numbers.
bool was_unsupported() { return errno == ENOTSUP || errno == EOPNOTSUPP; }

int unsupported() {
  errno = ENOTSUP;
  return -1;
}

}  // namespace

Times times_of(const struct stat& status) {
  return {status.st_atimespec, status.st_mtimespec, status.st_ctimespec};
}

bool is_fatal(int signal) {
  constexpr std::array kOthers{SIGKILL, SIGSTOP, SIGTSTP,  SIGTTIN, SIGTTOU, SIGCONT,
                               SIGCHLD, SIGURG,  SIGWINCH, SIGIO,   SIGINFO};
  return std::ranges::count(kOthers, signal) == 0;
}

// poll does not support devices here, as its manual says under "Bugs". select does.
int wait_for(std::span<pollfd> requests, int milliseconds) {
  const int highest = std::ranges::max(requests, {}, &pollfd::fd).fd;
  if (highest >= FD_SETSIZE)
    return poll(requests.data(), static_cast<nfds_t>(requests.size()), milliseconds);
  fd_set readable{};
  fd_set writable{};
  const auto set_for = [&](const pollfd& request) {
    return request.events == POLLIN ? &readable : &writable;
  };
  for (const pollfd& request : requests) {
    if (request.fd >= 0) FD_SET(request.fd, set_for(request));
  }
  timeval limit{milliseconds / 1000, milliseconds % 1000 * 1000};
  const int count =
      select(highest + 1, &readable, &writable, nullptr, milliseconds < 0 ? nullptr : &limit);
  for (pollfd& request : requests) {
    const bool is_ready = count > 0 && request.fd >= 0 && FD_ISSET(request.fd, set_for(request));
    request.revents = is_ready ? request.events : short{0};
  }
  return count;
}

std::optional<std::uint64_t> disk_size(int descriptor) {
  struct stat status {};
  std::uint32_t block_size = 0;
  std::uint64_t blocks = 0;
  if (fstat(descriptor, &status) != 0 || !S_ISBLK(status.st_mode) ||
      ioctl(descriptor, kGetBlockSize, &block_size) != 0 ||
      ioctl(descriptor, kGetBlockCount, &blocks) != 0) {
    return std::nullopt;
  }
  return blocks * block_size;
}

// The file systems ignore the case of every letter, and how an accent is encoded.
bool has_other_spellings(std::string_view name) {
  return std::ranges::any_of(name, [](unsigned char byte) { return byte >= 0x80; });
}

int open_unnamed(const std::string& /*folder*/) { return unsupported(); }

int link_unnamed(int /*descriptor*/, const std::string& /*path*/) { return unsupported(); }

int rename_exclusively(const std::string& from, const std::string& to) {
  return renamex_np(from.c_str(), to.c_str(), RENAME_EXCL);
}

std::optional<Process> owner_of_descriptors(const std::string& folder) {
  std::error_code ignored;
  if (std::filesystem::canonical(folder, ignored) != "/dev/fd") return std::nullopt;
  return Process::self;
}

// fsync stops at the drive's cache here, but it is all that some file systems have.
int sync_file(int descriptor) {
  if (fcntl(descriptor, F_FULLFSYNC) == 0) return 0;
  return was_unsupported() || errno == ENOTTY || errno == EINVAL ? fsync(descriptor) : -1;
}

int sync_file_system(int descriptor) {
  errno = fsync_volume_np(descriptor, SYNC_VOLUME_FULLSYNC | SYNC_VOLUME_WAIT);
  return errno == 0 ? 0 : -1;
}

std::optional<AccessList> access_list_of(int descriptor) {
  const OwnedList list(acl_get_fd_np(descriptor, ACL_TYPE_EXTENDED), acl_free);
  if (!list) {
    return errno == ENOENT || was_unsupported() ? std::optional(AccessList()) : std::nullopt;
  }
  const std::optional<std::string> bytes = fetch_sized([&](std::span<char> buffer) {
    if (buffer.empty()) return acl_size(list.get());
    return acl_copy_ext(buffer.data(), list.get(), std::ssize(buffer));
  });
  if (!bytes) return std::nullopt;
  return AccessList{*bytes, 0};  // an entry can deny anything to anyone
}

bool set_access_list(int descriptor, const AccessList& list) {
  if (list.bytes.empty()) {
    const std::optional<AccessList> present = access_list_of(descriptor);
    if (present && present->bytes.empty()) return true;
  }
  const OwnedList made(list.bytes.empty() ? acl_init(0) : acl_copy_int(list.bytes.data()),
                       acl_free);
  return made && acl_set_fd_np(descriptor, made.get(), ACL_TYPE_EXTENDED) == 0;
}

// A rename counts as deleting the old name.
std::optional<AccessList> allow_renaming(int descriptor) {
  std::optional<AccessList> before = access_list_of(descriptor);
  if (!before || before->bytes.empty()) return std::nullopt;
  const OwnedList list(acl_copy_int(before->bytes.data()), acl_free);
  if (!list) return std::nullopt;
  bool has_changed = false;
  acl_entry_t entry = nullptr;
  for (int which = ACL_FIRST_ENTRY; acl_get_entry(list.get(), which, &entry) == 0;
       which = ACL_NEXT_ENTRY) {
    has_changed = allow_deleting(entry) || has_changed;
  }
  if (!has_changed || acl_set_fd_np(descriptor, list.get(), ACL_TYPE_EXTENDED) != 0)
    return std::nullopt;
  return before;
}

// Entries hold here whatever the mode says.
void shut_out_inherited_access(int descriptor) { set_access_list(descriptor, {}); }

// What a file inherits here comes on top of its mode.
std::optional<mode_t> inherited_mode(const std::string& /*folder*/) { return std::nullopt; }

ssize_t list_attributes(int descriptor, std::span<char> names) {
  return flistxattr(descriptor, names.data(), names.size(), 0);
}

ssize_t get_attribute(int descriptor, const char* name, std::span<char> value) {
  return fgetxattr(descriptor, name, value.data(), value.size(), 0, 0);
}

int set_attribute(int descriptor, const char* name, std::string_view value) {
  return fsetxattr(descriptor, name, value.data(), value.size(), 0, 0);
}

// Apple's names include resource forks, tags and the quarantine mark. The few below say how this
// very file is stored or protected, and only the system may set them.
bool is_user_attribute(std::string_view name) {
  constexpr std::array<std::string_view, 4> kOfTheSystem{
      "com.apple.decmpfs", "com.apple.macl", "com.apple.provenance", "com.apple.rootless"};
  return std::ranges::count(kOfTheSystem, name) == 0 && !name.starts_with("com.apple.system.");
}

bool attributes_hold_data() { return true; }

}  // namespace huff::cli::platform

#endif
