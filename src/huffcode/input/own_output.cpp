// The codes that huffcode prints in forms that no other syntax reads. Each becomes the rows of
// `table`.
#include "huffcode/input/grid.hpp"
#include "huffcode/input/number.hpp"
#include "text/escape.hpp"
#include "text/numbers.hpp"

namespace huff::teach {
namespace {

void add_own_row(std::string_view symbol, std::string_view count, std::string_view word,
                 std::uint64_t line, Grid& grid) {
  if (grid.cells.list.empty()) {
    split_fields("symbol count code length", kSpaces, grid.cells);
    grid.end_row(line);
  }
  const std::string_view length = grid.cells.keep(std::to_string(word.size()));
  for (const std::string_view cell : {symbol, count, word, length}) grid.cells.add(cell);
  grid.end_row(line);
}

/// `a 010 (5)`, where the symbol is any one character as it is, even a space or a quote.
bool add_judged_line(const Line& line, Grid& grid) {
  if (line.text.size() < 2 || line.text[1] != ' ') return false;
  std::string_view rest = line.text.substr(2);
  const std::string_view word = take_digits(rest);
  if (word.empty() || !is_bits(word) || !rest.starts_with(" (")) return false;
  rest.remove_prefix(2);
  const std::string_view count = take_digits(rest);
  if (count.empty() || trimmed(rest) != ")") return false;
  add_own_row(line.text.substr(0, 1), count, word, line.number, grid);
  return true;
}

/// `symbol a  weight 5  code 00`, where the weight can be missing.
bool add_leaf(const Cells& fields, std::uint64_t line, Grid& grid) {
  const std::vector<std::string_view>& words = fields.list;
  const bool has_weight = words.size() == 6 && words[2] == "weight";
  if ((!has_weight && words.size() != 4) || words[0] != "symbol" || words.end()[-2] != "code") {
    return false;
  }
  const auto kept = [&](std::string_view word) { return grid.cells.keep(std::string(word)); };
  add_own_row(kept(words[1]), kept(has_weight ? words[3] : ""), kept(words.back()), line, grid);
  return true;
}

/// All after the first `mark`, or nothing.
std::string_view after(std::string_view text, std::string_view mark) {
  const std::size_t start = text.find(mark);
  return start == std::string_view::npos ? "" : text.substr(start + mark.size());
}

/// `│    ├─0─ ` and a leaf, or the line of a joined tree, which adds nothing.
bool add_drawn_line(const Line& line, Grid& grid) {
  const bool is_root = line.text.starts_with("symbol ") || after(line.text, "─ ").empty();
  const Cells fields = split_fields(is_root ? line.text : after(line.text, "─ "), kSpaces);
  if (fields.list.size() == 1) return fields.list[0] == "•" || looks_like_number(fields.list[0]);
  return add_leaf(fields, line.number, grid);
}

/// In Graphviz's language, a leaf is the label of a box. Other lines add nothing.
bool add_dot_line(const Line& line, Grid& grid) {
  std::string_view rest = after(after(line.text, "[shape=box"), "label=\"");
  if (rest.empty()) return true;
  std::string label;
  while (rest.size() > 1 && rest[0] != '"') {
    const bool is_escape = rest[0] == '\\';
    label += rest.starts_with("\\n") ? ' ' : rest[is_escape ? 1 : 0];
    rest.remove_prefix(rest.starts_with("&amp;") ? sizeof "&amp;" - 1 : is_escape ? 2 : 1);
  }
  return add_leaf(split_fields(label, kSpaces), line.number, grid);
}

constexpr std::string_view kJsonSymbol = R"({"symbol": )";

/// `{"symbol": [97, 98], "count": 5, "code": "00", "length": 2}`, for a block of bytes. The totals
/// add nothing.
bool add_json_line(const Line& line, Grid& grid) {
  const auto member = [&](std::string_view key, char end) {
    const std::string_view value = after(line.text, key);
    return value.substr(0, value.find(end));
  };
  const std::string_view symbol = after(line.text, kJsonSymbol);
  if (symbol.empty()) return true;
  std::string name(symbol.starts_with('"') ? member(R"("symbol": ")", '"') : "");
  const Cells bytes = split_fields(member(R"("symbol": [)", ']'), ',');
  for (const std::string_view number : bytes.list) {
    const std::optional<std::uint32_t> byte = text::parse_whole<std::uint32_t>(number);
    if (!byte || *byte > 0xff) return false;
    text::append_utf8(name, *byte);
  }
  add_own_row(grid.cells.keep(std::move(name)), member(R"("count": )", ','),
              member(R"("code": ")", '"'), line.number, grid);
  return true;
}

}  // namespace

std::optional<Grid> split_own_output(Lines lines) {
  const auto text_at = [&](std::size_t i) { return i < lines.size() ? lines[i].text : ""; };
  // The first symbol can be EOF.
  const auto has_block = [&](std::size_t i) {
    return after(text_at(i), kJsonSymbol).starts_with('[');
  };
  auto* add_line = add_judged_line;
  if (text_at(0) == "digraph huffman {") {
    add_line = add_dot_line;
  } else if (text_at(0) == "{" && (has_block(2) || has_block(3))) {
    add_line = add_json_line;
  } else if (lines.size() > 1 ? !after(text_at(1), "─ ").empty()
                              : text_at(0).starts_with("symbol ")) {
    add_line = add_drawn_line;
  }
  Grid grid(Grid::Shape::table, '\t');
  for (const Line& line : lines) {
    if (!add_line(line, grid)) return std::nullopt;
  }
  if (grid.cells.list.empty()) return std::nullopt;
  return grid;
}

}  // namespace huff::teach
