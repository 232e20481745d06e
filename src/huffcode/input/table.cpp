#include "huffcode/input/table.hpp"

#include "huffcode/codes/names.hpp"
#include "huffcode/input/characters.hpp"
#include "huffcode/input/number.hpp"

namespace huff::teach {
namespace {

bool is_own_header(const Row& header) {
  const std::string text = joined(header);
  return text == "symbol count code length" || text == "symbol code length";
}

class TableFinder : Table {
 public:
  TableFinder(Rows all_rows, const Reading& reading, Cells& rewritten, Listing& listing)
      : Table{{}, all_rows, {}, {}},
        reading_(reading),
        quantity_(reading.quantity),
        names_(reading.choice.columns),
        rewritten_(rewritten),
        listing_(listing) {}

  Table find() {
    if (starts_with_header()) take_header();
    if (rows.empty()) return static_cast<const Table&>(*this);
    totals = take_totals();
    choose_model();
    if (!header.empty() && !listing_.is_own_table) settle_header();
    return static_cast<const Table&>(*this);
  }

 private:
  [[nodiscard]] bool starts_with_header() const {
    if (reading_.shape == Grid::Shape::tally || reading_.shape == Grid::Shape::map) return false;
    const Row& first = rows[0];
    if (quantity_.can_be_header(first)) return true;
    if (!names_) return false;
    // The user has said what the columns are, so their headings need not.
    const auto is_heading = [](const std::string& name) { return !is_whole_number(name); };
    return is_heading(names_->symbol) || is_heading(names_->value) ||
           (rows.size() > 1 && (first.size() > 2 || !is_ascii(first.back())) &&
            std::ranges::none_of(first, looks_like_number) &&
            std::ranges::none_of(first.subspan(1), &std::string_view::empty));
  }

  void take_header() {
    header = rows[0];
    rows = rows.subspan(1);
    if (rows.empty()) {
      if (quantity_.is_plainly_header(header) && std::ranges::none_of(header, has_digit)) return;
      throw Misfit(header.line, "there are no " + quantity_.noun() + 's');
    }
    listing_.is_own_table = is_own_header(header);
    if (!listing_.is_own_table) return;
    const auto starts_totals = [](const Row& row) {
      return row.size() == 3 && !is_whole_number(row[1]) &&
             (row[0] == "total" || row[0] == "longest");
    };
    const auto end = std::ranges::find_if(rows.subspan(1), starts_totals);
    rows = rows.first(1 + static_cast<std::size_t>(end - rows.subspan(1).begin()));
  }

  /// A last row of totals has a shape of its own, and must not decide what the columns are.
  std::optional<Row> take_totals() {
    const Row& last = rows.back();
    const auto label = std::ranges::find_if_not(last, &std::string_view::empty);
    if (listing_.is_own_table || rows.size() < 3 || label == last.end() ||
        !(names_total(*label) || names_total(joined(last.first(last.size() - 1)))) ||
        std::ranges::none_of(last, has_digit)) {
      return std::nullopt;
    }
    rows = rows.first(rows.size() - 1);
    return last;
  }

  /// As `b 3 c 2` below `a 5`, where the words above are a title and no headings.
  [[nodiscard]] bool is_further_pairs(const Row& row) const {
    return !names_ && rows[0].size() == 2 && row.size() % 2 == 0 && !quantity_.is_value(row[2]) &&
           quantity_.is_value(row[3]) &&
           !(row.size() == header.size() && quantity_.is_plainly_header(header));
  }

  void choose_model() {
    model = rows[0];
    const std::size_t most = names_ && header.empty() ? SIZE_MAX : header.size();
    for (const Row& row : rows) {
      if (row.size() > model.size() && row.size() <= most && !is_further_pairs(row)) model = row;
    }
  }

