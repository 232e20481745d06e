#include "huffcode/input/syntax.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "huffcode/input/characters.hpp"
#include "huffcode/input/commas.hpp"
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
      // A last row with a gap can pass for a header or a whole list, and all the rest for titles.
      const std::size_t least = evidence == Evidence::weak ? 2 : 1;
      if (size > 1 && found_.listing.entries.size() < least) continue;
      for (const Line& line : lines.first(size)) {
        found_.listing.remarks.push_back(
            {line.number, cited(trimmed(line.text)) + " is taken as a title"});
      }
      return std::move(found_);
    }
    throw Misfit(*furthest_);
  }

 private:
  void record(const Misfit& misfit) {
    if (!furthest_ || misfit.reach > furthest_->reach) furthest_ = misfit;
    if (misfit.reach == Misfit::kFinal) throw Misfit(misfit);
  }

  bool fits(std::optional<Grid> grid) {
    if (!grid) return false;
    const std::vector<Row> rows = grid->finish(choice_.columns.has_value());
    try {
      const Reading reading{quantity_, choice_, grid->shape, lines_, grid->separator};
      Listing listing = find_layout(rows, reading);
      if (quantity_.kind == Quantity::Kind::weight && !listing.is_own_table) {
        look_for_torn_numbers(reading, listing);
      }
      if (!listing.is_own_table) listing.remark_unused(0, "key", grid->unused);
      found_ = {std::move(*grid), std::move(listing)};
      return true;
    } catch (const Misfit& misfit) {
      record(misfit);
      return false;
    }
  }

  bool try_syntaxes(Lines lines) {
    lines_ = lines;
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
    return fits(split_loosely(lines));
  }

  Quantity quantity_;
  const LayoutChoice& choice_;
  Lines lines_;  // those being tried
  Found found_;
  std::optional<Misfit> furthest_;
};

}  // namespace

Found find_syntax(Lines lines, const Quantity& quantity, const LayoutChoice& choice) {
  return SyntaxSearch(quantity, choice).run(lines);
}

}  // namespace huff::teach
