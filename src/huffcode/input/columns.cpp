// Tables that stand upright: each symbol is beside its value.
#include <algorithm>
#include <utility>

#include "huffcode/codes/names.hpp"
#include "huffcode/input/number.hpp"
#include "huffcode/input/table.hpp"
#include "text/escape.hpp"

namespace huff::teach {
namespace {

/// An `x` for each character up to the last word's end, and a space for each that is white space.
std::string outline_of(std::string_view line) {
  constexpr std::size_t kWidestPage = 500;
  std::string outline;
  while (!line.empty() && outline.size() < kWidestPage) {
    outline += text::is_space(text::take_character(line)) ? ' ' : 'x';
  }
  return outline.erase(outline.rfind('x') + 1);
}

/// Whether `line` ends in line with `full`, and is blank all around one of the words of `full` from
/// `first` to `last`.
bool has_gap(std::string_view line, std::string_view full, std::size_t first, std::size_t last) {
  const std::string below = outline_of(line);
  const std::string above = outline_of(full);
  if (below.size() != above.size() && below.rfind(' ') != above.rfind(' ')) return false;
  for (std::size_t word = 0, end = 0; word <= last; ++word) {
    const std::size_t start = above.find('x', end);
    end = above.find(' ', start);
    if (word >= first && below.find('x', start > 0 ? start - 1 : 0) > end) return true;
  }
  return false;
}

class ColumnReader : Table {
 public:
  ColumnReader(const Table& table, const Reading& reading)
      : Table(table),
        reading_(reading),
        quantity_(reading.quantity),
        layout_(reading.choice.layout),
        names_(reading.choice.columns) {
    listing_.is_own_table = is_own;
    if (reading.shape == Grid::Shape::tally && !layout_) layout_ = Layout::reversed;
  }

  Listing read() {
    if (rows.empty()) return {};
    const bool has_symbols = names_ || (layout_ ? layout_ != Layout::weights : !is_values_alone());
    if (!header.empty() && !is_own) remark_on_header(has_symbols);
    if (has_symbols) {
      add_pairs(names_              ? columns_by_names()
                : is_headed_table() ? columns_by_header(*this, reading_, listing_)
                                    : columns_by_cells());
    } else {
      add_values();
    }
    if (totals) listing_.remark_total(totals->line, joined(*totals));
    if (names_ && header.empty() && rows.size() == 1 && model.size() > 2) {
      listing_.remarks.push_back({model.line, "this is read as a table with one symbol"});
    }
    return std::move(listing_);
  }

 private:
  [[nodiscard]] bool is_value(std::string_view cell) const { return quantity_.is_value(cell); }
  [[nodiscard]] bool is_headed_table() const { return header.size() > 2 && model.size() > 2; }

  /// Whether a row that has one cell is followed by an empty one, as in `fig,`.
  [[nodiscard]] bool has_empty_cell(const Row& row) const {
    const std::string_view text = reading_.text_at(row.line);
    return has_any(text.substr(text.find_last_not_of(",;|\t ") + 1), ",;|\t");
  }

  /// A word alone above pairs can be a title, or a symbol that lacks its value.
  void remark_on_header(bool has_symbols) {
    const bool may_be_row = has_symbols && header.size() == 1;
    if (may_be_row && character_count(header[0]) == 1 && has_empty_cell(header)) {
      throw Misfit(header.line, quantity_.why_not("") + "; if the line is a title, remove it",
                   Misfit::kFinal);
    }
    const bool is_named = names_ && !is_whole_number(names_->value);
    const bool is_misaligned = header.size() > 2 ? header.size() > model.size()
                                                 : names_symbols(header[0]) && model.size() > 2 &&
                                                       quantity_.are_values(model);
    if ((is_plainly_headed || is_named) && !is_misaligned && !may_be_row) return;
    listing_.remarks.push_back(
        {header.line,
         cited(joined(header)) + " is taken as a header" +
             (may_be_row ? "; if it is a symbol, its " + quantity_.noun() + " is missing" : "")});
  }

  [[nodiscard]] bool is_like_entry(const Row& row, const Columns& columns) const {
    return names_total(row.cell(columns.symbol)) && is_value(row.cell(columns.value)) &&
           (columns.repeats ? row.size() % columns.width == 0
                            : row.size() <= columns.width && !may_have_slid(row, columns));
  }

  [[nodiscard]] bool is_headed_value_first() const {
    const auto is_heading = [&](std::size_t i) { return quantity_.may_be_named_by(header[i]); };
    return header.size() == 2 && is_heading(0) && !is_heading(1) && is_value(rows[0][0]);
  }

