#include "cli/files/names.hpp"

namespace huff::cli {
namespace {

/// A name that is nothing but the suffix does not have it.
bool has_suffix(std::string_view path, std::string_view suffix) {
  return name_of(path).size() > suffix.size() &&
         lower_case(path.substr(path.size() - suffix.size())) == lower_case(suffix);
}

}  // namespace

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

}  // namespace huff::cli
