#ifndef _WIN32

#include "cli/system/paths.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

#include "cli/system/posix/platform.hpp"
#include "cli/system/posix/temporary_name.hpp"

namespace huff::cli {

std::string_view separators() { return "/"; }

std::size_t volume_size(std::string_view /*path*/) { return 0; }

std::string spelling_key(std::string_view name) {
  return platform::has_other_spellings(name) ? std::string() : std::string(name);
}

std::optional<std::string> link_target(const std::string& path) {
  std::error_code is_no_link;
  const std::filesystem::path target = std::filesystem::read_symlink(path, is_no_link);
  if (is_no_link) return std::nullopt;
  return (folder_of(path) / target).string();
}

std::string real_path(const std::string& path) { return std::filesystem::canonical(path).string(); }

std::vector<std::string> names_in(const std::string& folder) {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    names.emplace_back(name_of(entry.path().native()));
  }
  return names;
}

bool make_folder(const std::string& path, FolderAccess access) {
  if (mkdir(path.c_str(), access == FolderAccess::usual ? 0777 : S_IRWXU) == 0) return true;
  if (errno != EEXIST) fail_with_last_error(path, "create this folder");
  return false;
}

void sync_new_folder(const std::string& path) {
  sync_folder(folder_of(path), File::open_folder(path, Links::follow));
}

void remove_file(const std::string& path) {
  if (unlink(path.c_str()) != 0) fail_with_last_error(path, "remove");
}

}  // namespace huff::cli

#endif