  /// Such as `Probabilities: 0.5 0.3 0.2`.
  [[nodiscard]] bool has_label() const {
    const Row& first = rows[0];
    return !is_value(first[0]) && !has_digit(first[0]) && first.size() > (layout_ ? 1U : 2U) &&
           quantity_.are_values(first.subspan(1)) &&
           (quantity_.is_named_by(first[0]) || (rows.size() == 1 && first[0].ends_with(':')));
  }

  /// Two numbers on each of several lines are a symbol and its value.
  [[nodiscard]] bool is_values_alone() const {
    if (reading_.shape != Grid::Shape::table || is_headed_table() || is_headed_value_first())
      return false;
    if (has_label()) return true;
    const Row& first = rows[0];
    if (first.size() == 2)
      return quantity_.are_values(first) && rows.size() == 1 && header.size() < 2;
    // One bad cell among many is reported as that.
    const std::size_t values = quantity_.count_values(first);
    return values == first.size() ||
           (rows.size() == 1 && is_value(first[0]) && 2 * values > first.size());
  }

  void add_values() {
    const std::size_t skipped = has_label() ? 1 : 0;
    if (skipped == 1 && !quantity_.is_named_by(rows[0][0])) {
      listing_.remarks.push_back({rows[0].line, cited(rows[0][0]) + " is taken as a label"});
    }
    listing_.entries.reserve(rows.size());
    for (const Row& row : rows) {
      if (!layout_ && rows[0].size() == 1 && row.size() > 1) {
        throw Misfit(row.line, "expected one " + quantity_.noun() +
                                   ", as on the lines before, but found " + cited(joined(row)));
      }
      for (const std::string_view cell : row.subspan(&row == rows.data() ? skipped : 0)) {
        listing_.add_value({{}, cell, row.line}, quantity_);
      }
    }
  }

  /// Whether the values are plainly in the first of two columns. A cell such as `5x` is taken for a
  /// mistyped value.
  [[nodiscard]] bool is_value_first(std::size_t first) const {
    std::size_t like_values = 0;
    for (const Row& row : rows) {
      if (row.size() < first + 2 || !is_value(row[first])) return false;
      std::string_view next = row[first + 1];
      if (is_value(next) || !take_digits(next).empty()) ++like_values;
    }
    return 2 * like_values < rows.size();
  }

  /// Whether the cells of wide rows are further pairs, and not further columns about one symbol.
  [[nodiscard]] bool has_further_pairs(const Columns& columns) const {
    std::size_t further = 0;
    std::size_t numbers = 0;
    for (const Row& row : rows) {
      for (std::size_t i = 2 + columns.symbol; i < row.size(); i += 2) {
        ++further;
        if (!looks_like_number(row[i])) continue;
        if (row.size() > rows[0].size()) return false;
        ++numbers;
      }
    }
    return 2 * numbers <= further;
  }

  [[nodiscard]] Columns columns_by_names() const {
    const std::uint64_t line = header.empty() ? model.line : header.line;
    const auto [symbol, value] = names_->find("column", header, model.size(), line);
    const std::size_t period = period_of(header);
    const bool repeats = period < header.size() && std::max(symbol, value) < period;
    return {symbol, value, repeats ? period : std::max(model.size(), header.size()), repeats};
  }

  Columns columns_by_cells() {
    const bool has_index = rows.size() > 1 && rows[0].size() == 3 && is_index(rows, 0);
    const std::size_t first = has_index ? 1 : 0;
    Columns columns{first, first + 1, first + 2};
    if (layout_ ? layout_ == Layout::reversed
                : (!has_index && is_headed_value_first()) || is_value_first(first)) {
      std::swap(columns.symbol, columns.value);
    }
    if (has_index) {
      listing_.remarks.push_back({rows[0].line, "the first column is taken as an index"});
    } else {
      columns.repeats = layout_ || has_further_pairs(columns);
    }
    return columns;
  }

  /// Where white space separates cells, an empty one lets those after it slide to the left. Whether
  /// a row is short, and such a cell would pass for its value.
  [[nodiscard]] bool may_have_slid(const Row& row, const Columns& columns) const {
    const std::size_t count = std::max(columns.symbol, columns.value) + 1;
    return reading_.separator == kSpaces && (names_ || is_headed_table()) && row.size() >= count &&
           row.size() < std::min(model.size(), columns.width) &&
           (columns.symbol > columns.value || is_value(model[count]));
  }

