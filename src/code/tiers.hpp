// Tiers let the lanes, which know only codes of up to 8 bits, carry codes of any length.
//
// In a canonical code the long codes are those with the most leading ones. A tier writes the ones
// that all of them share as a single code, the escape, and hands those symbols to the next tier:
//
//   code          tier 0       tier 1
//   0             0
//   110           110
//   11110         111 escape   10
//   111001101     111 escape   001101
//
// Together the tiers write exactly the bits of the whole code.
#pragma once

#include "code/canonical.hpp"

namespace huff::core {

/// A window is 8 bits that start with a code. Each code owns a range of the 256 windows.
inline constexpr unsigned kWindowBits = 8;
inline constexpr unsigned kWindows = 1U << kWindowBits;

class Tier {
 public:
  /// The first tier of a complete code, which must outlive it.
  explicit Tier(const CanonicalCode& code) : Tier(code, 0, 0) {}

  [[nodiscard]] bool has_escape() const { return escape_length_ != 0; }
  /// Needs an escape.
  [[nodiscard]] Tier next() const {
    return {*code_, first_rank_ + direct_count_, stripped_bits_ + escape_length_};
  }

  /// The symbols whose codes end in this tier, in order of their windows.
  [[nodiscard]] std::span<const std::uint8_t> direct_symbols() const {
    return code_->symbols().subspan(first_rank_, direct_count_);
  }
  /// The symbols that this tier hands on.
  [[nodiscard]] std::span<const std::uint8_t> escaped_symbols() const {
    return code_->symbols().subspan(first_rank_ + direct_count_);
  }

  /// Direct codes of `length` bits own the windows from window_end(length - 1) up to this.
  [[nodiscard]] unsigned window_end(unsigned length) const { return window_end_[length]; }
  /// The escape owns the windows from here on.
  [[nodiscard]] unsigned escape_window() const { return window_end_[kWindowBits]; }
  [[nodiscard]] unsigned escape_length() const { return escape_length_; }

  using Table = std::array<std::uint8_t, kWindows>;
  /// By window: the length of the code that owns it.
  [[nodiscard]] Table length_table() const;
  /// By window: the symbol that owns it. Unspecified for the escape's.
  [[nodiscard]] Table symbol_table() const;
  /// By symbol: its first window, which is its code followed by zeros.
  [[nodiscard]] Table window_table() const;

 private:
  Tier(const CanonicalCode& code, unsigned first_rank, unsigned stripped_bits);

  const CanonicalCode* code_;
  unsigned first_rank_;
  unsigned stripped_bits_;  // the leading ones that earlier tiers wrote
  unsigned direct_count_ = 0;
  unsigned escape_length_ = 0;
  std::array<unsigned, kWindowBits + 1> window_end_{};
};

}  // namespace huff::core
