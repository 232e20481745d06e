// Tables that lie on their side: a row of symbols, and their values below. A long one can wrap into
// several such bands.
#include <algorithm>

#include "huffcode/codes/names.hpp"
#include "huffcode/input/layout.hpp"
#include "huffcode/input/number.hpp"

namespace huff::teach {
namespace {

/// Such a table has few rows beside those of its bands: lengths, codes and so on.
constexpr std::size_t kMaxRowsInBand = 8;

/// A row of values, split after its label. Spaces can have cut a label into several cells.
struct ValueRow {
  ValueRow(const Row& row, const Quantity& quantity) : values(row) {
    while (!values.empty() && !looks_like_number(values[0]) &&
           (!quantity.is_value(values[0]) || quantity.is_named_by(values[0]))) {
      values = values.without_first(1);
    }
    label_size = row.size() - values.size();
    label = joined(row.first(label_size));
  }

  /// A single letter is more likely a mistyped value, and a number a value that was not split off.
  [[nodiscard]] bool has_good_label(const Quantity& quantity) const {
    if (has_number(label)) return false;
    return label.empty() || label == "%" || quantity.may_be_named_by(label) ||
           plain_words(label).size() > 1;
  }

  Row values;
  std::size_t label_size;
  std::string label;
};

/// The rows from a row of symbols up to the next.
Rows first_band(Rows rows) {
  const auto has_label = [](const Row& row) { return is_like_word(row[0]); };
  std::size_t size = 2;
  while (size < rows.size() && has_label(rows[1]) && has_label(rows[size]) &&
         rows[size][0] != rows[0][0] &&
         (size + 1 == rows.size() || rows[size + 1][0] != rows[1][0])) {
    ++size;
  }
  return rows.first(size);
}

/// The index of the row whose label names the quantity.
std::optional<std::size_t> find_named_row(Rows band, const Quantity& quantity) {
  for (std::size_t i = 1; i < std::min(band.size(), kMaxRowsInBand); ++i) {
    if (quantity.is_named_by(ValueRow(band[i], quantity).label)) return i;
  }
  return std::nullopt;
}

/// Whether cells in front of the symbols are their label, and not symbols that lack a value.
bool is_label(std::span<const std::string_view> cells, const Row& symbols, const ValueRow& below) {
  if (cells.size() == 1) {
    if (cells[0].empty() || may_name_symbols(cells[0])) return true;
    if (below.label_size > 0 && is_like_word(cells[0])) return true;
  }
  std::size_t longest = 0;
  for (const std::string_view symbol : symbols) {
    longest = std::max(longest, character_count(symbol));
  }
  return std::ranges::all_of(cells, [&](std::string_view cell) {
    return character_count(cell) > longest && !looks_like_number(cell) &&
           (longest == 1 || below.label_size > 0);
  });
}

/// The cells of `above` that have a value in `row`. Throws Misfit unless the others are a label.
Row symbols_above(const Row& above, const Row& row, const Quantity& quantity) {
  const ValueRow below(row, quantity);
  for (const std::string_view cell : below.values) {
    if (!quantity.is_value(cell)) throw Misfit(below.values.line, quantity.why_not(cell));
  }
  if (below.label_size > 0 && (below.values.empty() || !below.has_good_label(quantity))) {
    throw Misfit(below.values.line, quantity.why_not(row[below.label_size - 1]));
  }
  // In `Count NaN 9`, the second cell is below a symbol, so it is no part of the label.
  if (below.label_size > 1 && above.size() == row.size() && quantity.is_named_by(row[0]) &&
      names_symbols(above[0]) &&
      !is_label(above.subspan(1, below.label_size - 1), above.without_first(below.label_size),
                below)) {
    throw Misfit(below.values.line, quantity.why_not(row[1]));
  }
  const std::size_t label_size = above.size() - std::min(above.size(), below.values.size());
  const Row symbols = above.without_first(label_size);
  // A label above would otherwise slip in as the first symbol.
  const bool stands_out = above.size() > 2 && is_like_word(above[0]) && !names_space(above[0]) &&
                          above[0] != kEofName &&
                          std::ranges::none_of(above.subspan(1), is_like_word) &&
                          !quantity.is_named_by(below.label);
  const bool is_label_a_symbol =
      label_size == 0 && below.label_size > 0 && (names_symbols(above[0]) || stands_out);
  if (symbols.size() != below.values.size() || is_label_a_symbol ||
      !is_label(above.first(label_size), symbols, below)) {
    const std::size_t count = above.size() - (is_label_a_symbol || names_symbols(above[0]) ? 1 : 0);
    throw Misfit(below.values.line,
                 "this row has " + counted(below.values.size(), quantity.noun()) + ", but line " +
                     std::to_string(above.line) + " has " + counted(count, "symbol"));
  }
  return symbols;
}

void add_band(Rows band, const Quantity& quantity, Listing& listing) {
  const std::size_t chosen = find_named_row(band, quantity).value_or(1);
  const ValueRow below(band[chosen], quantity);
  const Row& above = band[0];
  const Row symbols = symbols_above(above, band[chosen], quantity);
  const std::size_t label_size = above.size() - symbols.size();

  const auto remark_on_label = [&](std::uint64_t line, const std::string& label, bool is_known) {
    if (label.empty() || ((is_known || !listing.entries.empty()) && !has_digit(label))) return;
    listing.remarks.push_back({line, cited(label) + " is taken as the row's label"});
  };
  const std::string label = joined(above.first(label_size));
  // With no label below it, `x` can as well be a symbol that lacks its value.
  remark_on_label(
      above.line, label,
      label_size == 1 && (below.label.empty() ? names_symbols(label) : may_name_symbols(label)));
  remark_on_label(below.values.line, below.label,
                  quantity.is_named_by(below.label) || quantity.may_be_named_by(below.label));
  for (std::size_t i = 1; i < band.size(); ++i) {
    const std::string row = joined(band[i]);
    if (i != chosen) listing.remark_unused(band[i].line, "row", std::array{std::string_view(row)});
  }
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    listing.add_pair({symbols[i], below.values[i], below.values.line}, quantity);
  }
}

/// For two rows of which neither has a label that says what it is.
bool is_unnamed_band(const Row& above, const ValueRow& below, const Quantity& quantity) {
  const std::size_t values_above = quantity.count_values(above);
  if (below.label_size == 1 && below.label.empty()) return values_above == 0;
  if (below.label_size > 0) {
    const bool is_label_known = may_name_symbols(above[0]) && quantity.may_be_named_by(below.label);
    return is_label_known || (values_above == 0 && is_like_word(below.label)) ||
           (values_above == 0 && above.size() > 2 && quantity.may_be_named_by(below.label)) ||
           (names_symbols(above[0]) && above.size() > 2 && is_like_word(below.label)) ||
           // Single characters are no header, whatever has gone wrong below them.
           (above.size() > 3 && values_above == 0 && std::ranges::none_of(above, is_like_word));
  }
  if (above.size() <= 2) {
    return values_above == 0 && !quantity.is_plainly_header(above) &&
           (above.size() == below.values.size() || !quantity.can_be_header(above));
  }
  if (values_above == 0) return true;
  if (!quantity.are_values(below.values)) return false;
  if (values_above < above.size()) return true;
  // A code's symbols can be numbers, but its codewords are mostly bits.
  return quantity.kind == Quantity::Kind::codeword && above.size() == below.values.size() &&
         !std::ranges::all_of(above, is_bits);
}

/// Whether the first row heads columns, whatever the rows below it start with.
bool starts_with_header(Rows rows, const Quantity& quantity) {
  const Row& first = rows[0];
  if (!quantity.can_be_header(first)) return false;
  const auto names = [&](std::string_view cell) { return quantity.is_named_by(cell); };
  const auto may_name = [&](std::string_view cell) { return quantity.may_be_named_by(cell); };
  const auto rest = headings_in(first.subspan(1));
  if (std::ranges::any_of(rest, names) || period_of(first) < first.size()) return true;
  if (first.size() == 2) return names(first[0]);
  // Such as `word n rank`, but not `a b c d e f`.
  const auto is_heading = [&](std::string_view cell) {
    return may_name(cell) || is_like_word(cell);
  };
  return std::ranges::any_of(rest, may_name) && std::ranges::all_of(rest, is_heading) &&
         !(rows.size() == 2 && names(rows[1][0]));
}

}  // namespace

