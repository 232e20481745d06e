#include "huffcode/input/table.hpp"

#include "huffcode/input/number.hpp"

namespace huff::teach {
namespace {

bool starts_with_headings(Rows rows, const Reading& reading) {
  if (reading.shape == Grid::Shape::tally || reading.shape == Grid::Shape::map) return false;
  const Row& first = rows[0];
  if (reading.quantity.can_be_header(first)) return true;
  // The user has said what the columns are, so their headings need not.
  const std::optional<ColumnNames>& names = reading.choice.columns;
  if (!names) return false;
  return !is_whole_number(names->symbol) || !is_whole_number(names->value) ||
         (first.size() > 1 && std::ranges::none_of(first, looks_like_number) &&
          std::ranges::none_of(first.subspan(1), &std::string_view::empty));
}

bool is_own_header(const Row& header) {
  const std::string text = joined(header);
  return text == "symbol count code length" || text == "symbol code length";
}

/// `huffcode table` prints its totals below the rows.
Rows without_own_totals(Rows rows) {
  const auto starts_totals = [](const Row& row) {
    return row.size() == 3 && !is_whole_number(row[1]) &&
           (row[0] == "total" || row[0] == "longest");
  };
  return {rows.begin(), std::find_if(rows.begin() + 1, rows.end(), starts_totals)};
}

/// A last row of totals has a shape of its own, and must not decide what the columns are.
bool ends_in_totals(Rows rows) {
  const Row& last = rows.back();
  const auto label = std::ranges::find_if_not(last, &std::string_view::empty);
  return rows.size() > 2 && label != last.end() && std::ranges::any_of(last, has_digit) &&
         (names_total(*label) || names_total(joined(last.first(last.size() - 1))));
}

Row model_of(const Table& table, const Reading& reading) {
  const bool is_named = reading.choice.columns.has_value();
  // As `b 3 c 2` below `a 5`, where the words above are a title and no headings.
  const auto is_further_pairs = [&](const Row& row) {
    return !is_named && table.rows[0].size() == 2 && row.size() % 2 == 0 &&
           !reading.quantity.is_value(row[2]) && reading.quantity.is_value(row[3]) &&
           !(row.size() == table.header.size() && reading.quantity.is_plainly_header(table.header));
  };
  const std::size_t most = is_named && table.header.empty() ? SIZE_MAX : table.header.size();
  Row model = table.rows[0];
  for (const Row& row : table.rows) {
    if (row.size() > model.size() && row.size() <= most && !is_further_pairs(row)) model = row;
  }
  return model;
}

/// Where spaces separate the cells, a heading can be several of them, and pandas gives its index
/// none.
void align_header(Table& table, const Reading& reading, Cells& rewritten) {
  const Row& header = table.header;
  const bool is_named = reading.choice.columns.has_value();
  const std::size_t width = table.model.size();
  if (width < 3 && !is_named) return;
  std::vector<std::string> headings;
  if (header.size() > width) {
    headings = rejoined_headings(header);
  } else if (header.size() + 1 == width && table.rows.size() > 1 && !reading.choice.layout &&
             (is_named || reading.quantity.is_plainly_header(header)) &&
             table.is_numbered(true, reading.quantity)) {
    headings.emplace_back();
    headings.insert(headings.end(), header.begin(), header.end());
  }
  if (headings.size() != width) return;
  for (std::string& heading : headings) rewritten.add(rewritten.keep(std::move(heading)));
  table.header = {{rewritten.list}, header.line};
}

}  // namespace

bool Table::is_numbered(bool can_be_unsorted, const Quantity& quantity) const {
  const auto starts_with_number = [](const Row& row) { return is_whole_number(row[0]); };
  return is_index(rows, 0) || (can_be_unsorted && !quantity.is_value(rows[0].cell(1)) &&
                               std::ranges::all_of(rows, starts_with_number));
}

Table find_table(Rows rows, const Reading& reading, Cells& rewritten) {
  Table table;
  table.rows = rows;
  if (starts_with_headings(rows, reading)) {
    table.header = rows[0];
    table.rows = rows.subspan(1);
    table.is_plainly_headed =
        reading.quantity.is_plainly_header(rows[0]) && std::ranges::none_of(rows[0], has_digit);
  }
  if (table.rows.empty()) {
    if (table.is_plainly_headed) return table;
    throw Misfit(rows[0].line, "there are no " + reading.quantity.noun() + 's');
  }
  table.is_own = is_own_header(table.header);
  if (table.is_own) {
    table.rows = without_own_totals(table.rows);
  } else if (ends_in_totals(table.rows)) {
    table.totals = rows.back();
    table.rows = table.rows.first(table.rows.size() - 1);
  }
  table.model = model_of(table, reading);
  if (!table.header.empty() && !table.is_own) align_header(table, reading, rewritten);
  return table;
}

}  // namespace huff::teach
