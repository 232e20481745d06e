// The names of archives.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cli/system/paths.hpp"

namespace huff::cli {

inline constexpr std::string_view kStandardStream = "-";
inline constexpr std::string_view kDefaultSuffix = ".huf";
inline constexpr std::string_view kTarSuffix = ".thuf";

/// Changes ASCII letters only, whatever the locale.
std::string lower_case(std::string_view text);

/// The path that an archive is restored to, or nothing if it lacks the suffix. Letter case does not
/// matter, and .thuf stands for .tar.huf.
std::optional<std::string> restored_path(std::string_view path, std::string_view suffix);

}  // namespace huff::cli
