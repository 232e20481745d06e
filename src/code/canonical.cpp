#include "code/canonical.hpp"

#include <algorithm>
#include <utility>

#include "base/bytes.hpp"

namespace huff::core {

// A counting sort by length. Neighbours often have the same length, and would queue up on one
// counter. So the symbols are cut into parts, which take turns and have counters of their own.
CanonicalCode::CanonicalCode(const CodeLengths& lengths) : lengths_(lengths) {
  std::size_t begin = 0;
  std::size_t end = kAlphabetSize;
  while (end > 0 && load<std::uint64_t>(&lengths[end - 8]) == 0) end -= 8;
  while (begin < end && load<std::uint64_t>(&lengths[begin]) == 0) begin += 8;
  std::uint8_t longest = 0;
  for (const std::uint8_t length : lengths) longest = std::max(longest, length);
  max_length_ = longest;

  constexpr std::size_t kParts = 8;
  const std::size_t part_size = (end - begin) / kParts;
  std::array<std::array<std::uint32_t, kParts>, kMaxCodeLength + 1> cursors;  // [length][part]
  std::fill_n(cursors.begin(), max_length_ + 1, std::array<std::uint32_t, kParts>{});
  for (std::size_t i = begin; i < begin + part_size; ++i) {
    for (std::size_t part = 0; part < kParts; ++part) {
      ++cursors[lengths[i + part * part_size]][part];
    }
  }
  std::uint32_t rank = 0;
  for (unsigned length = 1; length <= max_length_; ++length) {
    for (std::uint32_t& cursor : cursors[length]) rank += std::exchange(cursor, rank);
    rank_end_[length] = static_cast<std::uint16_t>(rank);
  }
  // Symbols without a code go after the others, which saves a branch.
  for (std::uint32_t& cursor : cursors[0]) rank += std::exchange(cursor, rank);
  for (std::size_t i = begin; i < begin + part_size; ++i) {
    for (std::size_t part = 0; part < kParts; ++part) {
      const std::size_t symbol = i + part * part_size;
      symbols_[cursors[lengths[symbol]][part]++] = low_byte(symbol);
    }
  }
}

bool CanonicalCode::is_complete() const {
  unsigned open_branches = 1;
  for (unsigned length = 1; length <= max_length_; ++length) {
    // Too many codes wrap round to a huge number; too few leave branches that 256 cannot close.
    open_branches = 2 * open_branches - count_of_length(length);
    if (open_branches > kAlphabetSize) return false;
  }
  return open_branches == 0;
}

std::array<std::uint64_t, kAlphabetSize> CanonicalCode::codes() const {
  std::array<std::uint64_t, kAlphabetSize> codes{};
  std::uint64_t code = 0;
  unsigned rank = 0;
  for (unsigned length = 1; length <= max_length_; ++length) {
    for (; rank < rank_end_[length]; ++rank) codes[symbols_[rank]] = code++;
    code <<= 1;
  }
  return codes;
}

}  // namespace huff::core
