#include "huffcode/input/syntax.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "huffcode/input/characters.hpp"
#include "huffcode/input/number.hpp"
#include "huffcode/input/title.hpp"
#include "huffcode/input/tokens.hpp"

namespace huff::teach {
namespace {

/// Whether lines that are spaced as `uniq -c` does cannot also be pairs in a right-aligned column.
bool is_plainly_tally(const Grid& grid) {
  std::unordered_set<std::string_view> counts;
  const std::vector<std::string_view>& cells = grid.cells.list;
  if (cells.size() > 2 && cells[1] == cells[3]) return false;
  for (std::size_t i = 0; i < cells.size(); i += 2) {
    const std::string_view symbol = cells[i + 1];
    if (!symbol.empty() && !has_digit(symbol)) return true;
    if (looks_like_number(symbol) && !counts.insert(cells[i]).second) return true;
  }
  return false;
}

bool has_decimal_comma(std::string_view word) {
  return !word.starts_with(',') && has_any(word, ",") && looks_like_number(word);
}

/// `A 0,25` is A with a quarter, or `A 0` with 25.
bool is_comma_ambiguous(std::string_view line) {
  const Cells cells = split_fields(line, kSpaces);
  const std::vector<std::string_view>& words = cells.list;
  return words.size() == 2 && !words[0].ends_with(',') && !words[0].starts_with('"') &&
         !has_decimal_comma(words[0]) && has_decimal_comma(words[1]);
}

/// Such as `Symbols: a, b, c`, where the first comma would leave `a` in the label.
bool starts_with_label(std::string_view line) {
  const std::string_view label = line.substr(0, line.find(": "));
  return label.size() < line.find_first_of(",;\t") && label.size() < line.size() &&
         (names_symbols(label) || Quantity().is_named_by(label));
}

/// Such as `["a"`: what is left of a literal when it is cut at its commas.
bool is_torn_literal(std::string_view symbol) {
  return symbol.size() > 1 && is_among(kOpenings, symbol[0]) && !has_any(symbol, kClosings);
}

/// In `0,5, 0,25`, only the commas before a space separate. Cutting at all of them tears numbers,
/// which is an error if it is plain, and otherwise gets a remark. Throws Misfit.
void look_for_torn_numbers(Lines lines, const LayoutChoice& choice, Listing& listing) {
  // `0,5, 1,9` can be two pairs, but a table with named columns has one pair on a line.
  if (!choice.columns && listing.has_symbols() && is_whole_number(listing.entries[0].symbol))
    return;
  const auto starts_fraction = [](char c, char next) {
    return c == ',' && next >= '0' && next <= '9';
  };
  for (const Line& line : lines) {
    if (line.text.find(", ") == std::string_view::npos ||
        std::ranges::adjacent_find(line.text, starts_fraction) == line.text.end()) {
      continue;
    }
    std::string_view torn;
    bool has_whole = false;
    for (std::string_view rest = trimmed(line.text); !rest.empty(); skip_space(rest)) {
      std::string_view word = take_word(rest);
      const std::size_t start = word.find_last_of("[{(=") + 1;
      if (start > 0 && has_any(word, kClosings)) continue;
      word = word.substr(start, word.find_last_not_of(",;]})") + 1 - start);
      has_whole |= is_whole_number(word);
      if (!has_decimal_comma(word)) continue;
      if (torn.empty() || word.starts_with("0,")) torn = word;
    }
    if (torn.empty()) continue;
    if (!has_whole || torn.starts_with("0,")) {
      throw Misfit(
          line.number,
          cited(torn) + " is ambiguous; use a decimal point, or put a space after the comma");
    }
    return listing.remarks.push_back(
        {line.number, cited(torn) + " is read as two cells; if it is one number, use a point"});
  }
}

/// `a=0,25` and `1. e 17,4` are a symbol, a comma and a weight as well as pairs.
void remark_on_torn_pairs(Lines lines, Listing& listing) {
  const auto is_torn = [](const Entry& entry) {
    const std::string plain = plain_line(entry.symbol);
    const std::string_view symbol = plain;
    const std::size_t mark = symbol.find_last_of(":=> ");
    if (mark == std::string_view::npos) return false;
    const std::string_view whole = trimmed(symbol.substr(mark + 1));
    // Otherwise it is a time, such as 12:30.
    return is_whole_number(whole) &&
           (symbol[mark] == '=' || whole == "0" || !plain_words(symbol.substr(0, mark)).empty());
  };
  if (listing.entries.size() < 2 || !std::ranges::all_of(listing.entries, is_torn)) return;
  const Entry& first = listing.entries[0];
  const std::string_view line =
      std::ranges::lower_bound(lines, first.line, {}, &Line::number)->text;
  if (line.find(std::string(first.symbol).append(",").append(first.value)) ==
      std::string_view::npos)
    return;
  listing.remarks.push_back(
      {first.line,
       cited(first.symbol) +
           " is read as a symbol; if the comma after it is a decimal mark, use a point"});
}

/// Whether the rows start like a table in which `--columns` could choose another pair of columns.
bool offers_other_columns(Rows rows, const Quantity& quantity) {
  constexpr std::size_t kMostRowsSearched = 100;
  for (std::size_t i = 1; i < std::min(rows.size(), kMostRowsSearched); ++i) {
    const Row& row = rows[i];
    if (row.size() < 2 || (row.size() != rows[0].size() && row.size() != rows[i - 1].size()))
      continue;
    if (row.size() == 2 ? quantity.is_value(row[0]) : quantity.count_values(row) > 0) return true;
  }
  return false;
}

class SyntaxSearch {
 public:
  SyntaxSearch(const Quantity& quantity, const LayoutChoice& choice)
      : quantity_(quantity), choice_(choice) {}

