#include "huffcode/input/weights_file.hpp"

#include <algorithm>

#include "huffcode/codes/names.hpp"
#include "huffcode/input/number.hpp"
#include "huffcode/input/weight_list.hpp"

namespace huff::teach {
namespace {

/// Leaves out a last entry that is called the total, and is.
void remove_total(Listing& listing, Alphabet& alphabet) {
  const std::size_t count = listing.entries.size();
  if (count < 3 || listing.is_own_table || !names_total(listing.entries.back().symbol)) return;
  const Weight total = alphabet.leaves.back().weight;
  // Each share that was rounded can be off by half of its last place.
  const Weight slack = alphabet.unit.decimals > 0 ? std::min<Weight>(count / 2, total / 20) : 0;
  const Weight others = alphabet.total_weight() - total;
  if (std::max(total, others) - std::min(total, others) > slack) return;
  const Entry& entry = listing.entries.back();
  listing.remark_total(entry.line, joined(std::array{entry.symbol, entry.value}));
  listing.entries.pop_back();
  alphabet.leaves.pop_back();
}

/// Looks for signs that valid weights are not what the user meant.
class Doubts {
 public:
  Doubts(Listing& listing, const Alphabet& alphabet)
      : entries_(listing.entries),
        remarks_(listing.remarks),
        alphabet_(alphabet),
        sum_(alphabet.total_weight()) {}

  void raise(char separator) {
    if (entries_.size() < 2) return;
    of_totals();
    of_probabilities();
    of_codewords();
    of_percentages();
    of_thousands();
    of_count();
    of_title();
    of_colons();
    if (separator == kSpaces || separator == ',') of_decimal_commas();
    if (separator == kSpaces || separator == ',') of_torn_thousands();
  }

 private:
  [[nodiscard]] Weight weight(std::size_t i) const { return alphabet_.leaves[i].weight; }

  void of_totals() {
    Weight before = 0;
    for (std::size_t i = 0; i < entries_.size(); before += weight(i++)) {
      const Entry& entry = entries_[i];
      const bool is_last = i + 1 == entries_.size();
      const bool is_half = entries_.size() > 2 && sum_ != 0 && 2 * weight(i) == sum_;
      // Half of all is also what the likeliest symbol of many a textbook source has.
      const bool stands_out =
          is_half && sum_ != alphabet_.unit.one() && (is_last || is_like_word(entry.symbol));
      const bool has_its_place = is_half || (i > 1 && (is_last || weight(i) == before));
      if (!stands_out && !(has_its_place && names_total(entry.symbol))) continue;
      remarks_.push_back({entry.line, "the weight " + cited(entry.value) + " is " +
                                          (is_half ? "" : "kept, since it is not ") +
                                          "the sum of the others; if it is a total, remove it"});
    }
  }

  void of_probabilities() {
    const Weight one = alphabet_.unit.one();
    const auto is_share = [&](const core::Leaf& leaf) { return leaf.weight <= one; };
    if (one == 1 || sum_ == one || sum_ == 0 || !std::ranges::all_of(alphabet_.leaves, is_share)) {
      return;
    }
    remarks_.push_back({0, "the weights look like probabilities, but their sum is " +
                               alphabet_.unit.shown(sum_) + ", not 1"});
  }

  void of_percentages() {
    const auto has_sign = [](const Entry& entry) { return entry.value.ends_with('%'); };
    const auto first = std::ranges::find_if(entries_, has_sign);
    const auto index = static_cast<std::size_t>(first - entries_.begin());
    if (first == entries_.end() || weight(index) > alphabet_.unit.one()) return;
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      if (has_sign(entries_[i]) || weight(i) < alphabet_.unit.one()) continue;
      remarks_.push_back(
          {entries_[i].line,
           cited(entries_[i].value) +
               " has no % sign, unlike other weights, so it is not read as a percentage"});
      return;
    }
  }

  void of_codewords() {
    std::vector<std::string_view> words;
    for (const Entry& entry : entries_) {
      if (!is_bits(entry.value)) return;
      words.push_back(entry.value);
    }
    const auto has_leading_zero = [](std::string_view word) {
      return word.size() > 1 && word[0] == '0';
    };
    if (std::ranges::none_of(words, has_leading_zero)) {
      std::ranges::sort(words);
      const auto clashes = [](std::string_view a, std::string_view b) { return b.starts_with(a); };
      if (words.size() < 3 || words[0] != "0" ||
          std::ranges::adjacent_find(words, clashes) != words.end())
        return;
    }
    remarks_.push_back(
        {0, "the weights look like codewords; to test a code, give it to check --code"});
  }

