#ifndef _WIN32

#include "cli/system/file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <csignal>

#include "cli/system/paths.hpp"
#include "cli/system/posix/platform.hpp"
#include "cli/system/posix/signals.hpp"
#include "text/numbers.hpp"

namespace huff::cli {
namespace {

FileKind kind_of(mode_t mode) {
  switch (mode & S_IFMT) {
    case S_IFREG: return FileKind::regular;
    case S_IFDIR: return FileKind::folder;
    case S_IFLNK: return FileKind::link;
    case S_IFIFO: return FileKind::pipe;
    case S_IFCHR: return FileKind::character_device;
    case S_IFBLK: return FileKind::block_device;
    default: return FileKind::socket;
  }
}

FileStatus converted(const struct stat& status) {
  const auto wide = [](auto number) { return static_cast<std::uint64_t>(number); };
  const platform::Times times = platform::times_of(status);
  return {.kind = kind_of(status.st_mode),
          .id = {wide(status.st_dev), status.st_ino, 0},
          .size = wide(status.st_size),
          .size_on_disk = wide(status.st_blocks) * 512,
          .hard_links = status.st_nlink,
          .owner = status.st_uid,
          .accessed = {times.access.tv_sec, times.access.tv_nsec},
          .modified = {times.modification.tv_sec, times.modification.tv_nsec},
          .changed = {times.change.tv_sec, times.change.tv_nsec}};
}

int try_to_open(const std::string& path, int flags, Links links) {
  return open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY | (links == Links::keep ? O_NOFOLLOW : 0));
}

File open_with(const std::string& path, int flags, Links links) {
  const int descriptor = try_to_open(path, flags, links);
  if (descriptor < 0) fail_with_last_error(path, "open");
  return {descriptor, path};
}

std::uint64_t move_position(const File& file, std::uint64_t offset, int whence) {
  const off_t position = lseek(file.descriptor(), static_cast<off_t>(offset), whence);
  if (position < 0) fail_with_last_error(file.name(), "seek");
  return static_cast<std::uint64_t>(position);
}

struct NamedDescriptor {
  platform::Process owner;
  int number;
};

// The system resolves the folders. The links in the last part are followed here, one at a time,
// since the system would also follow the one that stands for the descriptor.
std::optional<NamedDescriptor> descriptor_behind(const std::string& path) {
  for (const std::string& step : link_chain(path)) {
    if (const std::optional<int> number = text::parse_whole<int>(name_of(step))) {
      if (const auto owner = platform::owner_of_descriptors(folder_of(step))) {
        return NamedDescriptor{*owner, *number};
      }
    }
  }
  return std::nullopt;
}

template <class Call>
std::size_t retry(const File& file, short event, const char* action, const Call& call) {
  while (true) {
    const ssize_t count = call();
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno == EPIPE) die_by(SIGPIPE);  // even if the parent left that signal ignored
    if (errno == EAGAIN) {                // the parent left the descriptor non-blocking
      pollfd request{file.descriptor(), event, 0};
      platform::wait_for(std::span(&request, 1), -1);
    } else if (errno != EINTR) {
      fail_with_last_error(file.name(), action);
    }
  }
}

}  // namespace

std::optional<FileStatus> status_of(const std::string& path, Links links) {
  struct stat status {};
  if ((links == Links::follow ? stat : lstat)(path.c_str(), &status) != 0) return std::nullopt;
  return converted(status);
}

bool was_missing() { return errno == ENOENT; }

bool is_foreign(const FileStatus& status) { return status.owner != geteuid() && status.owner != 0; }

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

File File::open_to_read(const std::string& path) {
  return open_with(path, O_RDONLY, Links::follow);
}

File File::open_regular(const std::string& path, Links links) {
  const int descriptor = try_to_open(path, O_RDONLY | O_NONBLOCK, links);
  if (descriptor >= 0) return {descriptor, path};
  if (errno != EWOULDBLOCK) fail_with_last_error(path, "open");
  // A file server holds a lease, and has now been asked to give it up. That is worth the wait.
  return open_with(path, O_RDONLY, links);
}

File File::open_folder(const std::string& path, Links links) {
  return open_with(path, O_RDONLY | O_DIRECTORY, links);
}

File File::open_to_write(const std::string& path, Links links) {
  return open_with(path, O_WRONLY, links);
}

