#include "code/lengths.hpp"

#include <algorithm>
#include <utility>

#include "base/bytes.hpp"
#include "code/tree.hpp"

namespace huff::core {
namespace {

/// A tree as `weight << 8 | least symbol`, so that one comparison applies the tie rule too.
using Key = std::uint32_t;
constexpr Key kNoTree = UINT32_MAX;

/// Spare entries let the sort and the merge look past the end.
using Keys = std::array<Key, kAlphabetSize + 4>;

/// Up to here, comparing each key with every other is quickest: it takes vectors, and no branch.
constexpr unsigned kFewKeys = 40;

/// `keys` has kNoTree from `count` to the next multiple of 4.
void sort_few(Key* keys, unsigned count) {
  using Four = std::int32_t __attribute__((vector_size(16)));
  constexpr Key kSignBit = 1U << 31;  // flipped, since SSE2 cannot compare unsigned numbers
  std::array<std::int32_t, kFewKeys> unsorted;
  std::array<std::int32_t, kFewKeys> ranks;
  for (unsigned i = 0; i < count; ++i) unsorted[i] = static_cast<std::int32_t>(keys[i] ^ kSignBit);
  for (unsigned first = 0; first < count; first += 4) {
    Four own;
    std::memcpy(&own, keys + first, sizeof own);
    own ^= INT32_MIN;
    Four lesser{};
    for (unsigned i = 0; i < count; ++i) lesser -= unsorted[i] < own;
    std::memcpy(&ranks[first], &lesser, sizeof lesser);
  }
  for (unsigned i = 0; i < count; ++i) keys[ranks[i]] = static_cast<Key>(unsorted[i]) ^ kSignBit;
}

constexpr unsigned kDigitBits = 7;
constexpr unsigned kDigits = 1U << kDigitBits;

/// One stable pass of a radix sort, on digits below `digits`. Returns how many have the last one.
template <class DigitOf>
// NOLINTNEXTLINE(readability-non-const-parameter): it is written through
unsigned sort_by_digit(const Key* from, unsigned count, Key* to, unsigned digits,
                       const DigitOf& digit_of) {
  std::array<std::uint32_t, kDigits> next{};
  for (unsigned i = 0; i < count; ++i) ++next[digit_of(from[i])];
  const unsigned last = next[digits - 1];
  std::uint32_t start = 0;
  for (unsigned digit = 0; digit < digits; ++digit) start += std::exchange(next[digit], start);
  for (unsigned i = 0; i < count; ++i) to[next[digit_of(from[i])]++] = from[i];
  return last;
}

/// Sorts keys that are in symbol order. Stable passes over the weight keep that order in ties.
void sort_by_weight(Keys& keys, unsigned count, std::uint32_t all_weight_bits) {
  if (count <= kFewKeys) return sort_few(keys.data(), count);
  // One pass settles the light keys, which in a small segment are nearly all.
  Keys other;
  std::copy_n(keys.begin(), count, other.begin());
  const unsigned heavy = sort_by_digit(other.data(), count, keys.data(), kDigits,
                                       [](Key key) { return std::min(key >> 8, kDigits - 1); });
  Key* const unsorted = &keys[count - heavy];
  if (heavy <= kFewKeys) return sort_few(unsorted, heavy);

  const unsigned passes = (bits_for(all_weight_bits) + kDigitBits - 1) / kDigitBits;
  const unsigned bits = (bits_for(all_weight_bits) + passes - 1) / passes;
  Key* from = unsorted;
  Key* to = other.data();
  for (unsigned pass = 0; pass < passes; ++pass, std::swap(from, to)) {
    sort_by_digit(from, heavy, to, 1U << bits,
                  [&](Key key) { return key >> (8 + pass * bits) & ((1U << bits) - 1); });
  }
  if (from != unsorted) std::copy_n(from, heavy, unsorted);
}

}  // namespace

CodeLengths block_code_lengths(std::span<const std::uint32_t> counts) {
  Keys leaves;
  unsigned leaf_count = 0;
  std::uint32_t all_weight_bits = 0;
  for (unsigned symbol = 0; symbol < counts.size(); ++symbol) {
    leaves[leaf_count] = counts[symbol] << 8 | symbol;
    leaf_count += counts[symbol] != 0 ? 1U : 0U;
    all_weight_bits |= counts[symbol];
  }
  CodeLengths lengths{};
  if (leaf_count < 2) return lengths;
  std::fill_n(&leaves[leaf_count], 4, kNoTree);
  sort_by_weight(leaves, leaf_count, all_weight_bits);

  // Joined trees are made in key order, so a queue replaces the heap (van Leeuwen's method). That
  // holds in ties too: two joins of equal weight took four equal trees, in order of least symbol.
  Keys joined;
  std::fill_n(joined.begin(), leaf_count + 2, kNoTree);
  std::array<std::uint8_t, kAlphabetSize + 2> leaf_parent;
  std::array<std::uint8_t, kAlphabetSize + 2> joined_parent;
  std::size_t next_leaf = 0;
  std::size_t next_joined = 0;
  for (unsigned node = 0; node < leaf_count - 1; ++node) {
    // The two lightest are among the first two of each queue. Naming all four as children saves a
    // branch: those not taken are named again by a later join.
    const Key leaf0 = leaves[next_leaf];
    const Key leaf1 = leaves[next_leaf + 1];
    const Key joined0 = joined[next_joined];
    const Key joined1 = joined[next_joined + 1];
    leaf_parent[next_leaf] = leaf_parent[next_leaf + 1] = low_byte(node);
    joined_parent[next_joined] = joined_parent[next_joined + 1] = low_byte(node);
    const Key a = std::min(leaf0, joined1);
    const Key b = std::min(leaf1, joined0);
    const std::size_t leaves_taken = (leaf0 < joined1 ? 1U : 0U) + (leaf1 < joined0 ? 1U : 0U);
    next_leaf += leaves_taken;
    next_joined += 2 - leaves_taken;
    joined[node] = a + b - std::max(a & 0xff, b & 0xff);
  }

  std::array<std::uint8_t, kAlphabetSize> depth;
  const unsigned root = leaf_count - 2;
  depth[root] = 0;
  for (unsigned node = root; node-- > 0;) depth[node] = low_byte(depth[joined_parent[node]] + 1);
  for (unsigned leaf = 0; leaf < leaf_count; ++leaf) {
    lengths[low_byte(leaves[leaf])] = low_byte(depth[leaf_parent[leaf]] + 1);
  }
  return lengths;
}

CodeLengths whole_input_code_lengths(std::span<const std::uint64_t, kAlphabetSize> counts) {
  std::vector<Leaf> leaves;
  for (unsigned symbol = 0; symbol < kAlphabetSize; ++symbol) {
    if (counts[symbol] != 0) leaves.push_back({counts[symbol], symbol});
  }
  const std::vector<std::uint32_t> depths = Tree(leaves, TieRule::least_symbol).leaf_depths();
  CodeLengths lengths{};
  for (std::size_t i = 0; i < leaves.size(); ++i) lengths[leaves[i].symbol] = low_byte(depths[i]);
  return lengths;
}

std::uint64_t coded_bits(const Histogram& counts, const CodeLengths& lengths) {
  std::uint32_t bits = 0;  // fewer than 2^24 symbols of fewer than 2^8 bits
  for (unsigned symbol = 0; symbol < kAlphabetSize; ++symbol) {
    bits += counts[symbol] * lengths[symbol];
  }
  return bits;
}

bool covers(const CodeLengths& lengths, const Histogram& counts) {
  std::uint32_t uncoded = 0;
  for (unsigned symbol = 0; symbol < kAlphabetSize; ++symbol) {
    uncoded |= counts[symbol] * (lengths[symbol] == 0 ? 1U : 0U);
  }
  return uncoded == 0;
}

}  // namespace huff::core
