// Paths as text, and the folders and links that they name. On Windows too, a path is UTF-8.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace huff::cli {

// ---- The same on every system ----

/// What follows the last separator.
std::string_view name_of(std::string_view path);
/// What comes before that, or else the current folder.
std::string folder_of(std::string_view path);
std::string joined(std::string_view folder, std::string_view name);
/// The path of each folder on the way, and then the whole: a, a/b and a/b/c.
std::vector<std::string> steps_to(std::string_view path);
/// `path`, and then each path that it leads to for as long as its last part is a symbolic link.
std::vector<std::string> link_chain(const std::string& path);

// ---- Different on each ----

/// The characters that end a folder's name. The first is the usual one.
std::string_view separators();
/// The size of a drive or server at the front of a path, such as C:
std::size_t volume_size(std::string_view path);
/// Equal for two names that the system takes for the same, once their ASCII letters are in one
/// case.
std::string spelling_key(std::string_view name);

/// Empty if `path` is no symbolic link.
std::optional<std::string> link_target(const std::string& path);
/// A path of an existing file whose last part is no link.
std::string real_path(const std::string& path);
/// The names in a folder, in any order.
std::vector<std::string> names_in(const std::string& folder);

enum class FolderAccess { usual, owner_only };
/// Returns false if the name is taken.
bool make_folder(const std::string& path, FolderAccess access);
/// Puts the name of a folder that was just made on disk.
void sync_new_folder(const std::string& path);
/// Removes one name of a file, or a symbolic link.
void remove_file(const std::string& path);

}  // namespace huff::cli
