#include "huffcode/input/tokens.hpp"

#include "huffcode/input/grid.hpp"
#include "huffcode/input/number.hpp"

namespace huff::teach {

std::optional<std::string_view> take_variable(std::string_view& text) {
  if (text.empty() || is_among(kOpenings, text[0])) return {};
  const std::size_t end = text.find_first_of("=:<{(\"',");
  if (end == 0 || end == std::string_view::npos) return {};
  if (text[end] != '=' && text[end] != ':' && !text.substr(end).starts_with("<-")) return {};
  const std::string_view name = trimmed(text.substr(0, end));
  text.remove_prefix(end + (text[end] == '<' ? 2 : 1));
  skip_space(text);
  return name;
}

std::string_view take_callee(std::string_view& text) {
  const auto is_in_name = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '.' ||
           c == '_';
  };
  const std::string_view name(text.begin(), std::ranges::find_if_not(text, is_in_name));
  if (!text.substr(name.size()).starts_with('(') || looks_like_number(name)) return {};
  text.remove_prefix(name.size());
  return name;
}

std::optional<std::string_view> take_scalar(std::string_view& text, Cells& cells) {
  if (const auto quoted = take_quoted(text, cells)) return quoted;
  if (text.empty() || is_among("\"'[]{}()", text[0])) return std::nullopt;
  const std::string_view start = text;
  do {
    text.remove_prefix(1);
  } while (!text.empty() && !is_among(",;:=[]{}()\"", text[0]) && space_size(text) == 0);
  return start.substr(0, start.size() - text.size());
}

std::optional<std::string_view> take_typed_scalar(std::string_view& text, Cells& cells) {
  std::string_view rest = text;
  const std::string_view type = take_callee(rest);
  if (!type.starts_with("np.") && type != "Fraction" && type != "Decimal" && type != "bitarray") {
    return std::nullopt;
  }
  rest.remove_prefix(1);
  std::optional<std::string_view> scalar = take_scalar(rest, cells);
  if (scalar && type == "Fraction" && rest.starts_with(',')) {
    rest.remove_prefix(1);
    skip_space(rest);
    scalar = cells.keep(std::string(*scalar).append("/").append(take_digits(rest)));
  }
  if (!scalar || !rest.starts_with(')')) return std::nullopt;
  text = rest.substr(1);
  return scalar;
}

bool ends_line(std::string_view text, bool is_in_brackets) {
  if (!is_in_brackets) return is_among("#%", text[0]) || text.starts_with("//");
  const bool is_continuation = text.starts_with("...");
  if (!is_continuation && !text.starts_with("# ") && !text.starts_with("// ")) return false;
  const std::string_view sign = take_word(text);
  skip_space(text);
  if (is_continuation) return sign == "..." && text.empty();
  // In `# : 5`, the sign is a key.
  return text.empty() || !is_among(":=,", text[0]);
}

}  // namespace huff::teach
