#ifdef _WIN32

#include "text/system/windows/win32.hpp"

#include <array>
#include <boost/locale/utf.hpp>
#include <iterator>

#include "text/system.hpp"
#include "text/system/windows/names.hpp"

namespace huff::windows {

void HandleCloser::operator()(HANDLE handle) const {
  const DWORD error = GetLastError();
  CloseHandle(handle);
  SetLastError(error);
}

Handle open_existing(const std::string& path, DWORD access, DWORD flags, DWORD sharing) {
  if (kind_of_path(path) == PathKind::other_device) {
    SetLastError(ERROR_BAD_DEVICE);  // a disk takes only whole sectors
    return nullptr;
  }
  // The server of a named pipe may otherwise act in our name.
  if (kind_of_path(path) == PathKind::pipe)
    flags |= SECURITY_SQOS_PRESENT | SECURITY_IDENTIFICATION;
  if (kind_of_path(path) == PathKind::character_device &&
      upper_case(wide(path)).find(L"COM") != std::wstring::npos) {
    sharing = 0;  // as a serial port requires
  }
  Handle handle = owned(CreateFileW(native_path(path).c_str(), access, sharing, nullptr,
                                    OPEN_EXISTING, flags, nullptr));
  if (!handle && GetLastError() == ERROR_INVALID_NAME && has_wildcard(path)) {
    SetLastError(ERROR_FILE_NOT_FOUND);  // a pattern that matched nothing
  }
  return handle;
}

Handle duplicate(HANDLE handle) {
  // To DuplicateHandle, INVALID_HANDLE_VALUE would stand for this process.
  HANDLE original = handle == INVALID_HANDLE_VALUE ? nullptr : handle;
  HANDLE copy = nullptr;
  DuplicateHandle(GetCurrentProcess(), original, GetCurrentProcess(), &copy, 0, FALSE,
                  DUPLICATE_SAME_ACCESS);
  return owned(copy);
}

bool was_unsupported() {
  const DWORD error = GetLastError();
  return error == ERROR_INVALID_FUNCTION || error == ERROR_INVALID_PARAMETER ||
         error == ERROR_INVALID_LEVEL || error == ERROR_NOT_SUPPORTED ||
         error == ERROR_CALL_NOT_IMPLEMENTED;
}

std::string narrow(std::wstring_view text) {
  namespace utf = boost::locale::utf;
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    utf::code_point character = text[i];
    if (i + 1 < text.size() && IS_SURROGATE_PAIR(text[i], text[i + 1])) {
      character = 0x10000 + ((character & 0x3ff) << 10 | (text[++i] & 0x3ffU));
    }
    utf::utf_traits<char>::encode(character, std::back_inserter(result));
  }
  return result;
}

// The text is our own or comes from narrow(), so it need not be checked.
std::wstring wide(std::string_view text) {
  namespace utf = boost::locale::utf;
  const std::string padded = std::string(text).append(3, '\0');
  std::wstring result;
  for (const char* next = padded.data(); next < padded.data() + text.size();) {
    utf::utf_traits<wchar_t>::encode(utf::utf_traits<char>::decode_valid(next),
                                     std::back_inserter(result));
  }
  return result;
}

}  // namespace huff::windows

namespace huff::text {

// The common causes are worded as on other systems.
std::string last_error_text() {
  const DWORD error = GetLastError();
  switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND: return "No such file or directory";
    case ERROR_ACCESS_DENIED: return "Permission denied";
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: return "No space left on device";
    case ERROR_SHARING_VIOLATION: return "Another program is using the file";
    case ERROR_BAD_DEVICE: return "Disks and other such devices are not supported on Windows";
    default: break;
  }
  std::array<wchar_t, 512> buffer{};
  constexpr DWORD kOneLine =
      FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK;
  const std::wstring_view message(
      buffer.data(),
      FormatMessageW(kOneLine, nullptr, error, 0, buffer.data(), DWORD{buffer.size()}, nullptr));
  if (message.empty()) return "Windows error " + std::to_string(error);
  return windows::narrow(message.substr(0, message.find_last_not_of(L" .\r\n") + 1));
}

}  // namespace huff::text

#endif
