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

}  // namespace huff::core
