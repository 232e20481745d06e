#ifdef __APPLE__

#include <fcntl.h>
#include <sys/acl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <type_traits>

#include "cli/system/platform.hpp"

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
  return errno == ENOTSUP || errno == ENOTTY || errno == EINVAL ? fsync(descriptor) : -1;
}

int sync_file_system(int descriptor) {
  errno = fsync_volume_np(descriptor, SYNC_VOLUME_FULLSYNC | SYNC_VOLUME_WAIT);
  return errno == 0 ? 0 : -1;
}

std::optional<AccessList> access_list_of(int descriptor) {
  const OwnedList list(acl_get_fd_np(descriptor, ACL_TYPE_EXTENDED), acl_free);
  if (!list) {
    return errno == ENOENT || errno == ENOTSUP ? std::optional(AccessList()) : std::nullopt;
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

// There are no namespaces here.
bool is_user_attribute(std::string_view name) { return !name.starts_with("com.apple."); }

}  // namespace huff::cli::platform

#endif
