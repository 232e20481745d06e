// Tables that stand upright: each symbol is beside its value.
#include <algorithm>

#include "huffcode/input/layout.hpp"
#include "huffcode/input/number.hpp"

namespace huff::teach {
namespace {

/// Where the cells of an entry are.
struct Columns {
  std::size_t symbol = 0;
  std::size_t value = 1;
  std::size_t width = 2;
  bool repeats = false;  ///< whether a row can hold several entries
};

bool is_own_header(const Row& header) {
  const std::string text = joined(header);
  return text == "symbol count code length" || text == "symbol code length";
}

class ColumnReader {
 public:
  ColumnReader(Rows rows, const Reading& reading)
      : rows_(rows), quantity_(reading.quantity), shape_(reading.shape), layout_(reading.layout) {
    if (shape_ == Grid::Shape::tally && !layout_) layout_ = Layout::reversed;
  }

  Listing read() {
    take_header();
    if (rows_.empty()) return std::move(listing_);
    if (layout_ == Layout::weights || (!layout_ && is_values_alone())) {
      add_values();
    } else {
      add_pairs(is_headed_table() ? columns_by_header() : columns_by_cells());
    }
    return std::move(listing_);
  }

 private:
  [[nodiscard]] bool is_value(std::string_view cell) const { return quantity_.is_value(cell); }
  [[nodiscard]] bool is_all_values(std::span<const std::string_view> cells) const {
    return std::ranges::all_of(cells, [&](std::string_view cell) { return is_value(cell); });
  }
  [[nodiscard]] bool is_headed_table() const { return header_.size() > 2 && rows_[0].size() > 2; }
  [[nodiscard]] bool has_value_at(std::size_t column) const {
    return column < rows_[0].size() && is_value(rows_[0][column]);
  }

  void take_header() {
    if (shape_ == Grid::Shape::tally || shape_ == Grid::Shape::map ||
        !quantity_.can_be_header(rows_[0]))
      return;
    header_ = rows_[0];
    rows_ = rows_.subspan(1);
    const bool is_plain = quantity_.is_plainly_header(header_);
    if (rows_.empty()) {
      if (is_plain && std::ranges::none_of(header_, has_digit)) return;
      throw Misfit(header_.line, "there are no " + quantity_.noun() + 's');
    }
    listing_.is_own_table = is_own_header(header_);
    if (listing_.is_own_table) {
      const auto starts_totals = [](const Row& row) {
        return row.size() == 3 && !is_whole_number(row[1]) &&
               (row[0] == "total" || row[0] == "longest");
      };
      const auto end = std::ranges::find_if(rows_.subspan(1), starts_totals);
      rows_ = rows_.first(1 + static_cast<std::size_t>(end - rows_.subspan(1).begin()));
    }
    if (!listing_.is_own_table) align_header();
    const bool is_misaligned =
        header_.size() > 2
            ? header_.size() > rows_[0].size()
            : names_symbols(header_[0]) && rows_[0].size() > 2 && is_all_values(rows_[0]);
    if (!is_plain || std::ranges::any_of(header_, has_digit) || is_misaligned) {
      listing_.remarks.push_back({header_.line, cited(joined(header_)) + " is taken as a header"});
    }
  }

  /// Where spaces separate the cells, a heading can be several of them, and pandas gives its index
  /// none.
  void align_header() {
    const std::size_t width = rows_[0].size();
    if (width < 3) return;
    if (header_.size() > width) {
      headings_ = rejoined_headings(header_);
    } else if (header_.size() + 1 == width && rows_.size() > 1 &&
               quantity_.is_plainly_header(header_) && !layout_ &&
               (is_index(rows_, 0) || (starts_with_numbers() && !has_value_at(1)))) {
      headings_.emplace_back();
      headings_.insert(headings_.end(), header_.begin(), header_.end());
    }
    if (headings_.size() != width) return;
    aligned_.assign(headings_.begin(), headings_.end());
    header_ = {{aligned_}, header_.line};
  }

  [[nodiscard]] bool starts_with_numbers() const {
    return std::ranges::all_of(rows_, [](const Row& row) { return is_whole_number(row[0]); });
  }

  /// Sorting a table leaves its index out of order.
  [[nodiscard]] bool has_headed_index() const {
    return is_index(rows_, 0) ||
           (names_index(header_[0]) && starts_with_numbers() && !has_value_at(1));
  }

  [[nodiscard]] bool is_headed_value_first() const {
    const auto is_heading = [&](std::size_t i) { return quantity_.may_be_named_by(header_[i]); };
    return header_.size() == 2 && is_heading(0) && !is_heading(1) && has_value_at(0);
  }

