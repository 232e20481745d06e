#include "huffcode/input/list.hpp"

#include <algorithm>

#include "huffcode/input/characters.hpp"
#include "huffcode/input/syntax.hpp"

namespace huff::teach {
namespace {

bool is_in_box(Lines lines) {
  return lines.size() > 1 && are_in_one_box(lines.back().text, lines.end()[-2].text);
}

/// As in `a， 5`, where the space alone has cut the line.
bool has_separators_in_symbols(const Listing& listing) {
  return std::ranges::all_of(listing.entries, [](const Entry& entry) {
    const std::string symbol = plain_line(entry.symbol);
    return character_count(entry.symbol) > 1 && !symbol.empty() &&
           is_among(",;:=|>", symbol.back());
  });
}

/// Typeset characters can be symbols, so a list is first read as it is written. They are made plain
/// if that fails, if they draw a box, or if they hide a row or stick to every symbol.
class ListReader {
 public:
  ListReader(Source& source, const Quantity& quantity, LayoutChoice choice, const ListingUser& use)
      : source_(source),
        document_(source),
        quantity_(quantity),
        choice_(std::move(choice)),
        use_(use) {}

  std::vector<Remark> read() {
    const Lines lines = document_.lines();
    Found written;
    try {
      written = read_lines(lines);
    } catch (const InputError&) {
      if (is_hopeless_ && !is_in_box(lines)) throw;
      const auto plain = document_.plain_lines();
      if (!plain) throw;
      return read_lines(*plain).listing.remarks;
    }
    const auto plain =
        may_read_better_plain(written.listing) ? document_.plain_lines() : std::nullopt;
    if (!plain) return std::move(written.listing.remarks);
    const bool takes_plain = is_in_box(lines) || is_better(*plain, written.listing);
    return read_lines(takes_plain ? *plain : lines).listing.remarks;
  }

 private:
  Found read_lines(Lines lines) {
    Found found;
    try {
      found = find_syntax(lines, quantity_, choice_);
      use_(found.listing, found.grid.separator);
    } catch (const Misfit& misfit) {
      is_hopeless_ = misfit.reach == Misfit::kFinal;
      source_.fail(misfit.line, misfit.what());
    } catch (const InputError& error) {
      throw InputError(error.what() + found.way_out);
    }
    return found;
  }

  [[nodiscard]] bool may_read_better_plain(const Listing& written) const {
    // A longer list comes from a program, so its rows are all alike and none can hide.
    constexpr std::size_t kMostTyped = 1000;
    return !written.is_own_table &&
           (written.entries.size() <= kMostTyped || is_in_box(document_.lines()) ||
            has_separators_in_symbols(written));
  }

  bool is_better(Lines plain_lines, const Listing& written) {
    try {
      const Found plain = read_lines(plain_lines);
      return plain.listing.has_symbols() == written.has_symbols() &&
             (plain.listing.entries.size() > written.entries.size() ||
              has_separators_in_symbols(written));
    } catch (const InputError&) {
      return false;
    }
  }

  Source& source_;
  Document document_;
  Quantity quantity_;
  LayoutChoice choice_;
  const ListingUser& use_;
  bool is_hopeless_ = false;  // whether the last misfit was final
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
