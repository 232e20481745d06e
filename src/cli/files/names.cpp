#include "cli/files/names.hpp"

#include <filesystem>

#include "text/numbers.hpp"

namespace huff::cli {
namespace {

/// A name that is nothing but the suffix does not have it.
bool has_suffix(std::string_view path, std::string_view suffix) {
  return name_of(path).size() > suffix.size() &&
         lower_case(path.substr(path.size() - suffix.size())) == lower_case(suffix);
}

}  // namespace

std::string folder_of(std::string_view path) {
  path.remove_suffix(name_of(path).size());
  return path.empty() ? "./" : std::string(path);
}

std::string_view name_of(std::string_view path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string_view::npos ? path : path.substr(slash + 1);
}

std::string joined(std::string_view folder, std::string_view name) {
  return std::string(folder).append(folder.ends_with('/') ? "" : "/").append(name);
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

std::optional<std::string> restored_path(std::string_view path, std::string_view suffix) {
  if (has_suffix(path, suffix)) return std::string(path.substr(0, path.size() - suffix.size()));
  if (suffix == kDefaultSuffix && has_suffix(path, kTarSuffix)) {
    return std::string(path.substr(0, path.size() - kTarSuffix.size())) + ".tar";
  }
  return std::nullopt;
}

// The system resolves the folders. The links in the last part are followed here, one at a time,
// since the system would also follow the one that stands for the descriptor.
std::optional<Descriptor> descriptor_behind(std::string path) {
  constexpr int kMaxLinks = 40;  // as in path_resolution(7)
  for (int links = 0; links <= kMaxLinks; ++links) {
    const std::string folder = folder_of(path);
    if (const std::optional<int> number = text::parse_whole<int>(name_of(path))) {
      if (const auto owner = platform::owner_of_descriptors(folder)) {
        return Descriptor{*owner, *number};
      }
    }
    std::error_code is_no_link;
    const std::filesystem::path target = std::filesystem::read_symlink(path, is_no_link);
    if (is_no_link) break;
    path = (folder / target).string();
  }
  return std::nullopt;
}

}  // namespace huff::cli