  /// Such as `Probabilities: 0.5 0.3 0.2`.
  [[nodiscard]] bool has_label() const {
    const Row& first = rows_[0];
    return !is_value(first[0]) && !has_digit(first[0]) && first.size() > (layout_ ? 1U : 2U) &&
           is_all_values(first.subspan(1)) &&
           (quantity_.is_named_by(first[0]) || (rows_.size() == 1 && first[0].ends_with(':')));
  }

  /// Two numbers on each of several lines are a symbol and its value.
  [[nodiscard]] bool is_values_alone() const {
    if (shape_ != Grid::Shape::table || is_headed_table() || is_headed_value_first()) return false;
    if (has_label()) return true;
    const Row& first = rows_[0];
    if (first.size() == 2) return is_all_values(first) && rows_.size() == 1 && header_.size() < 2;
    // One bad cell among many is reported as that.
    const auto values = std::ranges::count_if(first, [&](auto cell) { return is_value(cell); });
    return is_all_values(first) || (rows_.size() == 1 && has_value_at(0) &&
                                    2 * static_cast<std::size_t>(values) > first.size());
  }

  void add_values() {
    const std::size_t skipped = has_label() ? 1 : 0;
    if (skipped == 1 && !quantity_.is_named_by(rows_[0][0])) {
      listing_.remarks.push_back({rows_[0].line, cited(rows_[0][0]) + " is taken as a label"});
    }
    listing_.entries.reserve(rows_.size());
    for (const Row& row : rows_) {
      if (!layout_ && rows_[0].size() == 1 && row.size() > 1) {
        throw Misfit(row.line, "expected one " + quantity_.noun() +
                                   ", as on the lines before, but found " + cited(joined(row)));
      }
      for (const std::string_view cell : row.subspan(&row == rows_.data() ? skipped : 0)) {
        listing_.add_value({{}, cell, row.line}, quantity_);
      }
    }
  }

  [[nodiscard]] std::size_t value_column(std::size_t width) const {
    std::vector<std::size_t> columns;  // the first is the least likely
    width = std::min(width, kMaxHeadings);
    for (std::size_t i = 1; i <= width; ++i) {
      if (i % width < rows_[0].size() || !has_value_at(rows_[0].size() - 1)) {
        columns.push_back(i % width);
      }
    }
    if (layout_ == Layout::reversed) std::rotate(columns.begin(), columns.end() - 1, columns.end());
    for (const std::size_t i : columns) {
      const bool is_named = quantity_.is_named_by(header_[i]);
      if (quantity_.may_be_named_by(header_[i]) && (is_named || (i > 0 && has_value_at(i)))) {
        return i;
      }
    }
    for (const std::size_t i : columns) {
      if (quantity_.is_named_by(header_[i])) return i;
    }
    std::erase_if(
        columns, [&](std::size_t i) { return !has_value_at(i) || (i == 0 && has_headed_index()); });
    const bool is_code_table =
        std::ranges::any_of(headings_in(header_), [](std::string_view heading) {
          return Quantity{Quantity::Kind::codeword}.is_named_by(heading);
        });
    if (columns.size() == 1 && !is_code_table) return columns[0];
    const bool is_weight = quantity_.kind == Quantity::Kind::weight;
    throw Misfit(
        header_.line,
        "no column is headed " +
            (is_weight ? "weight, count, frequency or probability" : quantity_.noun()) +
            (is_weight && is_code_table ? "; a table of codes goes with check --code" : ""),
        rows_[0].line);
  }

  /// The first column, unless that only numbers the rows or holds the values.
  [[nodiscard]] std::size_t symbol_column(std::size_t width, std::size_t value) const {
    const bool has_index = !layout_ && !names_symbols(header_[0]) && has_headed_index();
    if (value != 0 && !has_index) return 0;
    for (std::size_t i = 1; i < width; ++i) {
      if (i != value && names_symbols(header_[i])) return i;
    }
    if (value == 0) return 1;
    std::vector<std::string_view> cells;
    for (const Row& row : rows_) cells.push_back(row.size() > 1 ? row[1] : "");
    std::ranges::sort(cells);
    const bool could_be_symbols = !cells[0].empty() &&
                                  std::ranges::adjacent_find(cells) == cells.end() &&
                                  !std::ranges::all_of(cells, looks_like_number);
    return value != 1 && could_be_symbols ? 1 : 0;
  }

