#ifdef _WIN32

#include "text/system/windows/streams.hpp"

#include <winioctl.h>
#include <winternl.h>

#include <algorithm>
#include <array>
#include <bit>
#include <mutex>

namespace huff::windows {
namespace {

constexpr std::size_t kConsolePiece = 4096;

/// The bytes at the end that start a character and do not finish it.
std::size_t unfinished_size(std::string_view text) {
  for (std::size_t count = 1; count <= std::min<std::size_t>(3, text.size()); ++count) {
    const auto ones = static_cast<std::size_t>(
        std::countl_one(static_cast<unsigned char>(text[text.size() - count])));
    if (ones != 1) return ones > count && ones <= 4 ? count : 0;
  }
  return 0;
}

bool write_to_console(HANDLE console, std::string_view bytes) {
  static std::mutex mutex;
  static std::string waiting;  // a write can end within a character
  const std::lock_guard lock(mutex);
  while (!bytes.empty()) {
    const std::string_view piece = bytes.substr(0, kConsolePiece - waiting.size());
    bytes.remove_prefix(piece.size());
    waiting += piece;
    const std::size_t whole = waiting.size() - unfinished_size(waiting);
    std::array<wchar_t, kConsolePiece> units{};
    const auto count = static_cast<DWORD>(MultiByteToWideChar(
        CP_UTF8, 0, waiting.data(), static_cast<int>(whole), units.data(), int{kConsolePiece}));
    waiting.erase(0, whole);
    for (DWORD done = 0, more = 0; done < count; done += more) {
      if (WriteConsoleW(console, &units[done], count - done, &more, nullptr) == 0) return false;
    }
  }
  return true;
}

/// What was typed, up to a line. Empty text is the end, which is Ctrl-Z at the start of a line.
std::optional<std::string> read_typed_text(HANDLE console) {
  std::wstring typed;
  while (typed.empty() || IS_HIGH_SURROGATE(typed.back())) {
    std::array<wchar_t, kConsolePiece> units{};
    DWORD count = 0;
    SetLastError(ERROR_SUCCESS);
    if (ReadConsoleW(console, units.data(), DWORD{kConsolePiece}, &count, nullptr) == 0)
      return std::nullopt;
    // Ctrl-C ends the read with nothing, and that must not pass for the end of the input.
    if (count == 0 && GetLastError() != ERROR_OPERATION_ABORTED) break;
    typed.append(units.data(), count);
  }
  return typed.starts_with(L'\x1a') ? "" : narrow(typed);
}

std::optional<std::size_t> read_from_console(HANDLE console, std::span<char> buffer) {
  static std::string unread;  // one thread reads at a time
  if (unread.empty()) {
    std::optional<std::string> typed = read_typed_text(console);
    if (!typed) return std::nullopt;
    unread = std::move(*typed);
  }
  const std::size_t count = unread.copy(buffer.data(), buffer.size());
  unread.erase(0, count);
  return count;
}

}  // namespace

// NUL is a character device too. GetConsoleMode would tell them apart only through a handle that
// can read, which >CON does not give. This is the way in Microsoft's "Console Handles".
bool is_console(HANDLE handle) {
  // Looked up, so that no toolchain has to link with ntdll.
  static auto* const kQueryVolume =
      reinterpret_cast<decltype(&NtQueryVolumeInformationFile)>(reinterpret_cast<void*>(
          GetProcAddress(GetModuleHandleW(L"ntdll.dll"), "NtQueryVolumeInformationFile")));
  IO_STATUS_BLOCK outcome{};
  FILE_FS_DEVICE_INFORMATION device{};
  return GetFileType(handle) == FILE_TYPE_CHAR &&
         kQueryVolume(handle, &outcome, &device, sizeof device, FileFsDeviceInformation) >= 0 &&
         device.DeviceType == FILE_DEVICE_CONSOLE;
}

std::optional<std::size_t> read_some(HANDLE handle, std::span<char> buffer) {
  if (is_console(handle)) return read_from_console(handle, buffer);
  const auto size = static_cast<DWORD>(std::min(buffer.size(), kMaxTransfer));
  while (true) {
    DWORD count = 0;
    if (ReadFile(handle, buffer.data(), size, &count, nullptr) != 0) {
      // From a pipe that is still open, nothing means only that the other side wrote nothing.
      if (count > 0 || PeekNamedPipe(handle, nullptr, 0, nullptr, nullptr, nullptr) == 0)
        return count;
      continue;
    }
    switch (GetLastError()) {
      case ERROR_BROKEN_PIPE:
      case ERROR_PIPE_NOT_CONNECTED:  // the usual way for the server of a named pipe to finish
      case ERROR_HANDLE_EOF: return 0;
      case ERROR_MORE_DATA: return count;   // a part of a message
      case ERROR_NO_DATA: Sleep(1); break;  // the parent left the pipe non-blocking
      default: return std::nullopt;
    }
  }
}

bool write_all(HANDLE handle, std::string_view bytes) {
  if (is_console(handle)) return write_to_console(handle, bytes);
  std::size_t limit = kMaxTransfer;
  while (!bytes.empty()) {
    const auto size = static_cast<DWORD>(std::min(bytes.size(), limit));
    DWORD count = 0;
    if (WriteFile(handle, bytes.data(), size, &count, nullptr) == 0) return false;
    bytes.remove_prefix(count);
    if (count > 0) continue;
    if (GetFileType(handle) != FILE_TYPE_PIPE) {
      SetLastError(ERROR_DISK_FULL);
      return false;
    }
    // A non-blocking pipe takes nothing of a write that does not fit.
    limit = std::max<std::size_t>(size / 2, 512);
    Sleep(1);
  }
  return true;
}

void exit_if_reader_left() {
  constexpr UINT kKilledBySigpipe = 141;
  const DWORD error = GetLastError();
  if (error == ERROR_NO_DATA || error == ERROR_BROKEN_PIPE || error == ERROR_PIPE_NOT_CONNECTED) {
    TerminateProcess(GetCurrentProcess(), kKilledBySigpipe);
  }
}

}  // namespace huff::windows

#endif
