// Tables that stand upright: each symbol is beside its value.
#include <algorithm>
#include <utility>

#include "huffcode/codes/names.hpp"
#include "huffcode/input/characters.hpp"
#include "huffcode/input/number.hpp"
#include "huffcode/input/table.hpp"

namespace huff::teach {
namespace {

/// Where white space separates cells, an empty one lets those after it slide to the left. Whether
/// the text of a short row shows that its first `count` cells are where those of `model` are.
bool is_in_place(const Row& row, const Row& model, std::size_t count, const Reading& reading) {
  const std::string_view text = reading.text_of(row);
  const std::string_view full = reading.text_of(model);
  if (looks_like_number(row[0]) != looks_like_number(model[0])) return false;
  std::string spaced(text);
  std::ranges::replace(spaced, '\t', ' ');
  if (spaced.starts_with(joined(row))) return true;
  if (spaced != text) return false;  // the width of a tab is not known
  const auto edges_of_next = [](std::string_view line, std::string_view& rest) {
    skip_space(rest);
    const std::size_t left = character_count(line.substr(0, line.size() - rest.size()));
    return std::pair(left, left + character_count(take_word(rest)));
  };
  std::string_view rest = text;
  std::string_view rest_of_full = full;
  for (std::size_t i = 0; i < count; ++i) {
    const auto [left, right] = edges_of_next(text, rest);
    const auto [full_left, full_right] = edges_of_next(full, rest_of_full);
    if (left != full_left && right != full_right) return false;
  }
  return true;
}

class ColumnReader : Table {
 public:
  ColumnReader(const Table& table, const Reading& reading, Listing listing)
      : Table(table),
        reading_(reading),
        quantity_(reading.quantity),
        shape_(reading.shape),
        layout_(reading.choice.layout),
        names_(reading.choice.columns),
        listing_(std::move(listing)) {
    if (shape_ == Grid::Shape::tally && !layout_) layout_ = Layout::reversed;
  }

  Listing read() {
    if (rows.empty()) return std::move(listing_);
    if (!names_ && (layout_ == Layout::weights || (!layout_ && is_values_alone()))) {
      add_values();
      if (totals) listing_.remark_total(totals->line, joined(*totals));
      return std::move(listing_);
    }
    const Columns columns = names_              ? columns_by_names(*this, *names_)
                            : is_headed_table() ? columns_by_header(*this, reading_, listing_)
                                                : columns_by_cells();
    if (totals && is_like_entry(*totals, columns)) {
      rows = {rows.data(), rows.size() + 1};  // for those who can add up the values
    } else if (totals) {
      listing_.remark_total(totals->line, joined(*totals));
    }
    if (names_ && header.empty() && rows.size() == 1 && model.size() > 2) {
      listing_.remarks.push_back({model.line, "this is read as a table with one symbol"});
    }
    add_pairs(columns);
    return std::move(listing_);
  }

 private:
  [[nodiscard]] bool is_value(std::string_view cell) const { return quantity_.is_value(cell); }
  [[nodiscard]] bool is_headed_table() const { return header.size() > 2 && model.size() > 2; }
  [[nodiscard]] bool has_values(std::size_t i) const { return has_value_at(i, quantity_); }

  [[nodiscard]] bool is_like_entry(const Row& row, const Columns& columns) const {
    return row.size() > std::max(columns.symbol, columns.value) && !row[columns.symbol].empty() &&
           names_total(row[0].empty() ? row[columns.symbol] : row[0]) &&
           is_value(row[columns.value]) &&
           (columns.repeats ? row.size() % columns.width == 0
                            : names_total(row[columns.symbol]) && row.size() <= columns.width &&
                                  !may_have_slid(row, columns));
  }