  Columns columns_by_header() {
    const std::size_t width = period_of(header_);
    const std::size_t value = value_column(width);
    const Columns columns{symbol_column(width, value), value, width, width < header_.size()};
    if (listing_.is_own_table) return columns;

    std::vector<std::string_view> unused;
    for (std::size_t i = 0; i < width; ++i) {
      if (i == columns.symbol || i == value || header_[i] == "|") continue;
      if (i == 0 && has_headed_index()) {
        // A column without a heading is hardly the symbols.
        listing_.remarks.push_back(
            {header_.line, "the first column is taken as an index",
             header_[0].empty() ? std::nullopt : std::optional(Layout::pairs),
             "reads it as the symbols"});
      } else {
        unused.push_back(header_[i]);
      }
    }
    listing_.remark_unused(header_.line, "column", unused);
    if (header_.size() > rows_[0].size() && rows_[0].size() > 2 && value < rows_[0].size()) {
      listing_.remarks.push_back(
          {rows_[0].line, "there are more headings than cells; " + cited(rows_[0][value]) +
                              " is taken as the one below " + cited(header_[value])});
    }
    if (!layout_ && rows_.size() == 1 && is_all_values(rows_[0].subspan(1))) {
      listing_.remarks.push_back({header_.line, "this is read as a table with one symbol",
                                  Layout::rows, "reads the line as the symbols"});
    }
    return columns;
  }

  /// Whether the values are plainly in the first of two columns. A cell such as `5x` is taken for a
  /// mistyped value.
  [[nodiscard]] bool is_value_first(std::size_t first) const {
    std::size_t like_values = 0;
    for (const Row& row : rows_) {
      if (row.size() < first + 2 || !is_value(row[first])) return false;
      std::string_view next = row[first + 1];
      if (is_value(next) || !take_digits(next).empty()) ++like_values;
    }
    return 2 * like_values < rows_.size();
  }

  /// Whether the cells of wide rows are further pairs, and not further columns about one symbol.
  [[nodiscard]] bool has_further_pairs(const Columns& columns) const {
    std::size_t further = 0;
    std::size_t numbers = 0;
    for (const Row& row : rows_) {
      for (std::size_t i = 2 + columns.symbol; i < row.size(); i += 2) {
        ++further;
        if (!looks_like_number(row[i])) continue;
        if (row.size() > rows_[0].size()) return false;
        ++numbers;
      }
    }
    return 2 * numbers <= further;
  }

  Columns columns_by_cells() {
    const bool has_index = rows_.size() > 1 && rows_[0].size() == 3 && is_index(rows_, 0);
    const std::size_t first = has_index ? 1 : 0;
    Columns columns{first, first + 1, first + 2};
    if (layout_ ? layout_ == Layout::reversed
                : (!has_index && is_headed_value_first()) || is_value_first(first)) {
      std::swap(columns.symbol, columns.value);
    }
    if (has_index) {
      listing_.remarks.push_back({rows_[0].line, "the first column is taken as an index"});
    } else {
      columns.repeats = layout_ || has_further_pairs(columns);
    }
    return columns;
  }

  void add_pair(const Row& row, std::size_t start, const Columns& columns) {
    const auto cells = row.subspan(start, std::min(columns.width, row.size() - start));
    if (columns.repeats && std::ranges::all_of(cells, &std::string_view::empty)) return;
    if (cells.size() <= std::max(columns.symbol, columns.value) ||
        (!columns.repeats && row.size() > columns.width) ||
        (!is_headed_table() && columns.repeats && row.size() % 2 == 1)) {
      throw Misfit(row.line, "expected a symbol and a " + quantity_.noun() + ", but found " +
                                 cited(joined(row)));
    }
    listing_.add_pair({cells[columns.symbol], cells[columns.value], row.line}, quantity_);
  }

  void add_pairs(const Columns& columns) {
    listing_.entries.reserve(rows_.size());
    std::vector<std::uint32_t> places;  // of each entry in its row
    bool has_wide_row = false;
    for (const Row& row : rows_) {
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
    if (rows_.size() < 2 || rows_[0].size() <= beside) return false;
    const std::string_view below = rows_[1][columns.symbol];
    return is_headed_table() || (rows_[0][columns.symbol] < below && below < rows_[0][beside]);
  }

  void order_by(const std::vector<std::uint32_t>& places) {
    std::vector<std::pair<std::uint32_t, Entry>> placed;
    for (const Entry& entry : listing_.entries) placed.emplace_back(places[placed.size()], entry);
    std::ranges::stable_sort(placed, {}, &std::pair<std::uint32_t, Entry>::first);
    for (std::size_t i = 0; i < placed.size(); ++i) listing_.entries[i] = placed[i].second;
  }

  Rows rows_;
  Row header_;
  std::vector<std::string> headings_;  // if the header had to be rewritten
  std::vector<std::string_view> aligned_;
  Quantity quantity_;
  Grid::Shape shape_;
  std::optional<Layout> layout_;
  Listing listing_;
};

}  // namespace

Listing read_columns(Rows rows, const Reading& reading) {
  return ColumnReader(rows, reading).read();
}

}  // namespace huff::teach
