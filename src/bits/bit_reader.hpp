#pragma once

#include "base/bytes.hpp"

namespace huff::core {

/// Reads bits, most significant first. Past the end it gives zeros, so that a loop can run without
/// checks and compare position() with the end afterwards.
class BitReader {
 public:
  /// What peek() guarantees: an 8-byte load, less up to 7 bits already used.
  static constexpr unsigned kPeekBits = 57;

  explicit BitReader(ConstBytes input) : input_(input) {}

  /// The coming bits, with the next one at the top.
  [[nodiscard]] std::uint64_t peek() const {
    const std::size_t byte = position_ / 8;
    std::uint64_t word = 0;
    if (byte + 8 <= input_.size()) [[likely]] {
      word = load<std::uint64_t>(input_.data() + byte);
    } else {
      for (std::size_t i = input_.size(); i > byte; --i) word = word << 8 | input_[i - 1];
    }
    return __builtin_bswap64(word) << position_ % 8;
  }

  void skip(std::size_t count) { position_ += count; }

  /// Reads 0 to 32 bits.
  unsigned get(unsigned count) {
    const std::uint64_t value = peek() >> 1 >> (63 - count);
    skip(count);
    return static_cast<unsigned>(value);
  }

  /// Reads a gamma code. Returns 0, which has none, if it is for a number of more than 16 bits.
  unsigned get_gamma() {
    const auto zeros = static_cast<unsigned>(std::countl_zero(peek()));
    return zeros < 16 ? get(2 * zeros + 1) : 0;
  }

  [[nodiscard]] std::size_t position() const { return position_; }

 private:
  friend class BitCache;
  ConstBytes input_;
  std::size_t position_ = 0;
};

/// A reader's coming bits in a register, for a loop that cannot wait for a load at each step. Where
/// a refill loads from is known one refill ahead.
class BitCache {
 public:
  /// What a refill guarantees.
  static constexpr unsigned kBits = 56;

  explicit BitCache(const BitReader& reader)
      : input_(reader.input_),
        next_(reader.position_ / 8 + 1),
        bits_(reader.peek()),
        count_(8 - reader.position_ % 8) {}

  /// Returns false, and does nothing, near the input's end.
  bool refill() {
    if (next_ + 8 > input_.size()) return false;
    count_ %= 64;
    // Bits past the count are loaded again, into the same places.
    bits_ |= __builtin_bswap64(load<std::uint64_t>(input_.data() + next_)) >> count_;
    next_ += (63 - count_) / 8;
    count_ |= kBits;
    return true;
  }

  [[nodiscard]] std::uint64_t peek() const { return bits_; }
  /// Skips `count` modulo 64, as a CPU shifts. Masking it first would lengthen the caller's chain.
  void skip(unsigned count) {
    bits_ <<= count % 64;
    count_ -= count;
  }

  /// Moves the reader past what was skipped.
  void hand_back(BitReader& reader) const { reader.position_ = 8 * next_ - count_ % 64; }

 private:
  ConstBytes input_;
  std::size_t next_;  // the first byte that is not counted
  std::uint64_t bits_;
  std::size_t count_;  // modulo 64
};

}  // namespace huff::core
