#include "block/plain.hpp"

#include <algorithm>

#include "kernels/target.hpp"

namespace huff::core {
namespace {

using Codes = std::array<std::uint64_t, kAlphabetSize>;

/// Writes whole batches and returns the rest. A batch of the longest codes must fit the buffer.
template <std::size_t Batch>
ConstBytes put_batches(const Codes& codes, const CodeLengths& lengths, ConstBytes symbols,
                       BitWriter& result) {
  BitWriter writer = result;  // a copy stays in registers, since byte stores cannot alias it
  while (symbols.size() >= Batch) {
    const ConstBytes batch = take_front(symbols, Batch);
    for (std::size_t i = 0; i < Batch; ++i) writer.buffer(codes[batch[i]], lengths[batch[i]]);
    writer.drain();
  }
  result = writer;
  return symbols;
}

/// Decodes codes of up to `bits` bits by looking up the next `bits` bits.
class LookupTable {
 public:
  static constexpr unsigned kMaxBits = 11;

  struct Entry {
    std::uint8_t length;  // 0 for the start of a longer code
    std::uint8_t symbol;
  };

  LookupTable(const CanonicalCode& code, unsigned bits) : shift_(64 - bits) {
    Entry* next = entries_.data();
    for (const std::uint8_t symbol : code.symbols().first(code.rank_end(bits))) {
      const std::uint8_t length = code.lengths()[symbol];
      next = std::fill_n(next, 1U << (bits - length), Entry{length, symbol});
    }
    std::fill(next, entries_.data() + (1U << bits), Entry{0, 0});
  }

  Entry operator[](std::uint64_t coming_bits) const { return entries_[coming_bits >> shift_]; }

 private:
  std::array<Entry, 1U << kMaxBits> entries_;
  unsigned shift_;
};

/// Walks down the canonical tree. At each depth the codes of that length come first, so it is
/// enough to know the node's position within its level, which stays small at any depth.
HUFF_INLINE std::uint8_t walk(const CanonicalCode& code, BitReader& reader) {
  unsigned position = 0;
  std::uint64_t bits = 0;
  for (unsigned length = 1;; ++length, bits <<= 1) {
    if (length % BitReader::kPeekBits == 1) bits = reader.peek();
    reader.skip(1);
    position = 2 * position + static_cast<unsigned>(bits >> 63);
    const unsigned leaves = code.count_of_length(length);
    if (position < leaves) return code.symbols()[code.rank_end(length - 1) + position];
    position -= leaves;
  }
}

/// Decodes up to Count symbols from one peek, and returns how many. A long code ends the batch.
template <std::size_t Count>
HUFF_INLINE std::size_t decode_batch(const CanonicalCode& code, const LookupTable& table,
                                     BitReader& reader, std::uint8_t* symbols) {
  static_assert(Count * LookupTable::kMaxBits <= BitReader::kPeekBits);
  std::uint64_t bits = reader.peek();
#pragma GCC unroll 8
  for (std::size_t i = 0; i < Count; ++i) {
    const LookupTable::Entry entry = table[bits];
    if (entry.length == 0) [[unlikely]] {
      symbols[i] = walk(code, reader);
      return i + 1;
    }
    symbols[i] = entry.symbol;
    bits <<= entry.length;
    reader.skip(entry.length);
  }
  return Count;
}

}  // namespace

void encode_plain(const CanonicalCode& code, ConstBytes symbols, BitWriter& writer) {
  const Codes codes = code.codes();
  const CodeLengths& lengths = code.lengths();
  constexpr unsigned kMaxBits = BitWriter::kMaxBits;
  if (code.max_length() <= kMaxBits / 4) symbols = put_batches<4>(codes, lengths, symbols, writer);
  if (code.max_length() <= kMaxBits / 2) symbols = put_batches<2>(codes, lengths, symbols, writer);
  for (const std::uint8_t symbol : symbols) {
    // What does not fit the buffer is leading ones.
    const unsigned last_bits = std::min<unsigned>(lengths[symbol], kMaxBits);
    const unsigned ones = lengths[symbol] - last_bits;
    writer.put((1ULL << ones) - 1, ones);
    writer.put(codes[symbol] & ((1ULL << last_bits) - 1), last_bits);
  }
}

void decode_plain(const CanonicalCode& code, BitReader& reader, Bytes symbols) {
  // A table much larger than its segment would take longer to fill than to use.
  const LookupTable table(
      code, std::min({LookupTable::kMaxBits, code.max_length(), bits_for(symbols.size()) + 1}));
  constexpr std::size_t kBatch = BitReader::kPeekBits / LookupTable::kMaxBits;
  BitReader local = reader;  // a copy stays in registers
  while (symbols.size() >= kBatch) {
    symbols = symbols.subspan(decode_batch<kBatch>(code, table, local, symbols.data()));
  }
  for (std::uint8_t& symbol : symbols) decode_batch<1>(code, table, local, &symbol);
  reader = local;
}

}  // namespace huff::core
