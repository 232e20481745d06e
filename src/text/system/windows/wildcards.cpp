#ifdef _WIN32

// cmd.exe and PowerShell leave * and ? to the program. No file's name can hold either, so it does
// not matter whether they were quoted.
#include <algorithm>

#include "text/system.hpp"
#include "text/system/windows/names.hpp"
#include "text/system/windows/win32.hpp"

namespace huff::text {
namespace {

/// Not left to FindFirstFileW, which also tries each file's short name. There, *.huf would match
/// a.huffman.
bool matches(std::wstring_view pattern, std::wstring_view name) {
  constexpr std::size_t kNone = std::wstring_view::npos;
  std::size_t in_pattern = 0;
  std::size_t after_star = kNone;
  std::size_t end_of_star = 0;  // in the name
  for (std::size_t at = 0; at < name.size();) {
    const wchar_t wanted = in_pattern < pattern.size() ? pattern[in_pattern++] : L'\0';
    if (wanted == L'*') {
      after_star = in_pattern;
      end_of_star = at;
    } else if (wanted == L'?') {
      at += IS_HIGH_SURROGATE(name[at]) ? 2U : 1U;
    } else if (wanted == name[at]) {
      ++at;
    } else if (after_star != kNone) {
      in_pattern = after_star;
      at = ++end_of_star;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of(L'*', in_pattern) == kNone;
}

/// Adds the paths in `folder`, which can be empty, that one part of a pattern matches.
void add_matches(const std::string& folder, std::string_view part,
                 std::vector<std::string>& paths) {
  const auto entries = windows::list_folder(folder.empty() ? "." : folder);
  if (!entries) return;
  // As in cmd.exe, a name without a dot counts as one with an empty suffix.
  const std::wstring pattern = windows::upper_case(windows::wide(part));
  for (const windows::FolderEntry& entry : *entries) {
    const std::wstring name = windows::upper_case(windows::wide(entry.name));
    const bool has_dot = name.find(L'.') != std::wstring::npos;
    if (!entry.is_hidden && (matches(pattern, name) || (!has_dot && pattern.ends_with(L".*") &&
                                                        matches(pattern, name + L'.')))) {
      paths.push_back(folder + entry.name);
    }
  }
}

}  // namespace

std::vector<std::string> expand_wildcards(const std::string& operand) {
  if (!windows::has_wildcard(operand)) return {operand};
  std::size_t start = windows::volume_size(operand);
  std::vector<std::string> paths{operand.substr(0, start)};
  while (start < operand.size()) {
    const std::size_t end =
        std::min(operand.find_first_of(windows::kSeparators, start), operand.size());
    const std::string part = operand.substr(start, end - start);
    std::vector<std::string> longer;
    for (const std::string& folder : paths) {
      if (part.find_first_of("*?") == std::string::npos) {
        longer.push_back(folder + part);
      } else {
        add_matches(folder, part, longer);
      }
    }
    for (std::string& path : longer) path.append(operand, end, 1);
    paths = std::move(longer);
    start = end + 1;
  }

  for (std::string& path : paths) {
    if (path == "-" || windows::kind_of_path(path) != windows::PathKind::file)
      path.insert(0, ".\\");
  }
  // What follows the last wildcard need not exist in each folder that it matched.
  if (operand.find_first_of(windows::kSeparators, operand.find_last_of("*?")) !=
      std::string::npos) {
    std::erase_if(paths, [](const std::string& path) {
      const DWORD attributes = GetFileAttributesW(windows::native_path(path).c_str());
      if (attributes == INVALID_FILE_ATTRIBUTES) return GetLastError() != ERROR_ACCESS_DENIED;
      return (path.ends_with('\\') || path.ends_with('/')) &&
             (attributes & FILE_ATTRIBUTE_DIRECTORY) == 0;
    });
  }
  if (paths.empty()) return {operand};  // which is then reported as missing
  std::ranges::sort(paths);
  return paths;
}

}  // namespace huff::text

#endif
