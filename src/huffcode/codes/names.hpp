// Symbols' names, and how they are shown.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace huff::teach {

enum class SymbolKind {
  characters,
  bytes,
  words,  ///< names from a list, some of them longer than one character
};

inline constexpr std::string_view kEofName = "EOF";

/// The name of a character or byte.
std::string name_of(char32_t symbol, SymbolKind kind);

/// Whether a name is visible ASCII without quotes or backslashes, so that it needs no escapes.
bool is_plain_ascii(std::string_view name);
/// A name that cannot be mistaken: bare if it is plain, and quoted otherwise.
std::string shown_name(const std::string& name);
/// A name in single quotes, with escapes.
std::string quoted_name(std::string_view name);
/// Undoes quoted_name. Empty if `text` is not of that form.
std::optional<std::string> unquoted_name(std::string_view text);

/// Whether a name is one that lists use for the space, such as `space`, `<sp>` or `␣`.
bool names_space(std::string_view name);

enum class Escapes {
  own,       ///< those that quoted_name writes
  programs,  ///< also those of JSON and Python
};
/// Empty if a backslash starts no valid escape.
std::optional<std::string> unescaped(std::string_view text, Escapes escapes);

/// `name` must be valid UTF-8.
std::size_t character_count(std::string_view name);

}  // namespace huff::teach
