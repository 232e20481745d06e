// All that differs between Linux and macOS, each of which has a file for it. A function that
// returns an int or ssize_t fails as a system call does: with -1 and errno.
#pragma once

#include <poll.h>
#include <sys/stat.h>
#include <sys/types.h>

#include <cerrno>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace huff::cli::platform {

struct Times {
  timespec access;
  timespec modification;
  timespec change;
};
Times times_of(const struct stat& status);

/// Whether the signal can be caught, and ends a program that does not catch it.
bool is_fatal(int signal);

/// Like poll, but for terminals too.
int wait_for(std::span<pollfd> requests, int milliseconds);

/// The size of a disk, where seeking to its end does not tell.
std::optional<std::uint64_t> disk_size(int descriptor);

// ---- Names ----

/// Whether the system takes other names for the same, besides those in another ASCII letter case.
bool has_other_spellings(std::string_view name);

/// Creates a file of mode 0600 that has no name. Not every system and file system can.
int open_unnamed(const std::string& folder);
/// Gives such a file a name. Fails with EEXIST if that is taken.
int link_unnamed(int descriptor, const std::string& path);
/// A rename that fails with EEXIST if `to` is taken. Not every system and file system has one.
int rename_exclusively(const std::string& from, const std::string& to);

enum class Process { self, other };
/// Whose open descriptors the folder lists, if it is one like /dev/fd.
std::optional<Process> owner_of_descriptors(const std::string& folder);

// ---- Durability ----

/// Waits until the file is on the medium, and not only in the drive's cache.
int sync_file(int descriptor);
/// The same for the whole file system that holds the file.
int sync_file_system(int descriptor);

// ---- Access control lists ----

struct AccessList {
  std::string bytes;  ///< in the system's form; empty if the file has only its mode
  /// The rights that every entry leaves to its users, as the low three bits of a mode.
  mode_t common_rights = S_IRWXO;
};
/// Empty if it cannot be read.
std::optional<AccessList> access_list_of(int descriptor);
/// Replaces the file's list, an inherited one too, and returns whether it could.
bool set_access_list(int descriptor, const AccessList& list);
/// Takes from the file's list what would forbid renaming or removing it. If there was any such
/// thing, returns the list as it was.
std::optional<AccessList> allow_renaming(int descriptor);
/// Sees to it that a new file of mode 0600 is private, whatever it has inherited.
void shut_out_inherited_access(int descriptor);
/// The most that a new file's mode can be, if the folder says so in place of the umask.
std::optional<mode_t> inherited_mode(const std::string& folder);

// ---- Extended attributes ----

/// Gives the names, each ending in a zero byte.
ssize_t list_attributes(int descriptor, std::span<char> names);
ssize_t get_attribute(int descriptor, const char* name, std::span<char> value);
int set_attribute(int descriptor, const char* name, std::string_view value);
/// Whether it belongs with the file's content, and is not the system's own record.
bool is_user_attribute(std::string_view name);
/// Whether attributes can be part of a document, so that a file must outlive a copy without them.
bool attributes_hold_data();

/// Fetches from a call that fills a buffer, or tells the size needed if the buffer is empty.
template <class Call>
std::optional<std::string> fetch_sized(const Call& call) {
  while (true) {
    ssize_t size = call(std::span<char>());
    if (size < 0) return std::nullopt;
    std::string bytes(static_cast<std::size_t>(size), '\0');
    if (size > 0) size = call(std::span(bytes));
    if (size >= 0) return bytes.erase(static_cast<std::size_t>(size));
    if (errno != ERANGE) return std::nullopt;  // otherwise it grew between the two calls
  }
}

}  // namespace huff::cli::platform
