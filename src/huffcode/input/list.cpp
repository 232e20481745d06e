#include "huffcode/input/list.hpp"

#include <algorithm>

#include "huffcode/input/syntax.hpp"

namespace huff::teach {
namespace {

/// Whether one typeset separator is in every row, and once for each entry at least.
bool has_typeset_separators(Lines lines, const std::vector<Entry>& entries) {
  const Lines rows(std::ranges::lower_bound(lines, entries[0].line, {}, &Line::number),
                   lines.end());
  const std::string_view separator = typeset_separator(rows[0].text);
  if (separator.empty()) return false;
  std::size_t count = 0;
  for (const Line& row : rows) {
    std::size_t at = row.text.find(separator);
    if (at == std::string_view::npos) return false;
    for (; at != std::string_view::npos; at = row.text.find(separator, at + 1)) ++count;
  }
  return count >= entries.size();
}

/// Typeset characters can be symbols, so a list is first read as it is written. They are made plain
/// if that fails, if it finds more entries, or if they separate the cells of every row.
class ListReader {
 public:
  ListReader(Source& source, const Quantity& quantity, const LayoutChoice& choice,
             const ListingUser& use)
      : source_(source), document_(source), quantity_(quantity), choice_(choice), use_(use) {}

  std::vector<Remark> read() {
    const Lines lines = document_.lines();
    Found written;
    try {
      written = read_lines(lines);
    } catch (const InputError&) {
      const auto plain = document_.plain_lines(plain_text_);
      if (!plain) throw;
      return read_lines(*plain).listing.remarks;
    }
    const Listing& listing = written.listing;
    if (listing.is_own_table || listing.entries.empty()) return listing.remarks;
    const bool is_separated = has_typeset_separators(lines, listing.entries);
    // Without a remark, nothing was left out that could be another entry.
    if (!is_separated && listing.remarks.empty()) return {};
    const auto plain = document_.plain_lines(plain_text_);
    if (!plain) return listing.remarks;
    try {
      const Found found = read_lines(*plain);
      if (found.listing.has_symbols() == listing.has_symbols() &&
          found.listing.entries.size() >= listing.entries.size() + (is_separated ? 0 : 1)) {
        return found.listing.remarks;
      }
    } catch (const InputError&) {
      // The reading as written stands.
    }
    return read_lines(lines).listing.remarks;
  }

 private:
  Found read_lines(Lines lines) {
    try {
      Found found = find_syntax(lines, quantity_, choice_);
      for (Entry& entry : found.listing.entries) {
        entry.symbol = plain_text_.as_written(entry.symbol);
      }
      use_(found.listing, found.grid.separator);
      return found;
    } catch (const Misfit& misfit) {
      const bool has_way_out = choice_.is_open && !choice_.columns;
      source_.fail(misfit.line, std::string(misfit.what()) + (has_way_out ? kWayOut : ""));
    }
  }

  static constexpr const char* kWayOut =
      "; --columns SYMBOL,WEIGHT names the two columns to read in a table";

  Source& source_;
  Document document_;
  PlainText plain_text_;
  Quantity quantity_;
  const LayoutChoice& choice_;
  const ListingUser& use_;
};

}  // namespace

void read_list(Source& source, const Quantity& quantity, const LayoutChoice& choice,
               const ListingUser& use) {
  std::vector<Remark> remarks;
  try {
    remarks = ListReader(source, quantity, choice, use).read();
  } catch (const Cells::TooManyCells& error) {
    source.fail(error.what());
  }
  std::ranges::stable_sort(remarks, {}, &Remark::line);
  for (const Remark& remark : remarks) {
    const bool has_advice = choice.is_open && !remark.other_reading.empty();
    source.note(remark.line, remark.text + (has_advice ? "; " + remark.other_reading : ""));
  }
}

void number_symbols(Alphabet& alphabet) {
  alphabet.kind = SymbolKind::words;
  alphabet.names.reserve(alphabet.size());
  for (std::size_t i = 1; i <= alphabet.size(); ++i) alphabet.names.push_back(std::to_string(i));
}

void name_symbols(std::span<const Entry> entries, Alphabet& alphabet) {
  if (entries.empty() || entries[0].symbol.empty()) return number_symbols(alphabet);
  alphabet.names.reserve(entries.size());
  for (const Entry& entry : entries) alphabet.names.emplace_back(entry.symbol);
  if (const std::optional<Alphabet::Repeat> repeat = alphabet.order_by_name()) {
    const Entry& again = entries[repeat->second];
    throw Misfit(again.line, "the symbol " + cited(again.symbol) + " is on line " +
                                 std::to_string(entries[repeat->first].line) + " already");
  }
  alphabet.set_kind_by_names();
}

}  // namespace huff::teach
