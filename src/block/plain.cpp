#include "block/plain.hpp"

#include <algorithm>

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
std::uint8_t walk(const CanonicalCode& code, BitReader& reader) {
  unsigned position = 0;
  for (unsigned length = 1;; ++length) {
    position = 2 * position + reader.get(1);
    const unsigned leaves = code.count_of_length(length);
    if (position < leaves) return code.symbols()[code.rank_end(length - 1) + position];
    position -= leaves;
  }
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
  constexpr std::size_t kPerPeek = BitReader::kPeekBits / LookupTable::kMaxBits;
  BitReader local = reader;
  while (!symbols.empty()) {
    const std::size_t batch = std::min(kPerPeek, symbols.size());
    std::uint64_t bits = local.peek();
    std::size_t done = 0;
    for (; done < batch; ++done) {
      const LookupTable::Entry entry = table[bits];
      if (entry.length == 0) [[unlikely]] {
        break;
      }
      symbols[done] = entry.symbol;
      bits <<= entry.length;
      local.skip(entry.length);
    }
    if (done < batch) symbols[done++] = walk(code, local);
    symbols = symbols.subspan(done);
  }
  reader = local;
}

}  // namespace huff::core
