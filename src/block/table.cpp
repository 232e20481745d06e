#include "block/table.hpp"

#include <algorithm>

#include "base/fail.hpp"
#include "block/plain.hpp"

namespace huff::core {
namespace {

constexpr unsigned kPredictorBits = 2;
/// The values' own code has at most 256 uses, so it is at most 11 bits deep.
constexpr unsigned kValueLengthBits = 4;
constexpr const char* kBadTable = "a code table is invalid";

unsigned zigzag(int value) { return static_cast<unsigned>(value < 0 ? -2 * value - 1 : 2 * value); }
int unzigzag(unsigned value) { return static_cast<int>(value >> 1) ^ -static_cast<int>(value & 1); }

/// The symbols that have a code, in order.
struct UsedSymbols {
  std::array<std::uint8_t, kAlphabetSize> symbols;
  unsigned count = 0;
};

int predict(LengthPredictor predictor, unsigned neighbour, unsigned in_previous_table) {
  if (predictor == LengthPredictor::none) return 0;
  const bool use_table = predictor == LengthPredictor::previous_table && in_previous_table != 0;
  return static_cast<int>(use_table ? in_previous_table : neighbour);
}

/// Writes runs of symbols without and with a code, in turn. Only the first can be empty.
UsedSymbols write_used_symbols(BitWriter& writer, const CodeLengths& lengths) {
  UsedSymbols used;
  unsigned symbol = 0;
  for (bool in_use = false; symbol < kAlphabetSize; in_use = !in_use) {
    const unsigned start = symbol;
    for (; symbol < kAlphabetSize && (lengths[symbol] != 0) == in_use; ++symbol) {
      if (in_use) used.symbols[used.count++] = low_byte(symbol);
    }
    writer.put_gamma(symbol - start + (start == 0 && !in_use ? 1 : 0));
  }
  return used;
}

UsedSymbols read_used_symbols(BitReader& reader) {
  UsedSymbols used;
  unsigned symbol = 0;
  for (bool in_use = false; symbol < kAlphabetSize; in_use = !in_use) {
    const unsigned gamma = reader.get_gamma();
    const unsigned end = symbol + gamma - (symbol == 0 && !in_use ? 1 : 0);
    require_intact(gamma != 0 && end <= kAlphabetSize, kBadTable);
    for (; in_use && symbol < end; ++symbol) used.symbols[used.count++] = low_byte(symbol);
    symbol = end;
  }
  return used;
}

/// Writes each value, all below `range`, in their own Huffman code, which goes first.
void write_values(BitWriter& writer, ConstBytes values, unsigned range) {
  writer.put_gamma(range);
  if (range == 1) return;
  Histogram counts{};
  for (const std::uint8_t value : values) ++counts[value];
  const CanonicalCode code(block_code_lengths(std::span(counts).first(range)));
  for (unsigned value = 0; value < range; ++value) {
    writer.put(code.lengths()[value], kValueLengthBits);
  }
  encode_plain(code, values, writer);
}

void read_values(BitReader& reader, Bytes values) {
  const unsigned range = reader.get_gamma();
  require_intact(range != 0 && range <= kAlphabetSize, kBadTable);
  if (range == 1) {
    std::ranges::fill(values, 0);
    return;
  }
  CodeLengths lengths{};
  for (unsigned value = 0; value < range; ++value) {
    lengths[value] = low_byte(reader.get(kValueLengthBits));
  }
  const CanonicalCode code(lengths);
  require_intact(code.is_complete(), kBadTable);
  decode_plain(code, reader, values);
}

}  // namespace

PackedTable::PackedTable(const CodeLengths& lengths, const CodeLengths& previous,
                         LengthPredictor predictor) {
  BitWriter writer(bytes_);
  const UsedSymbols used = write_used_symbols(writer, lengths);

  std::array<int, kAlphabetSize> differences;
  int least = INT8_MAX;
  int greatest = INT8_MIN;
  unsigned neighbour = 0;
  for (unsigned i = 0; i < used.count; ++i) {
    const std::uint8_t symbol = used.symbols[i];
    differences[i] = lengths[symbol] - predict(predictor, neighbour, previous[symbol]);
    least = std::min(least, differences[i]);
    greatest = std::max(greatest, differences[i]);
    neighbour = lengths[symbol];
  }
  std::array<std::uint8_t, kAlphabetSize> values;
  for (unsigned i = 0; i < used.count; ++i) values[i] = low_byte(differences[i] - least);

  writer.put(static_cast<unsigned>(predictor), kPredictorBits);
  writer.put_gamma(zigzag(least) + 1);
  write_values(writer, Bytes(values).first(used.count),
               static_cast<unsigned>(greatest - least + 1));
  bits_ = writer.bit_count();
}

PackedTable PackedTable::smallest(const CodeLengths& lengths, const CodeLengths& previous) {
  PackedTable best(lengths, previous, LengthPredictor::none);
  for (const LengthPredictor predictor :
       {LengthPredictor::neighbour, LengthPredictor::previous_table}) {
    // Without a previous table, the last two predict the same.
    if (predictor == LengthPredictor::previous_table && previous == CodeLengths{}) continue;
    const PackedTable other(lengths, previous, predictor);
    if (other.bits() < best.bits()) best = other;
  }
  return best;
}

CanonicalCode read_table(BitReader& reader, const CodeLengths& previous) {
  const UsedSymbols used = read_used_symbols(reader);
  const auto predictor = static_cast<LengthPredictor>(reader.get(kPredictorBits));
  const unsigned least_gamma = reader.get_gamma();
  require_intact(predictor <= LengthPredictor::previous_table && least_gamma != 0, kBadTable);
  const int least = unzigzag(least_gamma - 1);
  std::array<std::uint8_t, kAlphabetSize> values;
  read_values(reader, Bytes(values).first(used.count));

  CodeLengths lengths{};
  unsigned length = 0;
  for (unsigned i = 0; i < used.count; ++i) {
    const std::uint8_t symbol = used.symbols[i];
    length =
        static_cast<unsigned>(predict(predictor, length, previous[symbol]) + least + values[i]);
    require_intact(length >= 1 && length <= kMaxCodeLength, kBadTable);
    lengths[symbol] = low_byte(length);
  }
  const CanonicalCode code(lengths);
  require_intact(code.is_complete(), kBadTable);
  return code;
}

}  // namespace huff::core
