#include "huffcode/input/list.hpp"

#include <algorithm>
#include <unordered_set>

#include "huffcode/input/number.hpp"
#include "huffcode/input/title.hpp"

namespace huff::teach {
namespace {

struct Found {
  Grid grid;  ///< holds some of the text that the entries view
  Listing listing;
};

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

/// `A 0,25` is A with a quarter, or `A 0` with 25.
bool is_comma_ambiguous(std::string_view line) {
  const Cells cells = split_fields(line, kSpaces);
  const std::vector<std::string_view>& words = cells.list;
  return words.size() == 2 && !words[0].ends_with(',') && !words[0].starts_with('"') &&
         !(looks_like_number(words[0]) && words[0].find(',') != std::string_view::npos) &&
         looks_like_number(words[1]) && words[1].find(',') > 0 &&
         words[1].find(',') != std::string_view::npos;
}

/// Such as `Symbols: a, b, c`, where the first comma would leave `a` in the label.
bool starts_with_label(std::string_view line) {
  const std::string_view label = line.substr(0, line.find(": "));
  return label.size() < line.find_first_of(",;\t") && label.size() < line.size() &&
         (names_symbols(label) || Quantity().is_named_by(label));
}

/// Such as `["a"`: what is left of a literal when it is cut at its commas.
bool is_torn_literal(std::string_view symbol) {
  return symbol.size() > 1 && symbol.find_first_of("[{(") == 0 &&
         symbol.find_first_of("]})") == std::string_view::npos;
}

/// Finds the first syntax in which the lines have a layout.
class SyntaxSearch {
 public:
  SyntaxSearch(const Quantity& quantity, std::optional<Layout> layout)
      : quantity_(quantity), layout_(layout) {}

  /// Throws the Misfit that got furthest.
  Found run(Lines lines) {
    if (lines.empty() || try_syntaxes(lines)) return std::move(found_);
    for (std::size_t size = 1; can_be_title(lines, size); ++size) {
      const Evidence evidence = evidence_of_title(lines, size, quantity_);
      if (evidence == Evidence::none || !try_syntaxes(lines.subspan(size))) continue;
      // Words above bare numbers may be their symbols, with one too many or too few.
      if (evidence == Evidence::weak && !found_.listing.has_symbols()) continue;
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
    try {
      Listing listing = find_layout(grid->finish(), {quantity_, grid->shape, layout_});
      if (!listing.is_own_table) listing.remark_unused(0, "key", grid->unused);
      found_ = {std::move(*grid), std::move(listing)};
      return true;
    } catch (const Misfit& misfit) {
      record(misfit);
      return false;
    }
  }

  bool try_syntaxes(Lines lines) {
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
    const bool could_be_tally = tally.has_value() && !layout_;
    if (tally && (layout_ ? layout_ == Layout::reversed : is_plainly_tally(*tally))) {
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
                                          Layout::reversed, "reads the output of uniq -c"});
      }
      return true;
    }
    // The first line can be a count, or start with an empty cell.
    const std::string_view second = lines[std::min<std::size_t>(1, lines.size() - 1)].text;
    for (const char separator : {'\t', ';', ',', kBar}) {
      if (separator == likely || second.find(separator) == std::string_view::npos) continue;
      if (fits(split_delimited(lines, separator))) return true;
    }
    const auto has_loose_parts = [](const Line& line) {
      return line.text.find_first_of(",;%(") != std::string_view::npos;
    };
    return (likely != kSpaces || std::ranges::any_of(lines, has_loose_parts)) &&
           fits(split_loosely(lines));
  }

  Quantity quantity_;
  std::optional<Layout> layout_;
  Found found_;
  std::optional<Misfit> furthest_;
};

class ListReader {
 public:
  ListReader(Source& source, const Quantity& quantity, const LayoutChoice& choice,
             const ListingUser& use)
      : source_(source), document_(source), quantity_(quantity), choice_(choice), use_(use) {}

  void read() {
    std::vector<Remark> remarks;
    try {
      remarks = read_as(choice_.layout);
    } catch (const InputError& error) {
      throw InputError(error.what() + advice());
    }
    std::ranges::stable_sort(remarks, {}, &Remark::line);
    bool has_tried_another = false;
    for (Remark& remark : remarks) {
      if (remark.other_layout && choice_.is_open && remark.other_layout != choice_.layout) {
        has_tried_another |= is_short();
        if (!is_short() || try_as(*remark.other_layout)) {
          remark.text += "; " + flag(*remark.other_layout) + ' ' + remark.other_reading;
        }
      }
      source_.note(remark.line, remark.text);
    }
    if (has_tried_another) read_as(choice_.layout);
  }

 private:
  static std::string flag(Layout layout) { return "--layout " + std::string(layout_name(layout)); }

  /// Whether it can be read again and again in no time.
  [[nodiscard]] bool is_short() const { return document_.size() <= std::size_t{64} << 10; }

  std::vector<Remark> read_as(std::optional<Layout> layout) {
    try {
      Found found = SyntaxSearch(quantity_, layout).run(document_.lines());
      use_(found.listing, found.grid.separator);
      return std::move(found.listing.remarks);
    } catch (const Misfit& misfit) {
      source_.fail(misfit.line, misfit.what());
    } catch (const Cells::TooManyCells& error) {
      source_.fail(error.what());
    }
  }

  /// The remarks on that reading, if there is one.
  std::optional<std::vector<Remark>> try_as(Layout layout) {
    try {
      return read_as(layout);
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  std::string advice() {
    if (!choice_.is_open || !is_short()) return {};
    std::string flags;
    for (const auto& [name, layout] : kLayouts) {
      if (layout == choice_.layout) continue;
      // A reading that itself leaves cells out, or raises doubts, is bad advice.
      const auto remarks = try_as(layout);
      if (remarks && remarks->empty()) flags += (flags.empty() ? "" : " or ") + flag(layout);
    }
    return flags.empty() ? "" : "; the input can be read with " + flags;
  }

  Source& source_;
  Document document_;
  Quantity quantity_;
  LayoutChoice choice_;
  const ListingUser& use_;
};

}  // namespace

void read_list(Source& source, const Quantity& quantity, const LayoutChoice& choice,
               const ListingUser& use) {
  ListReader(source, quantity, choice, use).read();
}

void number_symbols(Alphabet& alphabet) {
  alphabet.kind = SymbolKind::words;
  alphabet.names.reserve(alphabet.size());
  for (std::size_t i = 1; i <= alphabet.size(); ++i) alphabet.names.push_back(std::to_string(i));
}

void name_symbols(std::span<const Entry> entries, Alphabet& alphabet, const Source& source) {
  if (entries.empty() || entries[0].symbol.empty()) return number_symbols(alphabet);
  alphabet.names.reserve(entries.size());
  for (const Entry& entry : entries) alphabet.names.emplace_back(entry.symbol);
  if (const std::optional<Alphabet::Repeat> repeat = alphabet.order_by_name()) {
    const Entry& again = entries[repeat->second];
    source.fail(again.line, "the symbol " + cited(again.symbol) + " is on line " +
                                std::to_string(entries[repeat->first].line) + " already");
  }
  alphabet.set_kind_by_names();
}

}  // namespace huff::teach
