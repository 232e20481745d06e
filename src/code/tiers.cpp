#include "code/tiers.hpp"

#include <algorithm>

#include "base/bytes.hpp"

namespace huff::core {
namespace {

/// Fills a table from left to right with whole 16-byte stores. Each fill overwrites the excess of
/// the one before, which is much faster than calls to memset with exact, small sizes.
class TableFiller {
 public:
  void fill(unsigned begin, unsigned end, std::uint8_t value) {
    const std::uint64_t word = value * 0x0101010101010101ULL;
    for (; begin < end; begin += kStore) store(&bytes_[begin], std::array{word, word});
  }

  [[nodiscard]] Tier::Table table() const { return load<Tier::Table>(bytes_.data()); }

 private:
  static constexpr unsigned kStore = 16;
  std::array<std::uint8_t, kWindows + kStore> bytes_;
};

}  // namespace

Tier::Tier(const CanonicalCode& code, unsigned first_rank, unsigned stripped_bits)
    : code_(&code), first_rank_(first_rank), stripped_bits_(stripped_bits) {
  unsigned rank = first_rank;
  for (unsigned length = 1; length <= kWindowBits; ++length) {
    const unsigned end = std::max(rank, code.rank_end(stripped_bits + length));
    window_end_[length] = window_end_[length - 1] + ((end - rank) << (kWindowBits - length));
    rank = end;
  }

  // The first long code starts where the short ones end, and has the fewest leading ones. It has
  // at least one: 256 codes of 9 bits or more fill at most half of the windows.
  unsigned escape = kWindows;
  if (const unsigned first_long = window_end_[kWindowBits]; first_long < kWindows) {
    escape_length_ = static_cast<unsigned>(std::countl_one(low_byte(first_long)));
    escape = kWindows - (kWindows >> escape_length_);
  }
  for (unsigned length = 1; length <= kWindowBits; ++length) {
    window_end_[length] = std::min(window_end_[length], escape);
    direct_count_ += (window_end_[length] - window_end_[length - 1]) >> (kWindowBits - length);
  }
}

Tier::Table Tier::length_table() const {
  TableFiller filler;
  for (unsigned length = 1; length <= kWindowBits; ++length) {
    filler.fill(window_end_[length - 1], window_end_[length], low_byte(length));
  }
  filler.fill(escape_window(), kWindows, low_byte(escape_length_));
  return filler.table();
}

Tier::Table Tier::symbol_table() const {
  TableFiller filler;
  const std::uint8_t* symbol = direct_symbols().data();
  unsigned window = 0;
  for (unsigned length = 1; length <= kWindowBits; ++length) {
    const unsigned step = kWindows >> length;
    for (; window < window_end_[length]; window += step) {
      filler.fill(window, window + step, *symbol++);
    }
  }
  filler.fill(window, kWindows, 0);
  return filler.table();
}

Tier::Table Tier::window_table() const {
  Table table;
  table.fill(low_byte(escape_window()));
  const std::uint8_t* symbol = direct_symbols().data();
  unsigned window = 0;
  for (unsigned length = 1; length <= kWindowBits; ++length) {
    for (const unsigned end = window_end_[length]; window < end; window += kWindows >> length) {
      table[*symbol++] = low_byte(window);
    }
  }
  return table;
}

}  // namespace huff::core
