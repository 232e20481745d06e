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

/// Two spare entries let the merge look past the end of a queue.
using Keys = std::array<Key, kAlphabetSize + 2>;

/// Sorts keys that are in symbol order. A stable radix sort on the weight keeps that order in ties.
void sort_by_weight(Keys& keys, unsigned count, std::uint32_t all_weight_bits) {
  constexpr unsigned kFewKeys = 24;  // below this, clearing the buckets costs more than comparing
  if (count <= kFewKeys) {
    std::sort(keys.begin(), keys.begin() + count);
    return;
  }
  constexpr unsigned kDigitBits = 6;
  constexpr unsigned kDigits = 1U << kDigitBits;
  Keys other;
  Key* from = keys.data();
  Key* to = other.data();
  for (unsigned shift = 8; shift < 8 + bits_for(all_weight_bits); shift += kDigitBits) {
    std::array<std::uint32_t, kDigits> next{};
    for (unsigned i = 0; i < count; ++i) ++next[from[i] >> shift & (kDigits - 1)];
    std::uint32_t start = 0;
    for (std::uint32_t& bucket : next) start += std::exchange(bucket, start);
    for (unsigned i = 0; i < count; ++i) to[next[from[i] >> shift & (kDigits - 1)]++] = from[i];
    std::swap(from, to);
  }
  if (from != keys.data()) std::copy_n(from, count, keys.data());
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
  sort_by_weight(leaves, leaf_count, all_weight_bits);
  leaves[leaf_count] = leaves[leaf_count + 1] = kNoTree;

  // Joined trees are made in key order, so a queue replaces the heap (van Leeuwen's method). That
  // holds in ties too: two joins of equal weight took four equal trees, in order of least symbol.
  Keys joined;
  joined.fill(kNoTree);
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
