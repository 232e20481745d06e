#include "huffcode/input/grid.hpp"

#include <algorithm>
#include <utility>

#include "huffcode/input/number.hpp"
#include "huffcode/input/quantity.hpp"

namespace huff::teach {

std::string joined(std::span<const std::string_view> cells) {
  std::string text;
  for (const std::string_view cell : cells.first(std::min<std::size_t>(cells.size(), 48))) {
    text.append(text.empty() ? "" : " ").append(cell);
  }
  return text;
}

void Grid::end_row(std::uint64_t line) {
  if (cells.list.size() > (ends_.empty() ? 0 : ends_.back().cell)) {
    ends_.push_back({cells.list.size(), line});
  }
}

void Grid::drop_empty_columns() {
  std::vector<bool> is_used;
  std::size_t start = 0;
  for (const RowEnd& end : ends_) {
    is_used.resize(std::max(is_used.size(), end.cell - start));
    for (std::size_t i = start; i < end.cell; ++i) {
      if (!cells.list[i].empty()) is_used[i - start] = true;
    }
    start = end.cell;
  }
  std::size_t kept = 0;
  start = 0;
  for (RowEnd& end : ends_) {
    for (std::size_t i = start; i < end.cell; ++i) {
      if (is_used[i - start]) cells.list[kept++] = cells.list[i];
    }
    start = std::exchange(end.cell, kept);
  }
}

std::vector<Row> Grid::finish(bool keeps_margins) {
  // In a lone row, an empty cell is more likely a missing value than a margin.
  if (!keeps_margins && shape == Shape::table && ends_.size() > 1 &&
      std::ranges::any_of(cells.list, &std::string_view::empty)) {
    drop_empty_columns();
  }
  std::vector<Row> rows;
  rows.reserve(ends_.size());
  std::size_t start = 0;
  for (const RowEnd& end : ends_) {
    if (end.cell > start) rows.push_back({{&cells.list[start], end.cell - start}, end.line});
    start = end.cell;
  }
  ends_ = std::vector<RowEnd>();
  return rows;
}

char likely_separator(Lines lines) {
  const auto is_fraction_with_comma = [](const Line& line) {
    return line.text.starts_with("0,") && looks_like_number(trimmed(line.text));
  };
  // The symbol 0 cannot be there twice.
  if (lines.size() > 1 && std::ranges::all_of(lines.first(2), is_fraction_with_comma)) {
    return kSpaces;
  }
  const std::string_view first = lines[0].text;
  for (const char separator : {'\t', ';', ','}) {
    if (first.find(separator) == std::string_view::npos) continue;
    const Cells fields = split_fields(first, separator);
    // A first column can lack its heading. Otherwise, the separator indents the line or is a
    // symbol.
    const bool is_header = separator != '\t' && !has_digit(first) && lines.size() > 1 &&
                           split_fields(lines[1].text, separator).list.size() == fields.list.size();
    if (fields.list.empty() || (fields.list[0].empty() && !is_header)) continue;
    if (fields.list.size() > 1 || (separator != '\t' && trimmed(first).ends_with(separator))) {
      return separator;
    }
  }
  return kSpaces;
}

Grid split_delimited(Lines lines, char separator) {
  Grid grid(Grid::Shape::table, separator);
  grid.cells.list.reserve(2 * lines.size());
  const auto is_framed = [&](const Line& line) {
    return separator == kBar && trimmed(line.text).starts_with(kBar);
  };
  const bool has_frame = separator != kBar || is_framed(lines[0]);
  const std::size_t width = has_frame ? 0 : split_fields(lines[0].text, kBar).list.size();
  for (const Line& line : lines) {
    // In a table without a frame, a bar at the start of a short row follows an empty cell.
    if (!has_frame && is_framed(line) && split_fields(line.text, kBar).list.size() < width) {
      grid.cells.add({});
    }
    split_fields(line.text, separator, grid.cells);
    grid.end_row(line.number);
  }
  return grid;
}

std::optional<Grid> split_tally(Lines lines) {
  // GNU pads the count to seven columns, and BSD to four.
  const auto end_of_count = [](std::string_view text) {
    return std::min(text.find_first_not_of("0123456789", text.find_first_not_of(' ')), text.size());
  };
  const auto is_padded = [](const Line& line) { return line.text.starts_with(' '); };
  const auto padded = std::ranges::find_if(lines, is_padded);
  const std::size_t width = padded == lines.end() ? 0 : end_of_count(padded->text);
  if (width != 4 && width != 7) return std::nullopt;

  Grid grid(Grid::Shape::tally);
  for (const Line& line : lines) {
    const std::size_t end = end_of_count(line.text);
    const std::string_view count = trimmed(line.text.substr(0, end));
    const std::string_view rest = line.text.substr(end);
    if (!is_whole_number(count) || (is_padded(line) ? end != width : end < width) ||
        (!rest.empty() && rest[0] != ' ')) {
      return std::nullopt;
    }
    grid.cells.add(count);
    const std::string_view symbol = rest.substr(rest.empty() ? 0 : 1);
    grid.cells.add(trimmed(symbol).empty() ? symbol : trimmed(symbol));
    grid.end_row(line.number);
  }
  return grid;
}

}  // namespace huff::teach