bool has_symbols_above_values(Rows rows, const Quantity& quantity) {
  if (rows.size() < 2 || rows[0].size() < 2) return false;
  const Row& above = rows[0];
  if (starts_with_header(rows, quantity)) return false;

  const Rows band = first_band(rows);
  const std::optional<std::size_t> named = find_named_row(band, quantity);
  const ValueRow below(band[named.value_or(1)], quantity);
  const std::size_t values = quantity.count_values(below.values);
  if (values < 2 || 2 * values <= below.values.size()) return false;
  if (named) return band.size() <= kMaxRowsInBand && (above.size() > 2 || rows.size() == 2);

  // Below a header, every row has values. Here every second row has symbols.
  const bool wraps = rows.size() >= 4 && above.size() > 2 &&
                     (rows[2][0] == above[0] || quantity.count_values(rows[2]) == 0);
  return (rows.size() == 2 || wraps) && is_unnamed_band(above, below, quantity);
}

Listing read_rows(Rows rows, const Quantity& quantity) {
  Listing listing;
  if (rows.size() == 2 && rows[0].size() == 2 && quantity.can_be_header(rows[0])) {
    listing.remarks.push_back({rows[0].line, cited(joined(rows[0])) + " is read as two symbols",
                               "--layout pairs reads it as a header"});
  }
  while (!rows.empty()) {
    if (rows.size() == 1) {
      throw Misfit(rows[0].line,
                   "no row of " + quantity.noun() + "s is below " + cited(joined(rows[0])));
    }
    const Rows band = first_band(rows);
    add_band(band, quantity, listing);
    rows = rows.subspan(band.size());
  }
  return listing;
}

}  // namespace huff::teach
