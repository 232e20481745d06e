#include "cli/system/paths.hpp"

namespace huff::cli {

std::string_view name_of(std::string_view path) {
  path.remove_prefix(volume_size(path));
  const std::size_t last = path.find_last_of(separators());
  return last == std::string_view::npos ? path : path.substr(last + 1);
}

std::string folder_of(std::string_view path) {
  path.remove_suffix(name_of(path).size());
  return path.empty() ? std::string{'.', separators().front()} : std::string(path);
}

std::string joined(std::string_view folder, std::string_view name) {
  std::string path(folder);
  // C:a is in the current folder of that drive, and C:\a is not.
  const bool is_drive = folder.size() == 2 && volume_size(folder) == 2;
  if (!is_drive && folder.find_last_not_of(separators()) == folder.size() - 1) {
    path += separators().front();
  }
  return path.append(name);
}

std::vector<std::string> steps_to(std::string_view path) {
  std::vector<std::string> steps;
  std::size_t end = volume_size(path);
  while ((end = path.find_first_not_of(separators(), end)) != std::string_view::npos) {
    end = path.find_first_of(separators(), end);
    steps.emplace_back(path.substr(0, end));
  }
  return steps;
}

std::vector<std::string> link_chain(const std::string& path) {
  constexpr std::size_t kMaxLinks = 40;  // as in path_resolution(7)
  std::vector<std::string> chain{path};
  while (chain.size() <= kMaxLinks) {
    std::optional<std::string> target = link_target(chain.back());
    if (!target) break;
    chain.push_back(std::move(*target));
  }
  return chain;
}

}  // namespace huff::cli
