// Between File and the calls of Windows.
#pragma once

#include "cli/system/file.hpp"
#include "text/system/windows/win32.hpp"

namespace huff::cli {

inline HANDLE handle_of(const File& file) { return LongToHandle(file.descriptor()); }

inline File file_of(windows::Handle handle, const std::string& name) {
  return {HandleToLong(handle.release()), name};
}

template <class Information>
bool get_information(HANDLE handle, FILE_INFO_BY_HANDLE_CLASS kind, Information& information) {
  return GetFileInformationByHandleEx(handle, kind, &information, sizeof information) != 0;
}

template <class Information>
bool set_information(HANDLE handle, FILE_INFO_BY_HANDLE_CLASS kind, Information information) {
  return SetFileInformationByHandle(handle, kind, &information, sizeof information) != 0;
}

/// 0 if they cannot be read.
DWORD attributes_of(HANDLE handle);
bool set_attributes(HANDLE handle, DWORD attributes);

/// Marks a file to be deleted once it is closed, or takes that back.
inline bool set_doomed(HANDLE handle, bool is_doomed) {
  return set_information(handle, FileDispositionInfo,
                         FILE_DISPOSITION_INFO{static_cast<BOOLEAN>(is_doomed)});
}

/// Opens a file or a folder. Under Links::keep, a symbolic link or a junction is opened itself.
windows::Handle open_path(const std::string& path, DWORD access, Links links,
                          DWORD sharing = windows::kShareAll);

/// Empty if it cannot be examined; the last error then says why.
std::optional<FileStatus> status_of_handle(HANDLE handle);

/// Times are counted in these.
inline constexpr std::int64_t kTicksPerSecond = 10'000'000;
inline constexpr std::int64_t kNanosecondsPerTick = 100;

/// The path of an open file, with no link in it. Empty if it fails.
std::wstring final_path(HANDLE handle);

}  // namespace huff::cli
