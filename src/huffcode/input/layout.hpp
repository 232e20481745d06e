// The third step in reading a list: from rows of cells to symbols and their values.
#pragma once

#include "huffcode/input/grid.hpp"
#include "huffcode/input/quantity.hpp"
#include "text/command_line.hpp"

namespace huff::teach {

enum class Layout {
  pairs,     ///< each symbol comes before its value
  reversed,  ///< each value comes before its symbol
  rows,      ///< a row of symbols is above a row of values
  weights,   ///< there are only values
  counted,   ///< the first cell is the number of symbols, and any layout follows
};

inline constexpr std::array<text::Named<Layout>, 5> kLayouts{{
    {"pairs", Layout::pairs},
    {"reversed", Layout::reversed},
    {"rows", Layout::rows},
    {"weights", Layout::weights},
    {"counted", Layout::counted},
}};

inline std::string_view layout_name(Layout layout) {
  return std::ranges::find(kLayouts, layout, &text::Named<Layout>::value)->name;
}

/// Each is a column's number, from 1, or its heading.
struct ColumnNames {
  std::string symbol;
  std::string value;
  std::string argument = {};  ///< both, as the user wrote them

  /// The places of the two, from 0, among `count` columns or rows. Throws Misfit.
  [[nodiscard]] std::pair<std::size_t, std::size_t> find(const std::string& noun,
                                                         std::span<const std::string_view> headings,
                                                         std::size_t count,
                                                         std::uint64_t line) const;
};

/// What the command line says about a list.
struct LayoutChoice {
  std::optional<Layout> layout = {};
  std::optional<ColumnNames> columns = {};
  /// Whether `--layout` and `--columns` apply to this input, so that messages can advise them.
  bool is_open = true;
  /// Whether a first column that counts up can be the symbols, if no heading says otherwise.
  bool numbers_can_be_symbols = true;
};

struct Entry {
  std::string_view symbol;  ///< empty in a list of values alone
  std::string_view value;
  std::uint64_t line;
};

/// Tells of a cell that is in no entry, or of a second way to read the input.
struct Remark {
  std::uint64_t line;
  std::string text;
  std::string other_reading = {};  ///< a flag, and what it does
};

struct Listing {
  std::vector<Entry> entries;
  std::vector<Remark> remarks;
  bool is_own_table = false;  ///< written by `huffcode table`

  [[nodiscard]] bool has_symbols() const { return !entries.empty() && !entries[0].symbol.empty(); }
  /// These throw Misfit for an empty symbol, or a cell that is no value.
  void add_pair(const Entry& entry, const Quantity& quantity);
  void add_value(const Entry& entry, const Quantity& quantity);
  void remark_total(std::uint64_t line, std::string_view row);
  void remark_unused(std::uint64_t line, std::string_view noun,
                     std::span<const std::string_view> names);
};

/// What is known of a grid beyond its cells.
struct Reading {
  Quantity quantity;
  LayoutChoice choice;
  Grid::Shape shape = Grid::Shape::table;
  Lines lines = {};
  char separator = kSpaces;

  [[nodiscard]] std::string_view text_at(std::uint64_t line) const {
    return std::ranges::lower_bound(lines, line, {}, &Line::number)->text;
  }
};

/// Throws Misfit.
Listing find_layout(Rows rows, const Reading& reading);

// Its two halves.

/// Symbols and values side by side, or values alone, with or without a header.
Listing read_columns(Rows rows, const Reading& reading);

bool has_symbols_above_values(Rows rows, const Quantity& quantity);
Listing read_rows(Rows rows, const Quantity& quantity);

/// Whether a column counts the rows up from 0 or 1.
bool is_index(Rows rows, std::size_t column);
/// The length of the stretch that a header repeats, or else its whole length.
std::size_t period_of(const Row& header);

}  // namespace huff::teach