File File::open_to_append(const std::string& path) {
  return open_with(path, O_WRONLY | O_APPEND, Links::follow);
}

File File::duplicate(int descriptor, const std::string& name) {
  const int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
  if (copy < 0) fail_with_last_error(name, "open");
  return {copy, name};
}

File File::standard_input() { return duplicate(STDIN_FILENO, kStandardInputName); }

File File::standard_output() { return duplicate(STDOUT_FILENO, kStandardOutputName); }

FileStatus File::status() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail_with_last_error(name_, "examine");
  return converted(status);
}

bool File::is_terminal() const { return isatty(descriptor_) != 0; }

bool File::can_seek() const { return lseek(descriptor_, 0, SEEK_CUR) >= 0; }

bool File::can_have_holes() const { return can_seek(); }

std::size_t File::read_some(std::span<std::byte> buffer) const {
  return retry(*this, POLLIN, "read",
               [&] { return ::read(descriptor_, buffer.data(), buffer.size()); });
}

std::size_t File::read_up_to(std::uint64_t position, std::span<std::byte> buffer) const {
  std::size_t filled = 0;
  while (filled < buffer.size()) {
    const std::size_t count = retry(*this, POLLIN, "read", [&] {
      return pread(descriptor_, &buffer[filled], buffer.size() - filled,
                   static_cast<off_t>(position + filled));
    });
    if (count == 0) break;
    filled += count;
  }
  return filled;
}

bool File::is_readable_by(std::chrono::steady_clock::time_point deadline) const {
  // A negative descriptor is passed over.
  std::array<pollfd, 2> requests{{{descriptor_, POLLIN, 0}, {stop_descriptor(), POLLIN, 0}}};
  retry(*this, POLLIN, "read", [&] {
    const auto left =
        std::chrono::ceil<std::chrono::milliseconds>(deadline - std::chrono::steady_clock::now());
    return platform::wait_for(requests,
                              static_cast<int>(std::clamp<std::int64_t>(left.count(), 0, INT_MAX)));
  });
  return requests[0].revents != 0;
}

std::uint64_t File::position() const { return move_position(*this, 0, SEEK_CUR); }

void File::seek(std::uint64_t position) const { move_position(*this, position, SEEK_SET); }

std::uint64_t File::size() const {
  if (const std::optional<std::uint64_t> disk = platform::disk_size(descriptor_)) return *disk;
  const std::uint64_t before = position();
  const std::uint64_t end = move_position(*this, 0, SEEK_END);
  seek(before);
  return end;
}

void File::write(std::span<const std::byte> bytes) const {
  while (!bytes.empty()) {
    const std::size_t count = retry(
        *this, POLLOUT, "write", [&] { return ::write(descriptor_, bytes.data(), bytes.size()); });
    if (count == 0) throw FileError(name_, "cannot write: the device takes no more");
    bytes = bytes.subspan(count);
  }
}

void File::resize(std::uint64_t size) const {
  retry(*this, POLLOUT, "write", [&] { return ftruncate(descriptor_, static_cast<off_t>(size)); });
}

void File::sync() const {
  // EINVAL means that this kind of file has nothing to sync.
  if (platform::sync_file(descriptor_) != 0 && errno != EINVAL) fail_with_last_error(name_, "sync");
}

void File::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0) fail_with_last_error(name_, "close");
}

bool leads_to_descriptor(const std::string& path) { return descriptor_behind(path).has_value(); }

// A copy shares the descriptor's position, so what its owner writes later comes after our data.
std::optional<File> own_descriptor_behind(const std::string& path) {
  const std::optional<NamedDescriptor> named = descriptor_behind(path);
  if (!named || named->owner != platform::Process::self) return std::nullopt;
  const int number = named->number;
  // Those that we opened ourselves close on exec, and those that we were given cannot.
  if (fcntl(number, F_GETFD) != 0 || (fcntl(number, F_GETFL) & O_ACCMODE) == O_RDONLY) {
    throw FileError(path, "is not a descriptor that is open for writing");
  }
  File file = File::duplicate(number, path);
  if (file.status().is_regular() && number != STDOUT_FILENO && file.can_seek()) {
    move_position(file, 0, SEEK_END);
  }
  return file;
}

}  // namespace huff::cli

#endif