  void of_thousands() {
    const Entry* first = nullptr;
    for (const Entry& entry : entries_) {
      if (is_whole_number(entry.value)) continue;
      if (!could_group_thousands(entry.value, ".")) return;
      if (first == nullptr) first = &entry;
    }
    if (first == nullptr) return;
    std::string whole(first->value);
    std::erase(whole, '.');
    remarks_.push_back(
        {first->line, cited(first->value) +
                          " is read with a decimal point; if that marks thousands, write " +
                          whole});
  }

  /// `1,000` and `12 050` are a symbol and its weight as well as one number.
  void of_torn_thousands() {
    const auto could_be_torn = [](const Entry& entry) {
      return entry.value.size() == 3 &&
             could_group_thousands(std::string(entry.symbol).append(",").append(entry.value), ",");
    };
    const auto padded =
        std::ranges::find_if(entries_, [](const Entry& entry) { return entry.value[0] == '0'; });
    if (padded == entries_.end() || !std::ranges::all_of(entries_, could_be_torn)) return;
    remarks_.push_back(
        {padded->line, cited(padded->symbol) +
                           " is read as a symbol; if the line is one number, write " +
                           std::string(padded->symbol).append(padded->value)});
  }

  void of_count() {
    const Entry& first = entries_[0];
    if ((first.symbol != "n" && first.symbol != "N") || entries_.size() < 3 ||
        first.line == entries_[1].line || first.value != std::to_string(entries_.size() - 1)) {
      return;
    }
    remarks_.push_back(
        {first.line,
         cited(first.symbol) + " is read as a symbol; if the line counts the rest, remove it"});
  }

  void of_title() {
    const Entry& first = entries_[0];
    if (!is_like_word(first.symbol) || first.line == entries_[1].line) return;
    const auto is_short = [](const Entry& entry) { return !is_like_word(entry.symbol); };
    const bool stands_out = first.symbol.size() > 3 && !names_space(first.symbol) &&
                            is_whole_number(first.value) && entries_.size() > 2 &&
                            std::ranges::all_of(entries_.subspan(1), is_short);
    if (!stands_out && !starts_like_title(first.symbol)) return;
    remarks_.push_back({first.line, cited(first.symbol) + " is read as a symbol of weight " +
                                        std::string(first.value) +
                                        "; if the line is a title, remove it"});
  }

  void of_colons() {
    const auto has_colon = [](const Entry& entry) {
      return (entry.symbol.ends_with(':') || entry.symbol.ends_with("：")) &&
             character_count(entry.symbol) > 1;
    };
    if (2 * static_cast<std::size_t>(std::ranges::count_if(entries_, has_colon)) <
        entries_.size()) {
      return;
    }
    const Entry& first = *std::ranges::find_if(entries_, has_colon);
    remarks_.push_back(
        {first.line, "the colon of " + cited(first.symbol) +
                         " is read as part of the symbol; if it is not, give every symbol one"});
  }

  void of_decimal_commas() {
    const auto found = std::ranges::find_if(entries_, [](const Entry& entry) {
      return entry.value.find(',') < entry.value.size() - 1 && !entry.value.starts_with("0,");
    });
    if (found == entries_.end()) return;
    remarks_.push_back(
        {found->line,
         cited(found->value) +
             " is read with a decimal comma; if it is two cells, put a space after the comma"});
  }

  std::span<const Entry> entries_;
  std::vector<Remark>& remarks_;
  const Alphabet& alphabet_;
  Weight sum_;
};

}  // namespace

Alphabet read_weights(Source& source, const LayoutChoice& choice) {
  Alphabet alphabet;
  read_list(source, Quantity(), choice, [&](Listing& listing, char separator) {
    // Spreadsheets separate by semicolons where the comma is the decimal mark.
    WeightList weights(source, separator == ';' ? WeightList::DecimalComma::likely
                                                : WeightList::DecimalComma::allowed);
    weights.reserve(listing.entries.size());
    for (const Entry& entry : listing.entries) weights.add(entry.value, entry.line);
    alphabet = weights.finish();
    remove_total(listing, alphabet);
    name_symbols(listing.entries, alphabet);
    Doubts(listing, alphabet).raise(separator);
  });
  return alphabet;
}

bool starts_like_weights(const Source& text) {
  if (!has_digit(text.start())) return false;
  try {
    Source start = Source::from_text(text.start(), "start");
    return read_weights(start, {.is_open = false}).size() > 1;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace huff::teach
