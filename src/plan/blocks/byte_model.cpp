#include "plan/blocks/byte_model.hpp"

#include <algorithm>

#include "kernels/survey.hpp"
#include "plan/even_places.hpp"

namespace huff::core {

const ByteModel& ByteModel::of_headers() {
  static constexpr ByteModel kHeaders = [] {
    ByteModel model;
    for (auto& costs : model.costs_) {
      for (unsigned byte = 0; byte < costs.size(); ++byte) {
        const bool is_text = (byte >= ' ' && byte <= '~') || byte == '\n';
        costs[byte] = (is_text ? 7 : 10) * kOneBit;
      }
      costs[0] = 3 * kOneBit;
      costs[' '] = 4 * kOneBit;
    }
    return model;
  }();
  return kHeaders;
}

ByteModel::ByteModel(ConstBytes portion, std::size_t begin, std::size_t end) {
  constexpr std::size_t kRuns = 48;
  constexpr std::size_t kRunWords = 4;
  constexpr std::size_t kWords = kRuns * kRunWords;  // so no count overflows its byte
  using Counts = std::array<std::array<std::uint8_t, 256>, 8>;
  Counts plain{};
  Counts differences{};
  const std::size_t first = begin / 8 + 2;
  const EvenPlaces places(end / 8 - first, kRuns, kRunWords);
  for (std::size_t run = 0; run < kRuns; ++run) {
    const std::uint8_t* bytes = &portion[8 * (first + places.start(run))];
    for (std::size_t word = 0; word < kRunWords; ++word, bytes += 8) {
#pragma GCC unroll 8
      for (std::size_t p = 0; p < 8; ++p) {
        const std::uint8_t byte = bytes[p];
        ++differences[p][low_byte(byte - *(bytes + p - 8))];
        ++plain[p][byte];
      }
    }
  }
  // Equal pairs tell which of the two is the more predictable.
  const auto twice_the_pairs = [](const std::array<std::uint8_t, 256>& counts) {
    std::uint16_t squares = 0;  // at most kWords squared
    for (const std::uint8_t count : counts) squares += static_cast<std::uint16_t>(count * count);
    return squares - kWords;
  };

  const auto log_of = [](std::size_t number) {
    return static_cast<int>(fixed_log2(static_cast<std::int32_t>(number)) * kOneBit >>
                            kLogFractionBits);
  };
  static const auto kCostByCount = [&] {
    std::array<std::uint8_t, 256> costs{};
    for (std::size_t count = 2; count <= kWords; ++count) {
      costs[count] = low_byte(log_of(2 * kWords) - log_of(2 * count - 1));
    }
    return costs;
  }();
  for (std::size_t p = 0; p < 8; ++p) {
    subtracts_[p] = twice_the_pairs(differences[p]) > 2 * twice_the_pairs(plain[p]) ? 0xff : 0;
    const auto& counts = subtracts_[p] != 0 ? differences[p] : plain[p];
    // Bytes that came once or never share what the single ones had (Good and Turing). In noise,
    // those that came more often did so by luck.
    std::uint8_t singles = 0;
    std::uint8_t seen = 0;
    for (const std::uint8_t count : counts) {
      singles = low_byte(singles + (count == 1 ? 1 : 0));
      seen = low_byte(seen + (count != 0 ? 1 : 0));
    }
    const std::size_t rare = counts.size() - seen + singles;
    const auto rare_cost = low_byte(log_of(kWords * rare) - log_of(singles + 1U));
    if (singles > kWords / 3) {
      costs_[p].fill(8 * kOneBit);
      continue;
    }
    costs_[p].fill(rare_cost);
    for (std::size_t eight = 0; eight < counts.size(); eight += 8) {
      if ((load<std::uint64_t>(&counts[eight]) & 0xfefefefefefefefe) == 0) continue;  // all rare
      for (std::size_t byte = eight; byte < eight + 8; ++byte) {
        if (counts[byte] >= 2) costs_[p][byte] = kCostByCount[counts[byte]];
      }
    }
  }
}

}  // namespace huff::core
