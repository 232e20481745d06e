#pragma once

#include "code/lengths.hpp"

namespace huff::core {

/// The format's longest code. No Huffman code comes near it: depth d needs a total count of at
/// least Fibonacci(d + 2), so a block reaches 28 bits and 2^64 bytes reach 91.
inline constexpr unsigned kMaxCodeLength = 96;

/// The code that lengths alone define. Symbols are ranked by length and then by value; the first
/// code is all zeros, and each next one is the previous plus 1, with zeros appended.
///
///   rank    0   1    2    3
///   symbol  e   t    a    b
///   code    0   10   110  111
class CanonicalCode {
 public:
  /// No length may exceed kMaxCodeLength.
  explicit CanonicalCode(const CodeLengths& lengths);

  /// Whether every long enough string of bits starts with exactly one code, as in a Huffman tree.
  /// Only a complete code can be used to encode or decode.
  [[nodiscard]] bool is_complete() const;

  [[nodiscard]] const CodeLengths& lengths() const { return lengths_; }
  [[nodiscard]] unsigned max_length() const { return max_length_; }
  [[nodiscard]] unsigned symbol_count() const { return rank_end_[max_length_]; }
  /// The symbols in rank order.
  [[nodiscard]] std::span<const std::uint8_t> symbols() const {
    return std::span(symbols_).first(symbol_count());
  }
  /// The number of codes of at most `length` bits.
  [[nodiscard]] unsigned rank_end(unsigned length) const {
    return rank_end_[length < max_length_ ? length : max_length_];
  }
  [[nodiscard]] unsigned count_of_length(unsigned length) const {
    return rank_end(length) - rank_end(length - 1);
  }

  /// Each symbol's code, or its last 64 bits. All but the last 8 bits of any code are ones.
  [[nodiscard]] std::array<std::uint64_t, kAlphabetSize> codes() const;

 private:
  CodeLengths lengths_;
  std::array<std::uint8_t, kAlphabetSize> symbols_{};
  std::array<std::uint16_t, kMaxCodeLength + 1> rank_end_{};
  unsigned max_length_ = 0;
};

}  // namespace huff::core
