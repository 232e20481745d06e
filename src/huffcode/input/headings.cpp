// Finding the two columns that matter in a table that has more.
#include "huffcode/input/number.hpp"
#include "huffcode/input/table.hpp"

namespace huff::teach {
namespace {

class HeaderReader : Table {
 public:
  HeaderReader(const Table& table, const Reading& reading)
      : Table(table),
        reading_(reading),
        quantity_(reading.quantity),
        width_(period_of(header)),
        is_numbered_(is_numbered(names_index(header[0]), quantity_)) {}

  Columns read(Listing& listing) const {
    const std::size_t value = value_column();
    const Columns columns{symbol_column(value), value, width_, width_ < header.size()};
    if (!is_own) remark_on(columns, listing);
    return columns;
  }

 private:
  [[nodiscard]] bool has_values(std::size_t i) const { return quantity_.is_value(rows[0].cell(i)); }

  [[nodiscard]] std::size_t value_column() const {
    std::vector<std::size_t> columns;  // the first is the least likely
    const std::size_t width = std::min(width_, kMaxHeadings);
    for (std::size_t i = 1; i <= width; ++i) {
      if (i % width < model.size() || !quantity_.is_value(model.back())) {
        columns.push_back(i % width);
      }
    }
    if (reading_.choice.layout == Layout::reversed) {
      std::rotate(columns.begin(), columns.end() - 1, columns.end());
    }
    for (const std::size_t i : columns) {
      const bool is_named = quantity_.is_named_by(header[i]);
      if (quantity_.may_be_named_by(header[i]) && (is_named || (i > 0 && has_values(i)))) return i;
    }
    for (const std::size_t i : columns) {
      // The first row may lack its value.
      const bool has_later_value = i > 0 && quantity_.is_value(rows.back().cell(i));
      if (quantity_.is_named_by(header[i]) ||
          (has_later_value && quantity_.may_be_named_by(header[i]))) {
        return i;
      }
    }
    std::erase_if(columns,
                  [&](std::size_t i) { return !has_values(i) || (i == 0 && is_numbered_); });
    const bool is_code_table =
        std::ranges::any_of(headings_in(header), [](std::string_view heading) {
          return Quantity{Quantity::Kind::codeword}.is_named_by(heading);
        });
    if (columns.size() == 1 && !is_code_table) return columns[0];
    const bool is_weight = quantity_.kind == Quantity::Kind::weight;
    throw Misfit(
        header.line,
        "no column is headed " +
            (is_weight ? "weight, count, frequency or probability" : quantity_.noun()) +
            (is_weight && is_code_table ? "; a table of codes goes with check --code" : ""),
        rows[0].line);
  }

  /// The first column, unless that only numbers the rows or holds the values.
  [[nodiscard]] std::size_t symbol_column(std::size_t value) const {
    const bool has_index = !reading_.choice.layout && !names_symbols(header[0]) && is_numbered_;
    if (value != 0 && !has_index) return 0;
    for (std::size_t i = 1; i < width_; ++i) {
      if (i != value && names_symbols(header[i])) return i;
    }
    if (value == 0) return 1;
    if (reading_.choice.numbers_can_be_symbols && !names_index(header[0]) &&
        quantity_.may_be_named_by(header[value])) {
      return 0;
    }
    std::vector<std::string_view> cells;
    for (const Row& row : rows) cells.push_back(row.cell(1));
    // A blank symbol is an error, and no reason to take another column.
    std::erase(cells, "");
    std::ranges::sort(cells);
    const bool could_be_symbols = cells.size() + 1 >= rows.size() &&
                                  std::ranges::adjacent_find(cells) == cells.end() &&
                                  !std::ranges::all_of(cells, looks_like_number);
    return value != 1 && could_be_symbols ? 1 : 0;
  }

  void remark_on(const Columns& columns, Listing& listing) const {
    std::vector<std::string_view> unused;
    std::optional<std::size_t> gap;  // a column that was passed over only for its first cell
    for (std::size_t i = 0; i < width_; ++i) {
      if (i == columns.symbol || i == columns.value) continue;
      if (i == 0 && is_numbered_) {
        listing.remarks.push_back(
            {header.line, "the first column is taken as an index",
             "--columns 1," + std::to_string(columns.value + 1) + " reads it as the symbols"});
      } else {
        unused.push_back(header[i]);
        if (rows[0].cell(i).empty() && quantity_.is_value(rows.back().cell(i))) gap = i;
      }
    }
    if (gap && !quantity_.may_be_named_by(header[columns.value])) {
      listing.remarks.push_back({rows[0].line, "the cell below " + cited(header[*gap]) +
                                                   " is empty; if it is the " + quantity_.noun() +
                                                   ", fill it in"});
    }
    listing.remark_unused(header.line, "column", unused);
    if (!unused.empty() && is_numbered_ && columns.symbol == 0 && columns.value > 1) {
      listing.remarks.back().other_reading = "--columns 2," + std::to_string(columns.value + 1) +
                                             " reads the second column as the symbols";
    } else if (!unused.empty() && !is_plainly_headed) {
      listing.remarks.back().other_reading = "--columns SYMBOL,WEIGHT names the columns to read";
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

}  // namespace

Columns columns_by_header(const Table& table, const Reading& reading, Listing& listing) {
  return HeaderReader(table, reading).read(listing);
}

}  // namespace huff::teach
