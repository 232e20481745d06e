#include "huffcode/input/layout.hpp"

#include <algorithm>

#include "huffcode/codes/alphabet.hpp"
#include "huffcode/input/characters.hpp"
#include "huffcode/input/number.hpp"
#include "text/numbers.hpp"

namespace huff::teach {
namespace {

Listing read_uncounted(Rows rows, const Reading& reading) {
  if (rows.empty()) return {};
  const LayoutChoice& choice = reading.choice;
  if (choice.columns && choice.layout == Layout::rows) {
    std::vector<std::string_view> labels;
    for (const Row& row : rows) labels.push_back(row[0]);
    const auto [symbols, values] = choice.columns->find("row", labels, rows.size(), rows[0].line);
    return read_rows(std::array{rows[symbols], rows[values]}, reading.quantity);
  }
  const bool is_rows = choice.layout ? choice.layout == Layout::rows
                                     : !choice.columns && reading.shape == Grid::Shape::table &&
                                           has_symbols_above_values(rows, reading.quantity);
  return is_rows ? read_rows(rows, reading.quantity) : read_columns(rows, reading);
}

/// The count settles what would otherwise be open, such as whether `5 7` is one symbol or two.
Listing read_counted(Rows rows, Reading reading) {
  const std::uint64_t line = rows[0].line;
  const std::optional<std::size_t> count = text::parse_whole<std::size_t>(rows[0][0]);
  if (!count) throw Misfit(line, "expected the number of symbols, but found " + cited(rows[0][0]));
  std::vector<Row> rest(rows.begin() + (rows[0].size() == 1 ? 1 : 0), rows.end());
  if (rows[0].size() > 1) rest[0] = rest[0].without_first(1);

  const bool is_chosen = reading.choice.layout == Layout::counted;
  if (is_chosen) reading.choice.layout.reset();
  Listing listing = read_uncounted(rest, reading);
  const std::size_t found = listing.entries.size();
  const bool is_named = listing.has_symbols();
  for (const Layout layout : {Layout::weights, Layout::pairs, Layout::rows}) {
    if (reading.choice.layout || reading.choice.columns || listing.entries.size() == count) break;
    try {
      Reading other = reading;
      other.choice.layout = layout;
      listing = read_uncounted(rest, other);
    } catch (const Misfit&) {
      continue;
    }
  }
  const std::string number = std::to_string(*count);
  if (listing.entries.size() != count) {
    std::string cause = std::string(rows[0][0]) +
                        " stands as the number of symbols, but the rest has " +
                        counted(found, "symbol");
    // Programs print the space as itself.
    if (!is_chosen && is_named) {
      cause += "; if it is the " + reading.quantity.noun() + " of a space, write ' ' before it";
    }
    throw Misfit(line, cause, rows.back().line);
  }
  if (!is_chosen) {
    listing.remarks.push_back({line, number + " is taken as the number of symbols",
                               "--layout weights reads it as a " + reading.quantity.noun()});
  }
  return listing;
}

/// The cells may have been made plain, while the user copies a heading as it is written.
std::string heading_key(std::string_view heading) {
  PlainText plain;
  plain.add_line(heading);
  return lower_case_start(plain.text());
}

bool is_distinct_whole_numbers(const Row& row) {
  std::vector<std::string_view> cells(row.begin(), row.end());
  std::ranges::sort(cells);
  return std::ranges::all_of(cells, is_whole_number) &&
         std::ranges::adjacent_find(cells) == cells.end();
}

/// Whether every second number could be a symbol: they run from 0 or 1, or only they are whole.
bool alternates(Rows rows, std::span<const Entry> entries) {
  if (entries.size() < 4 || entries.size() % 2 == 1 || rows.back().size() % 2 == 1) return false;
  std::vector<std::size_t> symbols;
  bool has_whole_value = false;
  for (std::size_t i = 0; i < entries.size(); i += 2) {
    const std::optional<std::size_t> symbol = text::parse_whole<std::size_t>(entries[i].value);
    if (!symbol) return false;
    symbols.push_back(*symbol);
    has_whole_value |= is_whole_number(entries[i + 1].value);
  }
  std::ranges::sort(symbols);
  const bool is_run =
      symbols.size() > 2 && symbols[0] <= 1 && symbols.back() - symbols[0] < symbols.size();
  return std::ranges::adjacent_find(symbols) == symbols.end() && (is_run || !has_whole_value);
}

/// Numbers alone can be laid out in several ways.
void remark_on_other_layouts(Rows rows, const Quantity& quantity, Listing& listing) {
  if (listing.entries.size() < 2) return;
  const std::string noun = quantity.noun();
  const Entry& first = listing.entries[0];
  const bool has_symbols = listing.has_symbols();
  if (!has_symbols && quantity.kind != Quantity::Kind::codeword &&
      text::parse_whole<std::size_t>(first.value) == listing.entries.size() - 1) {
    listing.remarks.push_back({first.line,
                               std::string(first.value) + " is read as a " + noun +
                                   ", but it is also the count of the rest",
                               "--layout counted reads it as that"});
  }
  const Rows last_two = rows.last(std::min<std::size_t>(rows.size(), 2));
  const bool is_two_rows = last_two.size() == 2 && last_two[0].line == first.line &&
                           last_two[0].size() == last_two[1].size();
  if (is_two_rows && last_two[0].size() > 1 && is_distinct_whole_numbers(last_two[0]) &&
      !(has_symbols && std::ranges::any_of(last_two[1], is_whole_number))) {
    listing.remarks.push_back({first.line,
                               has_symbols ? "each row is read as a symbol and its " + noun
                                           : "both rows are read as " + noun + 's',
                               "--layout rows reads the first as their symbols"});
  } else if (!has_symbols && rows.size() > 2 && rows[0].size() == 3 && is_index(rows, 0)) {
    listing.remarks.push_back({first.line, "all three columns are read as " + noun + 's',
                               "--columns 2,3 reads an index, symbols and " + noun + 's'});
  }
  if (!has_symbols && alternates(rows, listing.entries)) {
    listing.remarks.push_back({first.line, "all the numbers are read as " + noun + 's',
                               "--layout pairs reads every second one as a symbol"});
  }
}

}  // namespace

std::pair<std::size_t, std::size_t> ColumnNames::find(const std::string& noun,
                                                      std::span<const std::string_view> headings,
                                                      std::size_t count, std::uint64_t line) const {
  const auto place_of = [&](const std::string& name) {
    const std::optional<std::size_t> number = text::parse_whole<std::size_t>(name);
    if (number && *number >= 1 && *number <= count) return *number - 1;
    const auto headed = std::ranges::find(headings, heading_key(name), heading_key);
    if (headed != headings.end()) return static_cast<std::size_t>(headed - headings.begin());
    const std::string cause = "--columns names " + cited(name) + ", but ";
    if (number) throw Misfit(line, cause + "there are only " + counted(count, noun));
    throw Misfit(line,
                 cause + "no " + noun + " has that heading; give its number" +
                     (noun == "row" ? "" : ", or add --layout rows if it is the label of a row"));
  };
  const std::pair places{place_of(symbol), place_of(value)};
  if (places.first == places.second) {
    throw Misfit(line, "--columns names the same " + noun + " twice", Misfit::kFinal);
  }
  return places;
}

void Listing::add_value(const Entry& entry, const Quantity& quantity) {
  if (!quantity.is_value(entry.value)) {
    // Another syntax would only cut such a number into pieces.
    throw Misfit(entry.line, quantity.why_not(entry.value),
                 has_thousands_marks(entry.value) && !entry.symbol.empty() ? Misfit::kFinal : 0);
  }
  if (entries.size() == kMaxSymbols) throw Misfit(entry.line, too_many_symbols(), Misfit::kFinal);
  entries.push_back({entry.symbol, trimmed(entry.value), entry.line});
}

void Listing::add_pair(const Entry& entry, const Quantity& quantity) {
  if (entry.symbol.empty()) {
    throw Misfit(entry.line, "expected a symbol and a " + quantity.noun() + ", but " +
                                 cited(entry.value) + " has no symbol; write a space as ' '");
  }
  add_value(entry, quantity);
}

void Listing::remark_total(std::uint64_t line, std::string_view row) {
  remarks.push_back({line, cited(row) + " is taken as the total, and left out"});
}

void Listing::remark_unused(std::uint64_t line, std::string_view noun,
                            std::span<const std::string_view> names) {
  constexpr std::size_t kMostNamed = 8;
  if (names.empty()) return;
  std::string text = "the " + std::string(noun) + (names.size() == 1 ? " " : "s ");
  for (std::size_t i = 0; i < std::min(names.size(), kMostNamed); ++i) {
    text.append(i == 0 ? "" : ", ").append(cited(names[i]));
  }
  if (names.size() > kMostNamed) {
    text += " and " + std::to_string(names.size() - kMostNamed) + " more";
  }
  remarks.push_back({line, text + (names.size() == 1 ? " is" : " are") + " not used"});
}

bool is_index(Rows rows, std::size_t column) {
  std::optional<std::size_t> expected;
  for (const Row& row : rows) {
    if (row.size() <= column) return false;
    std::string_view cell = row[column];
    if (cell.ends_with('.') || cell.ends_with(')')) cell.remove_suffix(1);
    const std::optional<std::size_t> number = text::parse_whole<std::size_t>(cell);
    if (!number || (expected ? number != expected : *number > 1)) return false;
    expected = *number + 1;
  }
  return true;
}

std::size_t period_of(const Row& header) {
  constexpr std::size_t kLongestPeriod = 8;
  for (std::size_t period = 2; period <= std::min(header.size() / 2, kLongestPeriod); ++period) {
    if (header.size() % period == 0 &&
        std::ranges::equal(header.subspan(period), header.first(header.size() - period), {},
                           plain_words, plain_words)) {
      return period;
    }
  }
  return header.size();
}

Listing find_layout(Rows rows, const Reading& reading) {
  if (rows.empty()) return {};
  if (reading.choice.layout == Layout::counted) {
    const bool has_header = rows.size() > 1 && reading.quantity.is_plainly_header(rows[0]);
    return read_counted(rows.subspan(has_header ? 1 : 0), reading);
  }
  const bool has_count_line = rows.size() > 1 && rows[0].size() == 1 &&
                              is_whole_number(rows[0][0]) &&
                              (rows[1].size() > 1 || !reading.quantity.is_value(rows[1][0]));
  if (has_count_line && reading.choice.layout != Layout::weights)
    return read_counted(rows, reading);

  Listing listing = read_uncounted(rows, reading);
  if (!reading.choice.layout && !reading.choice.columns && reading.shape == Grid::Shape::table) {
    remark_on_other_layouts(rows, reading.quantity, listing);
  }
  return listing;
}

}  // namespace huff::teach
