#ifdef _WIN32

#include "cli/system/windows/paths.hpp"

#include "cli/system/windows/handles.hpp"
#include "cli/system/windows/security.hpp"
#include "text/system/windows/names.hpp"

namespace huff::cli {

std::string_view separators() { return windows::kSeparators; }

std::size_t volume_size(std::string_view path) { return windows::volume_size(path); }

std::string spelling_key(std::string_view name) {
  return windows::narrow(windows::upper_case(windows::wide(name)));
}

// Windows follows a whole chain of links at once.
std::optional<std::string> link_target(const std::string& path) {
  if (!is_symbolic_link(path) || !status_of(path, Links::follow)) return std::nullopt;
  return real_path(path);
}

std::string real_path(const std::string& path) {
  if (!is_symbolic_link(path)) return path;
  const windows::Handle handle = open_path(path, 0, Links::follow);
  const std::wstring real = handle ? final_path(handle.get()) : L"";
  if (real.empty()) fail_with_last_error(path, "follow this link");
  return windows::narrow(real);
}

std::vector<std::string> names_in(const std::string& folder) {
  const auto entries = windows::list_folder(folder);
  if (!entries) fail_with_last_error(folder, "list this folder");
  std::vector<std::string> names;
  for (const windows::FolderEntry& entry : *entries) names.push_back(entry.name);
  return names;
}

bool make_folder(const std::string& path, FolderAccess access) {
  refuse_reserved_name(path, path);
  SECURITY_ATTRIBUTES security = owner_only();
  if (CreateDirectoryW(windows::native_path(path).c_str(),
                       access == FolderAccess::usual ? nullptr : &security) != 0)
    return true;
  if (GetLastError() != ERROR_ALREADY_EXISTS) fail_with_last_error(path, "create this folder");
  return false;
}

void sync_new_folder(const std::string& path) { flush_folder(folder_of(path)); }

void remove_file(const std::string& path) {
  // Writing is not shared, so this fails if any program can still add to the file.
  const windows::Handle handle =
      open_path(path, DELETE, Links::keep, FILE_SHARE_READ | FILE_SHARE_DELETE);
  if (!handle) fail_with_last_error(path, "remove");
  // Since Windows 10, NTFS can free the name at once, although others are reading the file.
  constexpr DWORD kAtOnce = FILE_DISPOSITION_FLAG_DELETE | FILE_DISPOSITION_FLAG_POSIX_SEMANTICS |
                            FILE_DISPOSITION_FLAG_IGNORE_READONLY_ATTRIBUTE;
  if (set_information(handle.get(), FileDispositionInfoEx, kAtOnce)) return;
  const auto doom = [&] { return set_doomed(handle.get(), true); };
  if (!despite_read_only(path, doom)) fail_with_last_error(path, "remove");
}

void flush_folder(const std::string& folder) {
  // A flush takes either right to add to the folder. Without one, the flush of the file inside has
  // to do, and by [MS-FSA] 2.1.5.7 it covers the folders too.
  windows::Handle handle = open_path(folder, FILE_ADD_FILE, Links::follow);
  if (!handle) handle = open_path(folder, FILE_ADD_SUBDIRECTORY, Links::follow);
  if (handle && FlushFileBuffers(handle.get()) == 0 && !windows::was_unsupported() &&
      GetLastError() != ERROR_ACCESS_DENIED) {
    fail_with_last_error(folder, "sync");
  }
}

void refuse_reserved_name(const std::string& path, const std::string& shown_name) {
  if (windows::has_wildcard(path))
    throw FileError(shown_name, "cannot create: Windows allows no * or ? in a name");
  if (!path.starts_with(R"(\\?\)") && windows::is_reserved_name(name_of(path))) {
    throw FileError(shown_name, "is a name that Windows reserves, so it is not created");
  }
}

bool despite_read_only(const std::string& path, const std::function<bool()>& call) {
  if (call()) return true;
  DWORD error = GetLastError();
  const std::wstring native = windows::native_path(path);
  const DWORD attributes = GetFileAttributesW(native.c_str());
  const bool is_read_only =
      attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_READONLY) != 0;
  if (error == ERROR_ACCESS_DENIED && is_read_only &&
      SetFileAttributesW(native.c_str(), attributes & ~DWORD{FILE_ATTRIBUTE_READONLY}) != 0) {
    if (call()) return true;
    error = GetLastError();
    SetFileAttributesW(native.c_str(), attributes);
  }
  SetLastError(error);
  return false;
}

}  // namespace huff::cli

#endif