  Found run(Lines lines) {
    if (lines.empty() || try_syntaxes(lines)) return std::move(found_);
    for (std::size_t size = 1; can_be_title(lines, size); ++size) {
      const Evidence evidence = evidence_of_title(lines, size, quantity_);
      if (evidence == Evidence::none || !try_syntaxes(lines.subspan(size))) continue;
      // Words above bare numbers may be their symbols, with one too many or too few.
      if (evidence == Evidence::weak && !found_.listing.has_symbols()) continue;
      // A last row that lacks its value can pass for a header, and all the rest for titles.
      if (size > 1 && found_.listing.entries.empty()) continue;
      for (const Line& line : lines.first(size)) {
        found_.listing.remarks.push_back(
            {line.number, cited(trimmed(line.text)) + " is taken as a title"});
      }
      return std::move(found_);
    }
    throw Misfit(furthest_->line, furthest_->what() + way_out_, furthest_->reach);
  }

 private:
  void record(const Misfit& misfit) {
    if (!furthest_ || misfit.reach > furthest_->reach) furthest_ = misfit;
    if (misfit.reach == Misfit::kFinal) throw Misfit(misfit);
  }

  [[nodiscard]] std::string way_out_of(Rows rows) const {
    if (!choice_.is_open || choice_.columns || !offers_other_columns(rows, quantity_)) return {};
    return "; --columns SYMBOL,WEIGHT names the two columns to read, by number or by heading";
  }

  bool fits(std::optional<Grid> grid) {
    if (!grid) return false;
    const std::vector<Row> rows = grid->finish(choice_.columns.has_value());
    // The later syntaxes are looser, and make columns of marks or of the halves of a number.
    if (std::exchange(is_first_syntax_, false) && way_out_.empty()) way_out_ = way_out_of(rows);
    try {
      const Reading reading{quantity_, choice_, grid->shape, lines_, grid->separator == kSpaces};
      Listing listing = find_layout(rows, reading);
      if (quantity_.kind == Quantity::Kind::weight && !listing.is_own_table) {
        if (grid->separator == ',') look_for_torn_numbers(lines_, choice_, listing);
        remark_on_torn_pairs(lines_, listing);
      }
      if (!listing.is_own_table) listing.remark_unused(0, "key", grid->unused);
      found_ = {std::move(*grid), std::move(listing), way_out_of(rows)};
      return true;
    } catch (const Misfit& misfit) {
      record(misfit);
      return false;
    }
  }