  [[nodiscard]] bool is_headed_value_first() const {
    const auto is_heading = [&](std::size_t i) { return quantity_.may_be_named_by(header[i]); };
    return header.size() == 2 && is_heading(0) && !is_heading(1) && has_values(0);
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
    if (shape_ != Grid::Shape::table || is_headed_table() || is_headed_value_first()) return false;
    if (has_label()) return true;
    const Row& first = rows[0];
    if (first.size() == 2)
      return quantity_.are_values(first) && rows.size() == 1 && header.size() < 2;
    // One bad cell among many is reported as that.
    const std::size_t values = quantity_.count_values(first);
    return values == first.size() ||
           (rows.size() == 1 && has_values(0) && 2 * values > first.size());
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

  /// Whether a row is short, and a cell that would pass for its value can have slid into that
  /// place.
  [[nodiscard]] bool may_have_slid(const Row& row, const Columns& columns) const {
    const std::size_t count = std::max(columns.symbol, columns.value) + 1;
    return reading_.is_spaced && (names_ || is_headed_table()) && row.size() >= count &&
           row.size() < std::min(model.size(), columns.width) &&
           (columns.symbol > columns.value || is_value(model[count]));
  }

  void check_short_row(const Row& row, const Columns& columns) {
    const std::string cause =
        cited(joined(row)) + " has fewer cells than line " + std::to_string(model.line);
    if (!is_in_place(row, model, std::max(columns.symbol, columns.value) + 1, reading_)) {
      throw Misfit(row.line, cause + "; fill each cell, and write a space as ' '", Misfit::kFinal);
    }
    if (std::exchange(has_short_row_, true)) return;
    listing_.remarks.push_back({row.line, cause + "; those at the end are taken to be missing"});
  }

  /// Whether a row that lacks a cell belongs to a headed table, and is no title or count.
  [[nodiscard]] bool is_plainly_row(const Row& row, const Columns& columns) const {
    if (header.size() < 2 || model.size() < 2 || !has_values(columns.value)) return false;
    const bool is_spaced = reading_.is_spaced;
    if (row.size() > 1) return is_headed_table() && (!is_spaced || header.size() == model.size());
    if (is_written_like_a_cell(row[0])) return true;
    return !is_spaced && is_value(row[0]) == is_value(model[0]) && !has_any(row[0], " \t#");
  }

  void add_pair(const Row& row, std::size_t start, const Columns& columns) {
    const auto cells = row.subspan(start, std::min(columns.width, row.size() - start));
    if (columns.repeats && std::ranges::all_of(cells, &std::string_view::empty)) return;
    const auto cell = [&](std::size_t i) { return i < cells.size() ? cells[i] : ""; };
    const Entry entry{cell(columns.symbol), cell(columns.value), row.line};
    const bool is_too_wide = !columns.repeats && row.size() > columns.width;
    if (!is_too_wide && (entry.symbol.empty() || trimmed(entry.value).empty()) &&
        is_plainly_row(row, columns)) {
      // Another syntax would read the next cell in its place, or take the header for a title.
      std::string cause = quantity_.why_not("");
      if (reading_.is_spaced) cause += ", or else the symbol; write a space as ' '";
      if (is_value(entry.value))
        cause = cited(entry.value) + " has no symbol; write a space as ' '";
      throw Misfit(row.line, cause, Misfit::kFinal);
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
    listing_.entries.reserve(rows.size());
    std::vector<std::uint32_t> places;  // of each entry in its row
    bool has_wide_row = false;
    for (const Row& row : rows) {
      for (std::uint32_t place = 0; place * columns.width < row.size(); ++place) {
        add_pair(row, place * columns.width, columns);
        if (places.size() < listing_.entries.size()) places.push_back(place);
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
  Grid::Shape shape_;
  std::optional<Layout> layout_;
  const std::optional<ColumnNames>& names_;
  Listing listing_;
  bool has_short_row_ = false;
};

}  // namespace

Listing read_columns(Rows rows, const Reading& reading) {
  Listing listing;
  Cells rewritten;
  const Table table = find_table(rows, reading, rewritten, listing);
  return ColumnReader(table, reading, std::move(listing)).read();
}

}  // namespace huff::teach
