#ifdef _WIN32

#include "cli/system/file.hpp"

#include <algorithm>
#include <array>
#include <mutex>

#include "cli/system/windows/handles.hpp"
#include "cli/system/windows/read_ahead.hpp"
#include "text/system/windows/names.hpp"
#include "text/system/windows/streams.hpp"

namespace huff::cli {
namespace {

File opened(windows::Handle handle, const std::string& name) {
  if (!handle) fail_with_last_error(name, "open");
  return file_of(std::move(handle), name);
}

/// Either side of the console is opened by its own name, with the access that Microsoft advises.
File open_stream(const std::string& path, DWORD access, const char* console) {
  if (windows::kind_of_path(path) == windows::PathKind::character_device &&
      windows::upper_case(windows::wide(path)).find(L"CON") != std::wstring::npos) {
    return opened(windows::open_existing(console, GENERIC_READ | GENERIC_WRITE, 0,
                                         FILE_SHARE_READ | FILE_SHARE_WRITE),
                  path);
  }
  return opened(windows::open_existing(path, access, FILE_FLAG_BACKUP_SEMANTICS), path);
}

std::optional<std::uint64_t> move_position(HANDLE handle, std::uint64_t offset, DWORD origin) {
  LARGE_INTEGER position{};
  position.QuadPart = static_cast<LONGLONG>(offset);
  if (SetFilePointerEx(handle, position, &position, origin) == 0) return std::nullopt;
  return position.QuadPart;
}

/// A handle's reads take turns in any case. The descriptor of a handle is a multiple of 4.
std::mutex& position_mutex(const File& file) {
  static std::array<std::mutex, 64> mutexes;
  return mutexes[static_cast<std::size_t>(file.descriptor()) / 4 % mutexes.size()];
}

}  // namespace

File::~File() {
  if (descriptor_ == -1) return;
  read_ahead::abandon(handle_of(*this));
  windows::HandleCloser()(handle_of(*this));
}

File File::open_to_read(const std::string& path) {
  return open_stream(path, GENERIC_READ, "CONIN$");
}

File File::open_regular(const std::string& path, Links links) {
  return opened(open_path(path, GENERIC_READ, links), path);
}

// Links::keep is for a folder of our own, which is about to get its access.
File File::open_folder(const std::string& path, Links links) {
  windows::Handle handle;
  if (links == Links::keep) {
    handle = open_path(path, READ_CONTROL | WRITE_DAC | WRITE_OWNER, links);
  }
  return opened(handle ? std::move(handle) : open_path(path, READ_CONTROL, links), path);
}

File File::open_to_write(const std::string& path, Links /*links*/) {
  return open_stream(path, GENERIC_WRITE, "CONOUT$");
}

File File::open_to_append(const std::string& path) {
  return opened(open_path(path, FILE_APPEND_DATA, Links::follow), path);
}

File File::duplicate(int descriptor, const std::string& name) {
  return opened(windows::duplicate(LongToHandle(descriptor)), name);
}

File File::standard_input() {
  return duplicate(HandleToLong(GetStdHandle(STD_INPUT_HANDLE)), kStandardInputName);
}

File File::standard_output() {
  return duplicate(HandleToLong(GetStdHandle(STD_OUTPUT_HANDLE)), kStandardOutputName);
}

FileStatus File::status() const {
  const std::optional<FileStatus> status = status_of_handle(handle_of(*this));
  if (!status) fail_with_last_error(name_, "examine");
  return *status;
}

bool File::is_terminal() const { return windows::is_console(handle_of(*this)); }

// On a pipe, a seek can succeed and mean nothing.
bool File::can_seek() const {
  return GetFileType(handle_of(*this)) == FILE_TYPE_DISK &&
         move_position(handle_of(*this), 0, FILE_CURRENT);
}

// Windows leaves the content of such a gap undefined, and it would take as much space as zeros.
// NOLINTNEXTLINE(readability-convert-member-functions-to-static): it depends on the file elsewhere
bool File::can_have_holes() const { return false; }

std::size_t File::read_some(std::span<std::byte> buffer) const {
  const std::optional<std::size_t> count = read_ahead::read_some(
      handle_of(*this), {reinterpret_cast<char*>(buffer.data()), buffer.size()});
  if (!count) fail_with_last_error(name_, "read");
  return *count;
}

// Unlike pread, a read at an offset moves the position.
std::size_t File::read_up_to(std::uint64_t position, std::span<std::byte> buffer) const {
  const std::lock_guard lock(position_mutex(*this));
  const std::uint64_t before = this->position();
  std::size_t filled = 0;
  while (filled < buffer.size()) {
    OVERLAPPED place{};
    place.Offset = static_cast<DWORD>(position + filled);
    place.OffsetHigh = static_cast<DWORD>((position + filled) >> 32);
    const auto size = static_cast<DWORD>(std::min(buffer.size() - filled, windows::kMaxTransfer));
    DWORD count = 0;
    if (ReadFile(handle_of(*this), &buffer[filled], size, &count, &place) == 0 &&
        GetLastError() != ERROR_HANDLE_EOF) {
      fail_with_last_error(name_, "read");
    }
    if (count == 0) break;
    filled += count;
  }
  seek(before);
  return filled;
}

bool File::is_readable_by(std::chrono::steady_clock::time_point deadline) const {
  return read_ahead::wait(handle_of(*this), deadline);
}

std::uint64_t File::position() const {
  const std::optional<std::uint64_t> position = move_position(handle_of(*this), 0, FILE_CURRENT);
  if (!position) fail_with_last_error(name_, "seek");
  return *position;
}

void File::seek(std::uint64_t position) const {
  if (!move_position(handle_of(*this), position, FILE_BEGIN)) fail_with_last_error(name_, "seek");
}

std::uint64_t File::size() const { return status().size; }

void File::write(std::span<const std::byte> bytes) const {
  if (windows::write_all(handle_of(*this),
                         {reinterpret_cast<const char*>(bytes.data()), bytes.size()}))
    return;
  windows::exit_if_reader_left();
  fail_with_last_error(name_, "write");
}

void File::resize(std::uint64_t size) const {
  seek(size);
  if (SetEndOfFile(handle_of(*this)) == 0) fail_with_last_error(name_, "write");
}

void File::sync() const {
  if (FlushFileBuffers(handle_of(*this)) == 0 && !windows::was_unsupported())
    fail_with_last_error(name_, "sync");
}

void File::close() {
  HANDLE handle = LongToHandle(std::exchange(descriptor_, -1));
  read_ahead::abandon(handle);
  if (CloseHandle(handle) == 0) fail_with_last_error(name_, "close");
}

// Windows has nothing like /dev/fd.
bool leads_to_descriptor(const std::string& /*path*/) { return false; }

std::optional<File> own_descriptor_behind(const std::string& /*path*/) { return std::nullopt; }

}  // namespace huff::cli

#endif
