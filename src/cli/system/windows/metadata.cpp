#ifdef _WIN32

#include "cli/system/metadata.hpp"

#include <vector>

#include "cli/system/windows/handles.hpp"
#include "text/system.hpp"

namespace huff::cli {
namespace {

LONGLONG ticks_of(FileTime time) {
  return time.seconds * kTicksPerSecond + time.nanoseconds / kNanosecondsPerTick;
}

/// On NTFS, a file can hold named streams of data besides its content.
std::optional<std::string> uncopied_streams(const File& source) {
  constexpr std::wstring_view kType = L":$DATA";
  constexpr DWORD kSpace = 4096;  // the content's entry is short, so more would mean other streams
  std::vector<FILE_STREAM_INFO> list(kSpace / sizeof(FILE_STREAM_INFO) + 1);
  if (GetFileInformationByHandleEx(handle_of(source), FileStreamInfo, list.data(), kSpace) == 0) {
    if (GetLastError() == ERROR_HANDLE_EOF || windows::was_unsupported()) return std::nullopt;
    if (GetLastError() == ERROR_MORE_DATA) return "its alternate data streams are not copied";
    return "cannot tell whether it has alternate data streams: " + text::last_error_text();
  }
  for (const char* next = reinterpret_cast<const char*>(list.data());;) {
    const auto* const stream = reinterpret_cast<const FILE_STREAM_INFO*>(next);
    std::wstring_view name(stream->StreamName, stream->StreamNameLength / sizeof(wchar_t));
    if (name.ends_with(kType)) name.remove_suffix(kType.size());
    if (name.starts_with(L':')) name.remove_prefix(1);
    if (!name.empty())
      return "its alternate data stream '" + windows::narrow(name) + "' is not copied";
    if (stream->NextEntryOffset == 0) return std::nullopt;
    next += stream->NextEntryOffset;
  }
}

}  // namespace

// The file got the right access when it was made.
void give_usual_access(const File& /*target*/, const std::string& /*folder*/,
                       const File* /*device*/) {}

Omissions copy_metadata(const File& source, const FileStatus& when_opened, const File& target) {
  constexpr DWORD kCopied = FILE_ATTRIBUTE_READONLY | FILE_ATTRIBUTE_HIDDEN |
                            FILE_ATTRIBUTE_SYSTEM | FILE_ATTRIBUTE_NOT_CONTENT_INDEXED;
  copy_access(source, target);
  FILE_BASIC_INFO basic{};
  get_information(handle_of(source), FileBasicInfo, basic);
  basic.LastAccessTime.QuadPart = ticks_of(when_opened.accessed);
  basic.LastWriteTime.QuadPart = ticks_of(when_opened.modified);
  basic.ChangeTime.QuadPart = 0;  // left to the system
  basic.FileAttributes = (basic.FileAttributes & kCopied) | FILE_ATTRIBUTE_ARCHIVE;
  set_information(handle_of(target), FileBasicInfo, basic);
  return {std::nullopt, uncopied_streams(source)};
}

}  // namespace huff::cli

#endif
