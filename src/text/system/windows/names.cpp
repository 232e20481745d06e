#ifdef _WIN32

#include "text/system/windows/names.hpp"

#include <algorithm>
#include <array>

#include "text/system/windows/win32.hpp"

namespace huff::windows {
namespace {

constexpr std::size_t kPrefixSize = 4;

bool is_separator_at(std::string_view path, std::size_t at) {
  return at < path.size() && kSeparators.find(path[at]) != std::string_view::npos;
}

bool starts_with_two_separators(std::string_view path) {
  return is_separator_at(path, 0) && is_separator_at(path, 1);
}

/// The prefix is \\?\ or \\.\ here.
bool has_prefix(std::string_view path) {
  return starts_with_two_separators(path) && is_separator_at(path, 3) &&
         (path[2] == '?' || path[2] == '.');
}

std::size_t end_of_part(std::string_view path, std::size_t start) {
  return std::min(path.find_first_of(kSeparators, start), path.size());
}

std::string_view first_part(std::string_view path) { return path.substr(0, end_of_part(path, 0)); }

bool is_called(std::string_view name, std::wstring_view capitals) {
  return upper_case(wide(name)) == capitals;
}

bool is_device_name(std::string_view name) {
  constexpr std::array<std::wstring_view, 6> kNames{L"CON", L"PRN",    L"AUX",
                                                    L"NUL", L"CONIN$", L"CONOUT$"};
  if (name.size() > kNames.back().size()) return false;
  const std::wstring capitals = upper_case(wide(name));
  const bool is_port = capitals.size() == 4 &&
                       (capitals.starts_with(L"COM") || capitals.starts_with(L"LPT")) &&
                       capitals.find_last_of(L"123456789¹²³") == 3;
  return is_port || std::ranges::count(kNames, capitals) > 0;
}

/// Resolves only the start of the path, since GetFullPathNameW would alter the names in the rest.
std::string absolute(std::string_view path) {
  const std::size_t volume = volume_size(path);
  if (volume > 2 || (volume == 2 && is_separator_at(path, 2))) return std::string(path);
  const std::wstring start = is_separator_at(path, 0) ? L"\\" : wide(path.substr(0, volume)) + L'.';
  const std::wstring base = fetch_text([&](wchar_t* buffer, DWORD size) {
    return GetFullPathNameW(start.c_str(), size, buffer, nullptr);
  });
  return narrow(base).append("\\").append(path.substr(volume));
}

}  // namespace

std::size_t volume_size(std::string_view path) {
  if (path.size() >= 2 && path[1] == ':' && !is_separator_at(path, 0)) return 2;
  if (!starts_with_two_separators(path)) return 0;
  const auto end_of_share = [&](std::size_t server) {
    return end_of_part(path, end_of_part(path, server) + 1);
  };
  if (!has_prefix(path)) return end_of_share(2);
  const std::size_t end = end_of_part(path, kPrefixSize);
  return is_called(first_part(path.substr(kPrefixSize)), L"UNC") ? end_of_share(end + 1) : end;
}

PathKind kind_of_path(std::string_view path) {
  if (!has_prefix(path)) {
    if (path.ends_with(':')) path.remove_suffix(1);
    return is_device_name(path) ? PathKind::character_device : PathKind::file;
  }
  path.remove_prefix(kPrefixSize);
  if (is_called(first_part(path), L"PIPE")) return PathKind::pipe;
  if (first_part(path) != path) return PathKind::file;
  return is_device_name(path) ? PathKind::character_device : PathKind::other_device;
}

std::wstring native_path(std::string_view path) {
  if (path.empty() || kind_of_path(path) != PathKind::file) return wide(path);
  std::string whole = absolute(path);
  std::ranges::replace(whole, '/', '\\');
  const std::size_t volume = volume_size(whole);
  std::string result = R"(\\?\)";
  if (has_prefix(whole)) {
    result.append(whole, kPrefixSize, volume - kPrefixSize);
  } else if (starts_with_two_separators(whole)) {
    result.append("UNC").append(whole, 1, volume - 1);
  } else {
    result.append(whole, 0, volume);
  }
  // After the prefix, Windows would take . and .. for names.
  const std::size_t root = result.size();
  for (std::size_t start = volume; start < whole.size(); start = end_of_part(whole, start) + 1) {
    const std::string_view part = first_part(std::string_view(whole).substr(start));
    if (part == "..") {
      if (result.size() > root) result.erase(result.rfind('\\'));
    } else if (!part.empty() && part != ".") {
      result.append("\\").append(part);
    }
  }
  if (result.size() == root) result += '\\';  // the root folder, and not the disk
  return wide(result);
}

bool is_reserved_name(std::string_view name) {
  if (name.ends_with('.') || name.ends_with(' ') || name.find(':') != std::string_view::npos)
    return true;
  const std::string_view stem = name.substr(0, name.find('.'));
  return is_device_name(stem.substr(0, stem.find_last_not_of(' ') + 1));
}

std::wstring upper_case(std::wstring text) {
  const auto size = static_cast<int>(text.size());
  if (size > 0) {
    LCMapStringEx(LOCALE_NAME_INVARIANT, LCMAP_UPPERCASE, text.data(), size, text.data(), size,
                  nullptr, nullptr, 0);
  }
  return text;
}

bool has_wildcard(std::string_view path) {
  return path.find_first_of("*?", volume_size(path)) != std::string_view::npos;
}

std::optional<std::vector<FolderEntry>> list_folder(const std::string& folder) {
  std::wstring pattern = native_path(folder);
  pattern += pattern.ends_with(L'\\') ? L"*" : L"\\*";
  WIN32_FIND_DATAW found{};
  HANDLE search =
      FindFirstFileExW(pattern.c_str(), FindExInfoBasic, &found, FindExSearchNameMatch, nullptr, 0);
  std::vector<FolderEntry> entries;
  if (search == INVALID_HANDLE_VALUE) {
    // A root folder has no . in it, so there can be nothing to find.
    return GetLastError() == ERROR_FILE_NOT_FOUND ? std::optional(entries) : std::nullopt;
  }
  do {
    std::string name = narrow(found.cFileName);
    if (name == "." || name == "..") continue;
    entries.push_back({std::move(name), (found.dwFileAttributes & FILE_ATTRIBUTE_HIDDEN) != 0});
  } while (FindNextFileW(search, &found) != 0);
  const DWORD error = GetLastError();
  FindClose(search);
  SetLastError(error);
  if (error != ERROR_NO_MORE_FILES) return std::nullopt;
  return entries;
}

}  // namespace huff::windows

#endif
