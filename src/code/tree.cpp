#include "code/tree.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <queue>

namespace huff::core {
namespace {

/// A tree in the forest. Each tie rule is a way to give ranks: the lower rank is taken first.
struct Candidate {
  Weight weight;
  std::int64_t rank;
  Tree::Node node;

  bool operator>(const Candidate& other) const {
    return weight != other.weight ? weight > other.weight : rank > other.rank;
  }
};

std::int64_t leaf_rank(TieRule rule, const Leaf& leaf, Tree::Node position) {
  switch (rule) {
    case TieRule::least_symbol: return leaf.symbol;
    case TieRule::newest_first: return UINT32_MAX - leaf.symbol;
    case TieRule::first_seen:
    case TieRule::left_child: break;
  }
  return position;
}

std::int64_t joined_rank(TieRule rule, const Candidate& zero, const Candidate& one,
                         Tree::Node node) {
  switch (rule) {
    case TieRule::least_symbol: return std::min(zero.rank, one.rank);
    case TieRule::newest_first: return -std::int64_t{node};
    case TieRule::left_child: return zero.rank;
    case TieRule::first_seen: break;
  }
  return node;
}

/// Leaves are sorted once and only joined trees pay for a heap. A plain queue would not do for
/// them: under some rules a new tree goes before an older one of the same weight.
class Forest {
 public:
  explicit Forest(std::vector<Candidate> leaves) : leaves_(std::move(leaves)) {
    std::sort(leaves_.begin(), leaves_.end(), std::greater<>());
  }

  [[nodiscard]] std::size_t size() const { return leaves_.size() + joined_.size(); }
  void add(const Candidate& tree) { joined_.push(tree); }

  Candidate take_lightest() {
    if (leaves_.empty() || (!joined_.empty() && leaves_.back() > joined_.top())) {
      const Candidate tree = joined_.top();
      joined_.pop();
      return tree;
    }
    const Candidate leaf = leaves_.back();
    leaves_.pop_back();
    return leaf;
  }

 private:
  std::vector<Candidate> leaves_;  // the lightest is last
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> joined_;
};

}  // namespace

Tree::Tree(std::span<const Leaf> leaves, TieRule rule)
    : leaf_count_(static_cast<Node>(leaves.size())) {
  weights_.reserve(2 * leaves.size());
  children_.reserve(2 * leaves.size());
  std::vector<Candidate> candidates;
  candidates.reserve(leaves.size());
  for (const Leaf& leaf : leaves) {
    candidates.push_back({leaf.weight, leaf_rank(rule, leaf, node_count()), node_count()});
    weights_.push_back(leaf.weight);
  }

  for (Forest forest(std::move(candidates)); forest.size() > 1;) {
    const Candidate zero = forest.take_lightest();
    const Candidate one = forest.take_lightest();
    const Node node = join(zero.node, one.node, zero.weight + one.weight);
    forest.add({weights_.back(), joined_rank(rule, zero, one, node), node});
  }
}

Tree::Node Tree::join(Node zero, Node one, Weight weight) {
  weights_.push_back(weight);
  children_.insert(children_.end(), {zero, one});
  return root();
}

Tree Tree::canonical(std::span<const Leaf> leaves) const {
  const std::vector<std::uint32_t> depths = leaf_depths();
  std::vector<Node> by_rank(leaf_count_);
  std::iota(by_rank.begin(), by_rank.end(), 0);
  std::ranges::sort(by_rank, {},
                    [&](Node leaf) { return std::pair(depths[leaf], leaves[leaf].symbol); });

  Tree result = *this;
  result.weights_.resize(leaf_count_);
  result.children_.clear();
  // From the bottom up, and from right to left: a level is its joined trees, then its leaves.
  std::vector<Node> level;
  for (std::uint32_t depth = by_rank.empty() ? 0 : depths[by_rank.back()]; depth > 0; --depth) {
    for (; !by_rank.empty() && depths[by_rank.back()] == depth; by_rank.pop_back()) {
      level.push_back(by_rank.back());
    }
    for (std::size_t i = 0; i < level.size() / 2; ++i) {
      const Node zero = level[2 * i + 1];
      const Node one = level[2 * i];
      level[i] = result.join(zero, one, result.weight(zero) + result.weight(one));
    }
    level.resize(level.size() / 2);
  }
  return result;
}

std::vector<std::uint32_t> Tree::leaf_depths() const {
  // A parent is newer than its children, so one pass from the root down needs no recursion.
  std::vector<std::uint32_t> depths(node_count());
  for (Node node = node_count(); node-- > leaf_count_;) {
    depths[child(node, false)] = depths[child(node, true)] = depths[node] + 1;
  }
  depths.resize(leaf_count_);
  return depths;
}

}  // namespace huff::core
