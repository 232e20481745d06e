// Finding the two columns that matter in a table that has more.
#include "huffcode/input/number.hpp"
#include "huffcode/input/table.hpp"
#include "text/numbers.hpp"

namespace huff::teach {
namespace {

bool names_codewords(std::string_view heading) {
  return Quantity{Quantity::Kind::codeword}.is_named_by(heading);
}

class HeaderReader : Table {
 public:
  HeaderReader(const Table& table, const Reading& reading)
      : Table(table),
        reading_(reading),
        quantity_(reading.quantity),
        width_(period_of(header)),
        // Sorting a table leaves its index out of order.
        is_numbered_(is_index(rows, 0) ||
                     (names_index(header[0]) && starts_with_numbers() && !has_values(1))) {}

  Columns read(Listing& listing) const {
    const std::size_t value = value_column();
    const Columns columns{symbol_column(value), value, width_, width_ < header.size()};
    if (!listing.is_own_table) remark_on(columns, listing);
    return columns;
  }

 private:
  [[nodiscard]] bool has_values(std::size_t i) const { return has_value_at(i, quantity_); }

  [[nodiscard]] std::size_t value_column() const {
    std::vector<std::size_t> columns;  // the first is the least likely
    const std::size_t width = std::min(width_, kMaxHeadings);
    for (std::size_t i = 1; i <= width; ++i) {
      if (i % width < model.size() || !has_values(model.size() - 1)) columns.push_back(i % width);
    }
    if (reading_.choice.layout == Layout::reversed) {
      std::rotate(columns.begin(), columns.end() - 1, columns.end());
    }
    for (const std::size_t i : columns) {
      const bool is_named = quantity_.is_named_by(header[i]);
      if (quantity_.may_be_named_by(header[i]) && (is_named || (i > 0 && has_values(i)))) return i;
    }
    for (const std::size_t i : columns) {
      if (quantity_.is_named_by(header[i])) return i;
    }
    std::erase_if(columns,
                  [&](std::size_t i) { return !has_values(i) || (i == 0 && is_numbered_); });
    // A row can leave out its last cells, but not its value.
    if (columns.size() > 1) {
      std::size_t filled = rows[0].size();
      while (filled > 0 && rows[0][filled - 1].empty()) --filled;
      std::erase_if(columns, [&](std::size_t i) { return i >= filled; });
    }
    const bool is_code_table = std::ranges::any_of(headings_in(header), names_codewords);
    if (columns.size() == 1 && !is_code_table) return columns[0];
    const bool is_weight = quantity_.kind == Quantity::Kind::weight;
    const bool may_be_code = is_weight && is_code_table;
    throw Misfit(header.line,
                 "no column is headed " +
                     (is_weight ? "weight, count, frequency or probability" : quantity_.noun()) +
                     (may_be_code ? "; a table of codes goes with check --code" : ""),
                 rows[0].line);
  }

  [[nodiscard]] bool starts_with_codewords() const {
    return names_codewords(header[0]) &&
           std::ranges::all_of(rows, [](const Row& row) { return is_bits(row[0]); });
  }

  /// The first column, unless that only numbers the rows or holds the values or codewords.
  [[nodiscard]] std::size_t symbol_column(std::size_t value) const {
    const bool has_index = !reading_.choice.layout && !names_symbols(header[0]) && is_numbered_;
    if (value != 0 && !has_index && !starts_with_codewords()) return 0;
    for (std::size_t i = 1; i < width_; ++i) {
      if (i != value && names_symbols(header[i])) return i;
    }
    if (value == 0) return 1;
    if (!has_index) return 0;
    if (reading_.choice.numbers_can_be_symbols && !names_index(header[0]) &&
        quantity_.may_be_named_by(header[value])) {
      return 0;
    }
    std::vector<std::string_view> cells;
    for (const Row& row : rows) cells.push_back(row.size() > 1 ? row[1] : "");
    // A blank symbol is an error, and no reason to take another column.
    std::erase(cells, "");
    std::ranges::sort(cells);
    const bool could_be_symbols = cells.size() + 1 >= rows.size() &&
                                  std::ranges::adjacent_find(cells) == cells.end() &&
                                  !std::ranges::all_of(cells, looks_like_number);
    return value != 1 && could_be_symbols ? 1 : 0;
  }

  void remark_on(const Columns& columns, Listing& listing) const {
    const std::string and_value = ',' + std::to_string(columns.value + 1);
    std::vector<std::string_view> unused;
    for (std::size_t i = 0; i < width_; ++i) {
      if (i == columns.symbol || i == columns.value || header[i] == "|") continue;
      if (i == 0 && is_numbered_) {
        listing.remarks.push_back({header.line, "the first column is taken as an index",
                                   "--columns 1" + and_value + " reads it as the symbols"});
      } else {
        unused.push_back(header[i]);
      }
    }
    listing.remark_unused(header.line, "column", unused);
    if (columns.symbol == 0 && is_numbered_ && columns.value > 1 && !unused.empty()) {
      listing.remarks.back().other_reading =
          "--columns 2" + and_value + " reads the second column as the symbols";
    }
    if (header.size() > model.size() && columns.value < model.size()) {
      listing.remarks.push_back(
          {model.line, "there are more headings than cells; " + cited(model[columns.value]) +
                           " is taken as the one below " + cited(header[columns.value])});
    }
    if (!reading_.choice.layout && rows.size() == 1 && quantity_.are_values(model.subspan(1))) {
      listing.remarks.push_back({header.line, "this is read as a table with one symbol",
                                 "--layout rows reads the line as the symbols"});
    }
  }

  const Reading& reading_;
  Quantity quantity_;
  std::size_t width_;
  bool is_numbered_;
};

std::size_t named_column(const Table& table, const std::string& name) {
  const std::size_t width = table.model.size();
  const std::optional<std::size_t> number = text::parse_whole<std::size_t>(name);
  if (number && *number >= 1 && *number <= width) return *number - 1;
  const auto headed = std::ranges::find(table.header, lower_case_start(name), lower_case_start);
  if (headed != table.header.end()) return static_cast<std::size_t>(headed - table.header.begin());
  const std::string cause = "--columns names " + cited(name) + ", but ";
  if (number) throw Misfit(table.model.line, cause + "there are only " + counted(width, "column"));
  throw Misfit(table.header.empty() ? table.rows[0].line : table.header.line,
               cause +
                   "no column has that heading; give its number, or add --layout rows if it is the "
                   "label of a row");
}

}  // namespace

Columns columns_by_header(const Table& table, const Reading& reading, Listing& listing) {
  return HeaderReader(table, reading).read(listing);
}

Columns columns_by_names(const Table& table, const ColumnNames& names) {
  Columns columns{named_column(table, names.symbol), named_column(table, names.value),
                  std::max(table.model.size(), table.header.size())};
  if (columns.symbol == columns.value) {
    throw Misfit(table.rows[0].line, "--columns names the same column twice");
  }
  const std::size_t period = period_of(table.header);
  columns.repeats =
      period < table.header.size() && std::max(columns.symbol, columns.value) < period;
  if (columns.repeats) columns.width = period;
  return columns;
}

}  // namespace huff::teach
