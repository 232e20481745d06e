#include "plan/blocks/byte_model.hpp"

#include <algorithm>

#include "kernels/survey.hpp"
#include "plan/even_places.hpp"

namespace huff::core {
namespace {

constexpr std::size_t kModelRuns = 48;
constexpr std::size_t kRunWords = 4;
constexpr std::size_t kModelWords = kModelRuns * kRunWords;  // so no count overflows its byte

using ByByte = std::array<std::uint8_t, 256>;

std::size_t twice_the_pairs(const ByByte& counts) {
  std::uint16_t squares = 0;  // at most kModelWords squared
  for (const std::uint8_t count : counts) squares += static_cast<std::uint16_t>(count * count);
  return squares - kModelWords;
}

int cost_of_one_in(std::size_t number) {
  return static_cast<int>(fixed_log2(static_cast<std::int32_t>(number)) * ByteModel::kOneBit >>
                          kLogFractionBits);
}

void set_costs(const ByByte& counts, ByByte& costs) {
  static const auto kCostByCount = [] {
    ByByte by_count{};
    for (std::size_t count = 2; count <= kModelWords; ++count) {
      by_count[count] = low_byte(cost_of_one_in(2 * kModelWords) - cost_of_one_in(2 * count - 1));
    }
    return by_count;
  }();
  // Bytes that came once or never share what the single ones had (Good and Turing). In noise,
  // those that came more often did so by luck.
  std::uint8_t singles = 0;
  std::uint8_t seen = 0;
  for (const std::uint8_t count : counts) {
    singles = low_byte(singles + (count == 1 ? 1 : 0));
    seen = low_byte(seen + (count != 0 ? 1 : 0));
  }
  if (singles > kModelWords / 3) return costs.fill(8 * ByteModel::kOneBit);
  const std::size_t rare = counts.size() - seen + singles;
  costs.fill(low_byte(cost_of_one_in(kModelWords * rare) - cost_of_one_in(singles + 1U)));
  for (std::size_t eight = 0; eight < counts.size(); eight += 8) {
    if ((load<std::uint64_t>(&counts[eight]) & 0xfefefefefefefefe) == 0) continue;  // all rare
    for (std::size_t byte = eight; byte < eight + 8; ++byte) {
      if (counts[byte] >= 2) costs[byte] = kCostByCount[counts[byte]];
    }
  }
}

}  // namespace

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
  std::array<ByByte, 8> plain{};
  std::array<ByByte, 8> differences{};
  const std::size_t first = begin / 8 + 2;
  const EvenPlaces places(end / 8 - first, kModelRuns, kRunWords);
  for (std::size_t run = 0; run < kModelRuns; ++run) {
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
  for (std::size_t p = 0; p < 8; ++p) {
    subtracts_[p] = twice_the_pairs(differences[p]) > 2 * twice_the_pairs(plain[p]) ? 0xff : 0;
    set_costs(subtracts_[p] != 0 ? differences[p] : plain[p], costs_[p]);
  }
}

}  // namespace huff::core
