// Each look-up has to wait for the length that the one before it found. So a look-up gives up to
// three symbols, and nothing else is in that chain.
#include "block/plain.hpp"

#include <algorithm>

namespace huff::core {
namespace {

/// By the next `Bits` bits: the whole codes that they start with, up to `Symbols`.
template <unsigned Bits, unsigned Symbols>
class LookupTable {
 public:
  /// Bytes 0 to 2 are the symbols. Byte 3 is `count << 6 | the sum of their lengths`, which is 0
  /// for the start of a longer code.
  using Entry = std::uint32_t;

  /// An entry for several symbols is a first one plus an entry for the bits that it leaves. So the
  /// tables for the last symbol are built first, one for each number of bits that can be left.
  explicit LookupTable(const CanonicalCode& code) {
    const unsigned shortest = code.lengths()[code.symbols()[0]];
    std::array<Entry, (1U << Bits) + kExcess> second;  // the table for b bits starts at 2^b
    std::array<Entry, (1U << (Bits - 1)) + kExcess> third;
    const Entry* later = nullptr;
    for (unsigned place = Symbols - 1; place > 0; --place) {
      Entry* tables = place == 1 ? second.data() : third.data();
      for (unsigned left = 0; left + place * shortest <= Bits; ++left) {
        fill(code, place, left, later, tables + (1U << left));
      }
      later = tables;
    }
    first_long_ = fill(code, 0, Bits, later, entries_.data());
  }

  /// Longer codes start from this index.
  [[nodiscard]] std::size_t first_long() const { return first_long_; }
  [[nodiscard]] const std::uint8_t* entry(std::size_t index) const {
    return reinterpret_cast<const std::uint8_t*>(&entries_[index]);
  }

 private:
  using Four = Entry __attribute__((vector_size(16)));
  static constexpr std::size_t kExcess = 3;

  /// Returns how many entries have a symbol.
  static std::size_t fill(const CanonicalCode& code, unsigned place, unsigned bits,
                          const Entry* later, Entry* table) {
    Entry* next = table;
    for (const std::uint8_t symbol : code.symbols().first(code.rank_end(bits))) {
      const unsigned length = code.lengths()[symbol];
      const Entry own = (1U << 6 | length) << 24 | unsigned{symbol} << 8 * place;
      const std::size_t count = std::size_t{1} << (bits - length);
      // Four at a time, even if fewer are wanted. The next symbol's overwrite the excess.
      for (std::size_t i = 0; i < count; i += kExcess + 1) {
        Four entries{};
        if (later != nullptr) std::memcpy(&entries, later + count + i, sizeof entries);
        entries += own;
        std::memcpy(next + i, &entries, sizeof entries);
      }
      next += count;
    }
    std::fill(next, table + (1U << bits), 0);
    return static_cast<std::size_t>(next - table);
  }

  std::array<Entry, (1U << Bits) + kExcess> entries_;
  std::size_t first_long_;
};

/// Past the table, walks down the canonical tree. At each depth the codes of that length come
/// first, so it is enough to know the node's position within its level, which stays small.
template <unsigned Bits, unsigned Symbols>
std::uint8_t decode_one(const CanonicalCode& code, const LookupTable<Bits, Symbols>& table,
                        BitReader& reader) {
  const auto index = static_cast<std::size_t>(reader.peek() >> (64 - Bits));
  if (index < table.first_long()) {
    const std::uint8_t symbol = *table.entry(index);
    reader.skip(code.lengths()[symbol]);
    return symbol;
  }
  reader.skip(Bits);
  std::size_t position = index - table.first_long();
  for (unsigned length = Bits + 1;; ++length) {
    position = 2 * position + reader.get(1);
    const unsigned leaves = code.count_of_length(length);
    if (position < leaves) return code.symbols()[code.rank_end(length - 1) + position];
    position -= leaves;
  }
}

/// Decodes until a long code, or near the end of the input or the output. Leaves a symbol at least.
template <unsigned Bits, unsigned Symbols>
Bytes decode_short_codes(const LookupTable<Bits, Symbols>& table, BitReader& reader,
                         Bytes symbols) {
  constexpr std::size_t kBatch = BitCache::kBits / Bits;
  // The last look-up stores all four bytes of its entry.
  constexpr std::size_t kBatchRoom = (kBatch - 1) * Symbols + 4;
  BitCache cache(reader);
  std::uint8_t* next = symbols.data();
  std::uint8_t* const end = next + symbols.size();
  // At a long code, the rest of the batch stands still.
  for (unsigned found = 1;
       found != 0 && end - next >= std::ptrdiff_t{kBatchRoom} && cache.refill();) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kBatch; ++i) {
      const std::uint8_t* entry =
          table.entry(static_cast<std::size_t>(cache.peek() >> (64 - Bits)));
      found = entry[3];
      std::memcpy(next, entry, 4);
      cache.skip(found);
      next += found / 64;
    }
  }
  cache.hand_back(reader);
  return {next, end};
}

template <unsigned Bits, unsigned Symbols>
void decode_with(const CanonicalCode& code, BitReader& reader, Bytes symbols) {
  const LookupTable<Bits, Symbols> table(code);
  while (!symbols.empty()) {
    symbols = decode_short_codes(table, reader, symbols);
    take_front(symbols, 1)[0] = decode_one(code, table, reader);
  }
}

}  // namespace

// A table has to earn the time that it takes to fill. The largest has 16 KiB, which leaves half of
// the nearest cache for the data.
void decode_plain(const CanonicalCode& code, BitReader& reader, Bytes symbols) {
  if (symbols.size() >= 6 * kKiB) return decode_with<12, 3>(code, reader, symbols);
  if (symbols.size() >= kKiB) return decode_with<10, 3>(code, reader, symbols);
  if (code.max_length() <= 7) return decode_with<7, 1>(code, reader, symbols);
  decode_with<9, 1>(code, reader, symbols);
}

}  // namespace huff::core