  /// The cells that are missing are taken to be the last, unless the row shows otherwise.
  void check_short_row(const Row& row, const Columns& columns) {
    const std::string cause =
        cited(joined(row)) + " has fewer cells than line " + std::to_string(model.line);
    // A gap before anything but a number only indents the row.
    const std::size_t first = looks_like_number(row[0]) ? 0 : 1;
    if ((looks_like_number(row[columns.symbol]) && !looks_like_number(model[columns.symbol])) ||
        has_gap(reading_.text_at(row.line), reading_.text_at(model.line), first,
                std::max(columns.symbol, columns.value))) {
      const bool may_be_title = header.empty() && starts_like_title(row[0]);
      throw Misfit(row.line, cause + "; fill each cell, and write a space as ' '",
                   may_be_title ? 0 : Misfit::kFinal);
    }
    if (std::exchange(has_short_row_, true)) return;
    listing_.remarks.push_back({row.line, cause + "; those at the end are taken to be missing"});
  }

  /// Whether a row with an empty cell belongs to a headed table, and is no title or count.
  [[nodiscard]] bool is_plainly_row(const Row& row, const Columns& columns) const {
    const bool has_values =
        is_value(model.cell(columns.value)) || is_value(rows.back().cell(columns.value));
    return reading_.separator != kSpaces && header.size() > 1 && has_values &&
           (row.size() > 1 ? is_headed_table() : !is_value(row[0]) && has_empty_cell(row));
  }

  void add_pair(const Row& row, std::size_t start, const Columns& columns) {
    const Row cells{row.subspan(start, std::min(columns.width, row.size() - start)), row.line};
    if (columns.repeats && std::ranges::all_of(cells, &std::string_view::empty)) return;
    const Entry entry{cells.cell(columns.symbol), cells.cell(columns.value), row.line};
    const bool is_too_wide = !columns.repeats && row.size() > columns.width;
    const bool lacks_value = trimmed(entry.value).empty();
    if (!is_too_wide && (entry.symbol.empty() || lacks_value) && is_plainly_row(row, columns)) {
      // Another syntax would read the next cell in its place, or take the header for a title.
      throw Misfit(row.line,
                   lacks_value ? quantity_.why_not("")
                               : cited(entry.value) + " has no symbol; write a space as ' '",
                   Misfit::kFinal);
    }
    if (cells.size() <= std::max(columns.symbol, columns.value) || is_too_wide ||
        (!is_headed_table() && !names_ && columns.repeats && row.size() % 2 == 1)) {
      throw Misfit(row.line, "expected a symbol and a " + quantity_.noun() + ", but found " +
                                 cited(joined(row)));
    }
    if (may_have_slid(row, columns)) check_short_row(row, columns);
    listing_.add_pair(entry, quantity_);
  }

  void add_pairs(const Columns& columns) {
    if (totals && is_like_entry(*totals, columns)) {
      rows = {rows.data(), rows.size() + 1};  // for those who can add up the values
      totals.reset();
    }
    listing_.entries.reserve(rows.size());
    std::vector<std::uint32_t> places;  // of each entry in its row
    bool has_wide_row = false;
    for (const Row& row : rows) {
      for (std::uint32_t place = 0; place * columns.width < row.size(); ++place) {
        add_pair(row, place * columns.width, columns);
        places.resize(listing_.entries.size(), place);
        has_wide_row |= place > 0;
      }
    }
    if (has_wide_row && runs_down(columns)) order_by(places);
  }

  /// A printed table is read down each column, and a typed list along each line.
  [[nodiscard]] bool runs_down(const Columns& columns) const {
    const std::size_t beside = columns.width + columns.symbol;
    if (rows.size() < 2 || rows[0].size() <= beside) return false;
    const std::string_view below = rows[1][columns.symbol];
    return is_headed_table() || (rows[0][columns.symbol] < below && below < rows[0][beside]);
  }

  void order_by(const std::vector<std::uint32_t>& places) {
    std::vector<std::pair<std::uint32_t, Entry>> placed;
    for (const Entry& entry : listing_.entries) placed.emplace_back(places[placed.size()], entry);
    std::ranges::stable_sort(placed, {}, &std::pair<std::uint32_t, Entry>::first);
    for (std::size_t i = 0; i < placed.size(); ++i) listing_.entries[i] = placed[i].second;
  }

  const Reading& reading_;
  Quantity quantity_;
  std::optional<Layout> layout_;
  const std::optional<ColumnNames>& names_;
  Listing listing_;
  bool has_short_row_ = false;
};

}  // namespace

Listing read_columns(Rows rows, const Reading& reading) {
  Cells rewritten;
  return ColumnReader(find_table(rows, reading, rewritten), reading).read();
}

}  // namespace huff::teach
