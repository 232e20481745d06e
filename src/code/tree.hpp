// Huffman's algorithm, with the tie rule and the radix as its parameters.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace huff::core {

/// Wide enough for decimal weights scaled to integers, so that their ties are exact.
using Weight = __uint128_t;

/// Which tree is taken first among equal weights.
struct TieRule {
  enum class Leaves { ascending, descending, input };
  enum class Joined {
    after,           ///< after the leaves
    before,          ///< before the leaves
    as_first_leaf,   ///< in the place of whichever of its leaves comes first
    as_first_taken,  ///< in the place of the first tree that was taken for it
    in_heap,         ///< wherever an array heap that compares only weights puts it
  };
  /// The order among joined trees that come after or before the leaves.
  enum class Age { oldest, newest };

  Leaves leaves;
  Joined joined;
  Age age = Age::oldest;

  bool operator==(const TieRule&) const = default;

  static const TieRule least_symbol;  ///< the compressor's rule
  static const TieRule first_seen;
  static const TieRule left_child;
  static const TieRule newest_first;
  static const TieRule heap;
};

inline constexpr TieRule TieRule::least_symbol{Leaves::ascending, Joined::as_first_leaf};
inline constexpr TieRule TieRule::first_seen{Leaves::input, Joined::after, Age::oldest};
inline constexpr TieRule TieRule::left_child{Leaves::input, Joined::as_first_taken};
inline constexpr TieRule TieRule::newest_first{Leaves::descending, Joined::before, Age::newest};
inline constexpr TieRule TieRule::heap{Leaves::ascending, Joined::in_heap};

struct Leaf {
  Weight weight;
  std::uint32_t symbol;  ///< distinct among the leaves
};

/// Nodes are numbered: first the leaves in input order, then the joined trees as they were made.
/// The sum of the weights must fit in a Weight.
class Tree {
 public:
  using Node = std::uint32_t;
  /// In place of a child, for a digit that no code uses.
  static constexpr Node kNone = UINT32_MAX;

  /// Joins the `radix` lightest trees until one is left, and numbers them in the order taken. So
  /// that each join is full, leaves of weight 0 are added after the last; they become kNone.
  Tree(std::span<const Leaf> leaves, TieRule rule, unsigned radix = 2);

  /// The tree of the canonical code. Empty if no prefix code has these lengths.
  static std::optional<Tree> of_lengths(std::span<const Leaf> leaves,
                                        std::span<const std::uint32_t> lengths, unsigned radix);

  /// The leaves alone, for a caller that makes the joins itself.
  static Tree unjoined(std::span<const Leaf> leaves, unsigned radix) { return {leaves, radix}; }
  /// Takes up to `radix` children, and returns their parent.
  Node join(std::span<const Node> children);

  /// Reverses the order of every node's children.
  void mirror();

  [[nodiscard]] unsigned radix() const { return radix_; }
  [[nodiscard]] Node leaf_count() const { return leaf_count_; }
  [[nodiscard]] Node node_count() const { return static_cast<Node>(weights_.size()); }
  /// Needs at least one leaf.
  [[nodiscard]] Node root() const { return node_count() - 1; }
  [[nodiscard]] bool is_leaf(Node node) const { return node < leaf_count_; }
  [[nodiscard]] Weight weight(Node node) const { return weights_[node]; }
  /// One for each digit.
  [[nodiscard]] std::span<const Node> children(Node node) const {
    return {&children_[std::size_t{radix_} * (node - leaf_count_)], radix_};
  }

  /// The depth of each leaf, which is its code's length. A lone leaf has depth 0.
  [[nodiscard]] std::vector<std::uint32_t> leaf_depths() const;

  /// The tree of the canonical code with the same lengths. Takes the same leaves.
  [[nodiscard]] Tree canonical(std::span<const Leaf> leaves) const;

 private:
  Tree(std::span<const Leaf> leaves, unsigned radix);
  Node join(std::span<const Node> children, Weight sum);
  template <class AnyForest>
  void join_all(AnyForest forest, TieRule rule);

  unsigned radix_;
  Node leaf_count_;
  std::vector<Weight> weights_;
  std::vector<Node> children_;  // `radix_` for each joined tree
};

}  // namespace huff::core