  bool try_syntaxes(Lines lines) {
    lines_ = lines;
    is_first_syntax_ = true;
    std::optional<Grid> own = choice_.columns ? std::nullopt : split_own_output(lines);
    if (own) return fits(std::move(own));
    try {
      std::optional<Grid> literal = split_literal(lines);
      if (!literal) return try_lines(lines);
      return fits(std::move(literal));
    } catch (const Misfit& broken) {
      // Brackets can also be symbols.
      record(broken);
      if (!try_lines(lines)) return false;
      const std::vector<Entry>& entries = found_.listing.entries;
      if (entries.empty()) return false;
      return !is_torn_literal(entries[0].symbol) ||
             (found_.grid.shape == Grid::Shape::table && entries.size() <= lines.size());
    }
  }

  /// The strictest syntaxes come first, since the others would take their marks for text.
  bool try_lines(Lines lines) {
    std::optional<Grid> tally = split_tally(lines);
    const bool could_be_tally = tally.has_value() && !choice_.layout && !choice_.columns;
    if (tally && (choice_.layout ? choice_.layout == Layout::reversed : is_plainly_tally(*tally))) {
      return fits(std::move(tally));
    }
    const std::string_view first = trimmed(lines[0].text);
    const bool has_bars = (first.size() > 2 && first.starts_with(kBar) && first.ends_with(kBar)) ||
                          first.find(" | ") != std::string_view::npos;
    if (has_bars && fits(split_delimited(lines, kBar))) return true;
    if (fits(split_marked_pairs(lines))) return true;

    return try_separators(lines, could_be_tally);
  }

  bool try_separators(Lines lines, bool could_be_tally) {
    const std::string_view first = trimmed(lines[0].text);
    const char likely = likely_separator(lines);
    if (likely != kSpaces && starts_with_label(first) && fits(split_loosely(lines))) return true;
    if (likely == ',' && quantity_.kind == Quantity::Kind::weight && is_comma_ambiguous(first)) {
      record({lines[0].number,
              cited(first) + " is ambiguous; use a decimal point, or put the symbol in quotes"});
      return false;
    }
    if (fits(split_delimited(lines, likely))) {
      if (could_be_tally && found_.listing.has_symbols() &&
          is_whole_number(found_.listing.entries[0].symbol)) {
        found_.listing.remarks.push_back({0, "the first column is read as the symbols",
                                          "--layout reversed reads the output of uniq -c"});
      }
      return true;
    }
    // The first line can be a count, or start with an empty cell.
    const std::string_view second = lines[std::min<std::size_t>(1, lines.size() - 1)].text;
    for (const char separator : {'\t', ';', ',', kBar}) {
      if (separator == likely || second.find(separator) == std::string_view::npos) continue;
      if (fits(split_delimited(lines, separator))) return true;
    }
    const auto has_loose_parts = [](const Line& line) { return has_any(line.text, ",;%("); };
    return (likely != kSpaces || std::ranges::any_of(lines, has_loose_parts)) &&
           fits(split_loosely(lines));
  }

  Quantity quantity_;
  const LayoutChoice& choice_;
  Lines lines_;  // those being tried
  bool is_first_syntax_ = true;
  std::string way_out_;  // the end of the error, if no syntax fits
  Found found_;
  std::optional<Misfit> furthest_;
};

}  // namespace

Found find_syntax(Lines lines, const Quantity& quantity, const LayoutChoice& choice) {
  return SyntaxSearch(quantity, choice).run(lines);
}

}  // namespace huff::teach
