#include "huffcode/input/commas.hpp"

#include "huffcode/input/number.hpp"

namespace huff::teach {
namespace {

bool has_decimal_comma(std::string_view word) {
  return !word.starts_with(',') && has_any(word, ",") && looks_like_number(word);
}

/// In `0,5, 0,25`, only the commas before a space separate. `0,1, 2, 3` is more likely a list with
/// a space too few. Returns whether the line has both kinds of comma.
bool check_spacing(const Line& line, Listing& listing) {
  if (line.text.find(", ") == std::string_view::npos) return false;
  std::string_view torn;
  std::size_t shares = 0;
  bool has_whole = false;
  for (std::string_view rest = trimmed(line.text); !rest.empty(); skip_space(rest)) {
    std::string_view word = take_word(rest);
    const std::size_t start = word.find_last_of("[{(=") + 1;
    if (start > 0 && has_any(word, "]})")) continue;  // as in `[(0,5), (1,9)]`
    word = word.substr(start, word.find_last_not_of(",;]})") + 1 - start);
    has_whole |= is_whole_number(word);
    if (!has_any(word, ",") || word.starts_with('"')) continue;
    if (!has_decimal_comma(word)) return false;  // as in `a,5, 7,8`, where every comma separates
    if (word.starts_with("0,")) ++shares;
    if (torn.empty() || word.starts_with("0,")) torn = word;
  }
  if (torn.empty()) return false;
  if (!has_whole || shares > (listing.has_symbols() ? 0U : 1U)) {
    throw Misfit(
        line.number,
        cited(torn) + " is ambiguous; use a decimal point, or put a space after the comma");
  }
  listing.remarks.push_back(
      {line.number, cited(torn) + " is read as two cells; if it is one number, use a point"});
  return true;
}

/// Such as `a=0` or `1. e 17`, but not a time such as `12:30`.
bool ends_in_whole_part(const Entry& entry) {
  const std::string_view start =
      entry.symbol.substr(0, entry.symbol.find_last_not_of("0123456789") + 1);
  const std::string_view whole = entry.symbol.substr(start.size());
  const bool has_mark = start.ends_with("：") || start.ends_with("→") ||
                        (!start.empty() && is_among(":=> ", start.back()));
  return has_mark && !whole.empty() &&
         (whole == "0" || start.ends_with('=') || !plain_words(start).empty());
}

/// Whether all weights can be the halves of decimals, as in `a=0,75` or `0,5,0,25,0,25`.
bool are_all_halves(const Listing& listing) {
  const std::vector<Entry>& entries = listing.entries;
  if (listing.has_symbols()) return std::ranges::all_of(entries, ends_in_whole_part);
  for (std::size_t i = 0; i + 1 < entries.size(); i += 2) {
    if (entries[i].value != "0" || !is_whole_number(entries[i + 1].value)) return false;
  }
  return entries.size() % 2 == 0;
}

}  // namespace

bool is_comma_ambiguous(std::string_view line) {
  const Cells cells = split_fields(line, kSpaces);
  const std::vector<std::string_view>& words = cells.list;
  return words.size() == 2 && !words[0].ends_with(',') && !words[0].starts_with('"') &&
         !has_decimal_comma(words[0]) && has_decimal_comma(words[1]);
}

void look_for_torn_numbers(const Reading& reading, Listing& listing) {
  if (listing.entries.empty()) return;
  const Entry& first = listing.entries[0];
  // `0,5, 1,9` can be two pairs, but a table with named columns has one pair on a line.
  if (reading.separator == ',' && (reading.choice.columns || !is_whole_number(first.symbol))) {
    for (const Line& line : reading.lines) {
      if (check_spacing(line, listing)) return;
    }
  }
  if (listing.entries.size() < 2 || !are_all_halves(listing)) return;
  const std::string left(listing.has_symbols() ? first.symbol : first.value);
  if (reading.text_at(first.line).find(left + ',') == std::string_view::npos) return;
  listing.remarks.push_back(
      {first.line, cited(left) + " is read as a " + (listing.has_symbols() ? "symbol" : "weight") +
                       "; if the comma after it is a decimal mark, use a point"});
}

}  // namespace huff::teach
