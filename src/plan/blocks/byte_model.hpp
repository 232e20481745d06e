#pragma once

#include <array>

#include "base/bytes.hpp"

namespace huff::core {

/// What each byte would cost in one kind of data, by its position modulo 8. It is rough, and serves
/// to find the very byte at which that kind ends.
class ByteModel {
 public:
  /// For what lies between arrays: headers and padding, which are mostly text and zeros.
  static const ByteModel& of_headers();

  /// Learns from a sample of the bytes from `begin` to `end`, which are at least kLeastToLearn.
  ByteModel(ConstBytes portion, std::size_t begin, std::size_t end);
  static constexpr std::size_t kLeastToLearn = 512;

  /// Costs are in this part of a bit.
  static constexpr int kOneBit = 8;

  /// Of the eight bytes from `at`, a multiple of 8 other than 0.
  [[nodiscard]] int cost_of_word(ConstBytes portion, std::size_t at) const {
    const auto own = std::bit_cast<std::array<std::uint8_t, 8>>(
        load<Word>(&portion[at]) - (load<Word>(&portion[at - 8]) & load<Word>(subtracts_.data())));
    int sum = 0;
    for (std::size_t p = 0; p < 8; ++p) sum += costs_[p][own[p]];
    return sum;
  }
  [[nodiscard]] int cost(ConstBytes portion, std::size_t at) const {
    const std::uint8_t before = at < 8 ? 0 : portion[at - 8];
    return costs_[at % 8][low_byte(portion[at] - (before & subtracts_[at % 8]))];
  }

 private:
  using Word = std::uint8_t __attribute__((vector_size(8)));

  constexpr ByteModel() = default;

  /// By position: all ones if its bytes are cheaper as differences from those 8 before.
  std::array<std::uint8_t, 8> subtracts_{};
  std::array<std::array<std::uint8_t, 256>, 8> costs_{};
};

}  // namespace huff::core
