// What a path means to Windows. The rules are in Microsoft's "Naming Files, Paths, and Namespaces".
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace huff::windows {

inline constexpr std::string_view kSeparators = "\\/";

/// The size of C:, \\server\share, \\?\C: or \\?\UNC\server\share at the front of a path, or 0.
std::size_t volume_size(std::string_view path);

enum class PathKind {
  file,              ///< or a folder
  pipe,              ///< \\.\pipe\name
  character_device,  ///< NUL, CON, COM1 and the like, with no folder and no suffix
  other_device,      ///< such as \\.\PhysicalDrive0
};
PathKind kind_of_path(std::string_view path);

/// The form for the system's calls. That of a file is absolute and starts with \\?\, so it can be
/// long, and Windows neither trims its dots and spaces nor takes aux.c for a device.
std::wstring native_path(std::string_view path);

/// Whether most programs could not open a file of this name, such as nul.txt or one that ends in a
/// dot. A colon would make it a stream within another file.
bool is_reserved_name(std::string_view name);

/// As Windows compares names.
std::wstring upper_case(std::wstring text);

bool has_wildcard(std::string_view path);

struct FolderEntry {
  std::string name;
  bool is_hidden;
};
/// Without . and .. in it. If it is empty, the last error says why.
std::optional<std::vector<FolderEntry>> list_folder(const std::string& folder);

}  // namespace huff::windows
