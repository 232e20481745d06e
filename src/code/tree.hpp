// Huffman's algorithm, with the tie rule as its parameter.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace huff::core {

/// Wide enough for decimal weights scaled to integers, so that their ties are exact.
using Weight = __uint128_t;

/// Which tree is taken first among equal weights.
enum class TieRule {
  least_symbol,  ///< the one that holds the least symbol; the compressor's rule
  first_seen,    ///< leaves in input order, then joined trees oldest first
  left_child,    ///< the one whose all-zeros leaf comes first in the input
  newest_first,  ///< joined trees newest first, then leaves from the greatest symbol down
};

struct Leaf {
  Weight weight;
  std::uint32_t symbol;  ///< distinct among the leaves
};

/// Nodes are numbered: first the leaves in input order, then the joined trees as they were made.
class Tree {
 public:
  using Node = std::uint32_t;

  /// Joins the two lightest trees until one is left. The first one taken gets bit 0. The sum of
  /// the weights must fit in a Weight.
  Tree(std::span<const Leaf> leaves, TieRule rule);

  [[nodiscard]] Node leaf_count() const { return leaf_count_; }
  [[nodiscard]] Node node_count() const { return static_cast<Node>(weights_.size()); }
  /// Needs at least one leaf.
  [[nodiscard]] Node root() const { return node_count() - 1; }
  [[nodiscard]] bool is_leaf(Node node) const { return node < leaf_count_; }
  [[nodiscard]] Weight weight(Node node) const { return weights_[node]; }
  [[nodiscard]] Node child(Node node, bool bit) const {
    return children_[2 * std::size_t{node - leaf_count_} + (bit ? 1 : 0)];
  }

  /// The depth of each leaf, which is its code's length. A lone leaf has depth 0.
  [[nodiscard]] std::vector<std::uint32_t> leaf_depths() const;

  /// The tree of the canonical code with the same lengths. Takes the same leaves.
  [[nodiscard]] Tree canonical(std::span<const Leaf> leaves) const;

 private:
  Node join(Node zero, Node one, Weight weight);

  Node leaf_count_;
  std::vector<Weight> weights_;
  std::vector<Node> children_;  // two for each joined tree
};

}  // namespace huff::core
