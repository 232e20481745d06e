#ifdef _WIN32

#include <array>
#include <atomic>
#include <bit>

#include "cli/system/paths.hpp"
#include "cli/system/windows/handles.hpp"
#include "text/system/windows/names.hpp"

namespace huff::cli {
namespace {

/// Windows does not identify pipes and devices, so each counts as unlike any other.
FileStatus status_without_identity(FileKind kind) {
  static std::atomic<std::uint64_t> count;
  return {.kind = kind, .id = {UINT64_MAX, ++count, 0}};
}

/// Not every reparse point is a link. Files that are in the cloud or deduplicated have one too.
bool is_link(HANDLE handle) {
  FILE_ATTRIBUTE_TAG_INFO tag{};
  return (attributes_of(handle) & FILE_ATTRIBUTE_REPARSE_POINT) != 0 &&
         get_information(handle, FileAttributeTagInfo, tag) &&
         IsReparseTagNameSurrogate(tag.ReparseTag) != 0;
}

FileId identity_of(HANDLE handle) {
  FileId id{};
  FILE_ID_INFO full{};  // 64 bits are not enough on ReFS
  BY_HANDLE_FILE_INFORMATION old{};
  if (get_information(handle, FileIdInfo, full)) {
    id = std::bit_cast<FileId>(full);
  } else if (GetFileInformationByHandle(handle, &old) != 0) {
    id = {old.dwVolumeSerialNumber, std::uint64_t{old.nFileIndexHigh} << 32 | old.nFileIndexLow, 0};
  }
  // Some network drives give all files the same number.
  if ((id[1] == 0 && id[2] == 0) || id[1] == UINT64_MAX) {
    id[1] = std::hash<std::wstring>()(windows::upper_case(final_path(handle)));
  }
  return id;
}

FileTime time_of(LARGE_INTEGER ticks) {
  return {ticks.QuadPart / kTicksPerSecond, ticks.QuadPart % kTicksPerSecond * kNanosecondsPerTick};
}

}  // namespace

DWORD attributes_of(HANDLE handle) {
  FILE_BASIC_INFO basic{};
  return get_information(handle, FileBasicInfo, basic) ? basic.FileAttributes : 0;
}

bool set_attributes(HANDLE handle, DWORD attributes) {
  FILE_BASIC_INFO basic{};  // whatever is 0 stays as it is
  basic.FileAttributes = attributes == 0 ? FILE_ATTRIBUTE_NORMAL : attributes;
  return set_information(handle, FileBasicInfo, basic);
}

// To normalise a path, a server needs access to every folder in it. And a volume that is mounted
// nowhere has no path but the one with its GUID.
std::wstring final_path(HANDLE handle) {
  constexpr std::array<DWORD, 3> kForms{VOLUME_NAME_DOS, FILE_NAME_OPENED, VOLUME_NAME_GUID};
  for (const DWORD form : kForms) {
    std::wstring path = windows::fetch_text([&](wchar_t* buffer, DWORD size) {
      return GetFinalPathNameByHandleW(handle, buffer, size, form);
    });
    if (!path.empty()) return path;
  }
  return {};
}

windows::Handle open_path(const std::string& path, DWORD access, Links links, DWORD sharing) {
  constexpr DWORD kFoldersToo = FILE_FLAG_BACKUP_SEMANTICS;
  access |= FILE_READ_ATTRIBUTES;
  // As on POSIX, link\ and link\. are the folder that the link leads to.
  const std::string_view name = name_of(path);
  const auto open = [&](DWORD flags) {
    return windows::open_existing(path, access, kFoldersToo | flags, sharing);
  };
  if (links == Links::follow || name.empty() || name == "." || name == "..") return open(0);
  windows::Handle raw = open(FILE_FLAG_OPEN_REPARSE_POINT);
  if (!raw || is_link(raw.get())) return raw;
  if ((attributes_of(raw.get()) & FILE_ATTRIBUTE_REPARSE_POINT) != 0) return open(0);
  if ((access & GENERIC_READ) == 0) return raw;
  // Windows hides the reparse point of a file that is in the cloud. So no data is read through a
  // handle that asked to go around the driver that fetches it.
  windows::Handle handle = open(0);
  if (handle && identity_of(handle.get()) != identity_of(raw.get())) {
    SetLastError(ERROR_SHARING_VIOLATION);  // another program has just replaced it
    return nullptr;
  }
  return handle;
}

std::optional<FileStatus> status_of_handle(HANDLE handle) {
  const DWORD type = GetFileType(handle);
  if (type == FILE_TYPE_PIPE) return status_without_identity(FileKind::pipe);
  if (type == FILE_TYPE_CHAR) return status_without_identity(FileKind::character_device);
  FILE_BASIC_INFO basic{};
  FILE_STANDARD_INFO standard{};
  if (!get_information(handle, FileBasicInfo, basic) ||
      !get_information(handle, FileStandardInfo, standard))
    return std::nullopt;
  FileKind kind = standard.Directory != 0 ? FileKind::folder : FileKind::regular;
  if ((basic.FileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 && is_link(handle))
    kind = FileKind::link;
  return FileStatus{.kind = kind,
                    .id = identity_of(handle),
                    .size = static_cast<std::uint64_t>(standard.EndOfFile.QuadPart),
                    .size_on_disk = static_cast<std::uint64_t>(standard.AllocationSize.QuadPart),
                    .hard_links = standard.NumberOfLinks,
                    .accessed = time_of(basic.LastAccessTime),
                    .modified = time_of(basic.LastWriteTime),
                    .changed = time_of(basic.ChangeTime)};
}

std::optional<FileStatus> status_of(const std::string& path, Links links) {
  // These are known by their names. To open a pipe, even for a look, is to connect to it.
  const windows::PathKind kind = windows::kind_of_path(path);
  if (kind == windows::PathKind::pipe) return status_without_identity(FileKind::pipe);
  if (kind == windows::PathKind::character_device)
    return status_without_identity(FileKind::character_device);
  const windows::Handle handle = open_path(path, 0, links);
  return handle ? status_of_handle(handle.get()) : std::nullopt;
}

bool was_missing() {
  const DWORD error = GetLastError();
  return error == ERROR_FILE_NOT_FOUND || error == ERROR_PATH_NOT_FOUND;
}

// So nul.huf is never restored into NUL.
bool is_foreign(const FileStatus& /*status*/) { return true; }

}  // namespace huff::cli

#endif
