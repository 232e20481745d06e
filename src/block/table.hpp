// A code table as it is written: which symbols have a code, and their lengths, themselves
// Huffman-coded. docs/format.md has the layout.
#pragma once

#include "bits/bit_reader.hpp"
#include "bits/bit_writer.hpp"
#include "code/canonical.hpp"

namespace huff::core {

/// What each length is written as a difference from.
enum class LengthPredictor {
  none,
  neighbour,       ///< the previous symbol that has a code: suits smooth distributions
  previous_table,  ///< the same symbol in the block's previous table: suits drifting data
};

class PackedTable {
 public:
  /// `previous` is all zeros for a block's first table.
  PackedTable(const CodeLengths& lengths, const CodeLengths& previous, LengthPredictor predictor);

  /// Tries every predictor.
  static PackedTable smallest(const CodeLengths& lengths, const CodeLengths& previous);

  [[nodiscard]] std::size_t bits() const { return bits_; }
  void write(BitWriter& writer) const { writer.put_bits(bytes_, bits_); }

 private:
  // At most 3 bits a symbol for the runs, 8 a symbol for the values, and 4 for each of 191 values.
  std::array<std::uint8_t, 512> bytes_;
  std::size_t bits_;
};

/// Reads a complete code, or fails.
CanonicalCode read_table(BitReader& reader, const CodeLengths& previous);

}  // namespace huff::core
