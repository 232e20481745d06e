#include "code/canonical.hpp"

#include <algorithm>

#include "base/bytes.hpp"

namespace huff::core {

CanonicalCode::CanonicalCode(const CodeLengths& lengths) : lengths_(lengths) {
  // Unused symbols come in long runs, which would queue up on one counter, so they go first.
  std::array<std::uint8_t, kAlphabetSize> used;
  unsigned used_count = 0;
  std::uint8_t longest = 0;
  for (unsigned first = 0; first < kAlphabetSize; first += 8) {
    if (load<std::uint64_t>(&lengths[first]) == 0) continue;
    for (unsigned symbol = first; symbol < first + 8; ++symbol) {
      used[used_count] = low_byte(symbol);
      used_count += lengths[symbol] != 0 ? 1U : 0U;
    }
  }
  for (const std::uint8_t length : lengths) longest = std::max(longest, length);
  max_length_ = longest;

  // A counting sort by length. Each length's cursor ends at its rank_end.
  std::array<std::uint32_t, kMaxCodeLength + 2> cursor{};
  for (unsigned i = 0; i < used_count; ++i) ++cursor[lengths[used[i]] + 1U];
  for (unsigned length = 1; length <= max_length_; ++length) {
    cursor[length + 1] += cursor[length];
    rank_end_[length] = static_cast<std::uint16_t>(cursor[length + 1]);
  }
  for (unsigned i = 0; i < used_count; ++i) symbols_[cursor[lengths[used[i]]]++] = used[i];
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
