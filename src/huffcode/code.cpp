#include "huffcode/code.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace huff::teach {

Code::Code(Alphabet alphabet, core::TieRule rule, Numbering numbering, const Source& source)
    : alphabet_(std::move(alphabet)), tree_(alphabet_.leaves, rule) {
  for (const std::uint32_t depth : tree_.leaf_depths()) {
    starts_.push_back(starts_.back() + std::max(depth, 1U));
  }
  if (starts_.back() > kMaxTotalCodeLength) {
    source.fail("the codes would have " + std::to_string(starts_.back()) +
                " bits in all, over the limit of " + std::to_string(kMaxTotalCodeLength) +
                "; many zero weights make a very deep tree");
  }
  if (numbering == Numbering::canonical) tree_ = tree_.canonical(alphabet_.leaves);
  all_bits_.assign(starts_.back(), '0');
  walk([&](Node node, std::string_view path) {
    if (tree_.is_leaf(node)) path.copy(&all_bits_[starts_[node]], path.size());
  });
}

Totals Code::totals() const {
  Totals totals;
  for (std::size_t i = 0; i < alphabet_.size(); ++i) {
    totals.weight += alphabet_.leaves[i].weight;
    totals.code_bits += alphabet_.leaves[i].weight * bits(i).size();
  }
  if (alphabet_.size() > 0) {
    totals.fixed_length = std::max(1U, static_cast<unsigned>(std::bit_width(alphabet_.size() - 1)));
  }
  if (totals.weight == 0) return totals;

  const auto weight = static_cast<long double>(totals.weight);
  const auto code_bits = static_cast<long double>(totals.code_bits);
  totals.average_length = code_bits / weight;
  totals.ratio =
      static_cast<long double>(alphabet_.original_bits.value_or(totals.fixed_bits())) / code_bits;
  totals.entropy = 0;
  for (const core::Leaf& leaf : alphabet_.leaves) {
    const auto share = static_cast<double>(static_cast<long double>(leaf.weight) / weight);
    if (share > 0) *totals.entropy -= share * std::log2(share);
  }
  return totals;
}

}  // namespace huff::teach