  /// Whether a name that stands alone above pairs is a symbol that lacks its value, as in `p`,
  /// `space`, or `apple,` above `pear,3`.
  [[nodiscard]] bool is_symbol(std::string_view name) const {
    if (character_count(name) == 1 || names_space(name)) return true;
    const bool has_empty_cell = has_any(reading_.text_of(header), ",;\t|=");
    return has_empty_cell && is_written_like_a_cell(name) && !quantity_.is_named_by(name) &&
           !may_name_symbols(name);
  }

  void settle_header() {
    std::string name = plain_line(header[0]);
    name.erase(name.find_last_not_of(":= ") + 1);
    if (header.size() == 1 && model.size() > 1 && !quantity_.is_value(model[0]) &&
        is_symbol(name)) {
      throw Misfit(header.line, quantity_.why_not("") + "; if the line is a title, remove it",
                   Misfit::kFinal);
    }
    const bool is_plain =
        (quantity_.is_plainly_header(header) && std::ranges::none_of(header, has_digit)) ||
        (names_ && !(is_whole_number(names_->symbol) && is_whole_number(names_->value)));
    align_header();
    const bool is_misaligned = header.size() > 2 ? header.size() > model.size()
                                                 : names_symbols(header[0]) && model.size() > 2 &&
                                                       quantity_.are_values(model);
    const bool may_be_row =
        header.size() == 1 && model.size() == 2 &&
        (!is_plain || character_count(name) == 1 || is_written_like_a_cell(name));
    if (!is_plain || is_misaligned || may_be_row) {
      listing_.remarks.push_back(
          {header.line,
           cited(joined(header)) + " is taken as a header" +
               (may_be_row ? "; if it is a symbol, its " + quantity_.noun() + " is missing" : "")});
    }
  }

  /// Where spaces separate the cells, a heading can be several of them, and pandas gives its index
  /// none.
  void align_header() {
    const std::size_t width = model.size();
    if (width < 3 && !names_) return;
    std::vector<std::string> headings;
    if (header.size() > width) {
      headings = rejoined_headings(header);
    } else if (header.size() + 1 == width && rows.size() > 1 &&
               (names_ || quantity_.is_plainly_header(header)) && !reading_.choice.layout &&
               (is_index(rows, 0) || (starts_with_numbers() && !has_value_at(1, quantity_)))) {
      headings.emplace_back();
      headings.insert(headings.end(), header.begin(), header.end());
    }
    if (headings.size() != width) return;
    for (std::string& heading : headings) rewritten_.add(rewritten_.keep(std::move(heading)));
    header = {{rewritten_.list}, header.line};
  }

  const Reading& reading_;
  Quantity quantity_;
  const std::optional<ColumnNames>& names_;
  Cells& rewritten_;
  Listing& listing_;
};

}  // namespace

Table find_table(Rows rows, const Reading& reading, Cells& rewritten, Listing& listing) {
  return TableFinder(rows, reading, rewritten, listing).find();
}

bool Table::has_value_at(std::size_t column, const Quantity& quantity) const {
  constexpr std::size_t kMostRowsSearched = 100;
  const auto has_cell = [&](const Row& row) {
    return column < row.size() && !trimmed(row[column]).empty();
  };
  if (has_cell(model)) return quantity.is_value(model[column]);
  const Rows start = rows.first(std::min(rows.size(), kMostRowsSearched));
  const auto row = std::ranges::find_if(start, has_cell);
  return column < model.size() && row != start.end() && quantity.is_value((*row)[column]);
}

bool Table::is_written_like_a_cell(std::string_view word) const {
  const auto is_alike = [&](std::string_view cell) {
    const auto are_both_in = [&](std::string_view letters) {
      return has_only(word, letters) && has_only(cell, letters);
    };
    return !cell.empty() && (cell.size() == 1) == (word.size() == 1) &&
           (are_both_in("abcdefghijklmnopqrstuvwxyz") || are_both_in("ABCDEFGHIJKLMNOPQRSTUVWXYZ"));
  };
  return !word.empty() && std::ranges::any_of(model, is_alike);
}

bool Table::starts_with_numbers() const {
  return std::ranges::all_of(rows, [](const Row& row) { return is_whole_number(row[0]); });
}

}  // namespace huff::teach
