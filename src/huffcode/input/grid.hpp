// The second step in reading a list: from lines to rows of cells. Each function here is one syntax.
#pragma once

#include <algorithm>
#include <optional>

#include "huffcode/input/fields.hpp"
#include "huffcode/input/lines.hpp"

namespace huff::teach {

/// The input is not in the syntax or the layout that was tried.
class Misfit : public std::runtime_error {
 public:
  /// Of several misfits, the user hears of the one that got furthest.
  Misfit(std::uint64_t at, const std::string& cause, std::uint64_t fitted_up_to = 0)
      : runtime_error(cause), line(at), reach(std::max(at, fitted_up_to)) {}

  /// As a reach: no other syntax is worth a try.
  static constexpr std::uint64_t kFinal = UINT64_MAX;

  std::uint64_t line;
  std::uint64_t reach;
};

struct Row : std::span<const std::string_view> {
  std::uint64_t line = 0;

  /// Empty beyond the row's end.
  [[nodiscard]] std::string_view cell(std::size_t i) const { return i < size() ? (*this)[i] : ""; }
  [[nodiscard]] Row without_first(std::size_t count) const { return {subspan(count), line}; }
};
using Rows = std::span<const Row>;

/// The cells with spaces between them, cut short after some dozens.
std::string joined(std::span<const std::string_view> cells);

class Grid {
 public:
  /// What the syntax itself says about the cells.
  enum class Shape {
    table,  ///< nothing
    pairs,  ///< each row is a symbol and its value, in some order
    map,    ///< the same, and none is a header
    tally,  ///< each row is a value and its symbol
  };

  explicit Grid(Shape grid_shape = Shape::table, char cell_separator = kSpaces)
      : shape(grid_shape), separator(cell_separator) {}

  /// Makes a row of the cells added since the last, if there are any.
  void end_row(std::uint64_t line);
  /// Call it once, after the last row. A margin is a column that is empty all the way down.
  std::vector<Row> finish(bool keeps_margins);

  Shape shape;
  char separator;
  Cells cells;
  /// Parts of the input that are in no cell.
  std::vector<std::string_view> unused;

 private:
  struct RowEnd {
    std::size_t cell;
    std::uint64_t line;
  };

  void drop_empty_columns();

  std::vector<RowEnd> ends_;
};

/// Tabs, semicolons or commas if they split the first line, and otherwise kSpaces.
char likely_separator(Lines lines);

/// One separator throughout.
Grid split_delimited(Lines lines, char separator);

/// The output of `uniq -c`: a padded count, one space, and the symbol as it is. Empty unless all
/// lines are so.
std::optional<Grid> split_tally(Lines lines);

/// What `judge calpoly` or `tree` prints, or `table` as JSON for blocks of bytes. Empty unless all
/// lines are so.
std::optional<Grid> split_own_output(Lines lines);

/// Any mixture of white space, commas and semicolons.
Grid split_loosely(Lines lines);

/// Pairs such as `a: 5`, `a=5` or `a -> 5`, any number on a line. Empty unless all lines are so,
/// apart from the first.
std::optional<Grid> split_marked_pairs(Lines lines);

/// Lists and maps as in JSON, Python, MATLAB or C. Empty unless the lines start like that. Throws
/// Misfit if they do not go on like that.
std::optional<Grid> split_literal(Lines lines);

/// Removes a string in straight or curly quotes from the front, and undoes its backslash escapes.
std::optional<std::string_view> take_quoted(std::string_view& text, Cells& cells);

}  // namespace huff::teach
