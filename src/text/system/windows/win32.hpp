// The basics of calling Windows: handles, errors and UTF-16.
#pragma once

#ifndef NOMINMAX
#define NOMINMAX
#endif
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <memory>
#include <string>
#include <string_view>

namespace huff::windows {

struct HandleCloser {
  /// Leaves the last error as it is.
  void operator()(HANDLE handle) const;
};
using Handle = std::unique_ptr<void, HandleCloser>;

/// Windows has two values for "no handle", and both give an empty one.
inline Handle owned(HANDLE handle) {
  return Handle(handle == INVALID_HANDLE_VALUE ? nullptr : handle);
}

/// Lets other programs do to a file whatever they could if we did not have it open.
inline constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

/// Opens an existing file, folder, pipe or device. If it is empty, the last error says why.
Handle open_existing(const std::string& path, DWORD access, DWORD flags = 0,
                     DWORD sharing = kShareAll);

/// A second handle to the same thing. If it is empty, the last error says why.
Handle duplicate(HANDLE handle);

/// Whether the last error says that this Windows or this file system lacks a call.
bool was_unsupported();

/// A file's name can hold half of a surrogate pair. It becomes three bytes, as if it were a
/// character, so that every name comes back from wide() as it was.
std::string narrow(std::wstring_view text);
std::wstring wide(std::string_view text);

/// Fetches from a call that fills a buffer and returns the length, or else the size needed. Empty
/// if it fails.
template <class Call>
std::wstring fetch_text(const Call& call) {
  std::wstring text(MAX_PATH, L'\0');
  while (true) {
    const DWORD size = call(text.data(), static_cast<DWORD>(text.size()));
    const bool fits = size < text.size();
    text.resize(fits ? size : size + 1);
    if (fits) return text;
  }
}

}  // namespace huff::windows
