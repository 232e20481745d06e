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

std::int64_t leaf_rank(TieRule rule, std::int64_t symbol, std::size_t position) {
  if (rule.leaves == TieRule::Leaves::input) return static_cast<std::int64_t>(position);
  return rule.leaves == TieRule::Leaves::ascending ? symbol : -symbol;
}

std::int64_t joined_rank(TieRule rule, std::span<const Candidate> taken, Tree::Node node) {
  constexpr std::int64_t kBeyondLeaves = std::int64_t{1} << 40;
  const std::int64_t age = rule.age == TieRule::Age::oldest ? node : -std::int64_t{node};
  switch (rule.joined) {
    case TieRule::Joined::after: return age + kBeyondLeaves;
    case TieRule::Joined::before: return age - kBeyondLeaves;
    case TieRule::Joined::as_first_leaf: return std::ranges::min(taken, {}, &Candidate::rank).rank;
    case TieRule::Joined::as_first_taken:
    case TieRule::Joined::in_heap: break;
  }
  return taken[0].rank;
}

/// Leaves are sorted once, and joined trees are made in order of weight. Only the lightest of those
/// pay for a heap, since under some rules a new tree goes before an older one of the same weight.
class RankedForest {
 public:
  explicit RankedForest(std::vector<Candidate> leaves) : leaves_(std::move(leaves)) {
    std::sort(leaves_.begin(), leaves_.end(), std::greater<>());
  }

  [[nodiscard]] std::size_t size() const {
    return leaves_.size() + joined_.size() + heavier_.size();
  }
  void add(const Candidate& tree) { heavier_.push(tree); }

  Candidate take_lightest() {
    while (!heavier_.empty() &&
           (joined_.empty() || heavier_.front().weight == joined_.top().weight)) {
      joined_.push(heavier_.front());
      heavier_.pop();
    }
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
  std::queue<Candidate> heavier_;  // the other joined trees
};

/// The textbook's array heap. Its exact moves decide the ties, and the standard library does not
/// specify those of its own.
class HeapForest {
 public:
  explicit HeapForest(std::vector<Candidate> leaves) {
    std::ranges::sort(leaves, {}, &Candidate::rank);
    for (const Candidate& leaf : leaves) add(leaf);
  }

  [[nodiscard]] std::size_t size() const { return heap_.size(); }

  void add(const Candidate& tree) {
    heap_.push_back(tree);
    for (std::size_t at = size() - 1; at > 0 && is_lighter(at, (at - 1) / 2); at = (at - 1) / 2) {
      std::swap(heap_[at], heap_[(at - 1) / 2]);
    }
  }

  Candidate take_lightest() {
    const Candidate lightest = heap_.front();
    heap_.front() = heap_.back();
    heap_.pop_back();
    for (std::size_t at = 0, child = 1; child < size(); at = child, child = 2 * at + 1) {
      if (child + 1 < size() && is_lighter(child + 1, child)) ++child;
      if (!is_lighter(child, at)) break;
      std::swap(heap_[at], heap_[child]);
    }
    return lightest;
  }

 private:
  [[nodiscard]] bool is_lighter(std::size_t a, std::size_t b) const {
    return heap_[a].weight < heap_[b].weight;
  }

  std::vector<Candidate> heap_;
};

}  // namespace

Tree::Tree(std::span<const Leaf> leaves, unsigned radix)
    : radix_(radix), leaf_count_(static_cast<Node>(leaves.size())) {
  weights_.reserve(2 * leaves.size());
  children_.reserve(2 * leaves.size());
  for (const Leaf& leaf : leaves) weights_.push_back(leaf.weight);
}

template <class AnyForest>
void Tree::join_all(AnyForest forest, TieRule rule) {
  std::vector<Candidate> taken(radix_);
  std::vector<Node> nodes(radix_);
  while (forest.size() > 1) {
    Weight sum = 0;
    for (unsigned digit = 0; digit < radix_; ++digit) {
      taken[digit] = forest.take_lightest();
      nodes[digit] = taken[digit].node;
      sum += taken[digit].weight;
    }
    const Node node = join(nodes, sum);
    forest.add({sum, joined_rank(rule, taken, node), node});
  }
}

Tree::Tree(std::span<const Leaf> leaves, TieRule rule, unsigned radix) : Tree(leaves, radix) {
  std::vector<Candidate> candidates;
  candidates.reserve(leaves.size() + radix);
  for (Node node = 0; node < leaf_count_; ++node) {
    candidates.push_back({weight(node), leaf_rank(rule, leaves[node].symbol, node), node});
  }
  // Each join leaves radix - 1 fewer trees, and the last must leave one.
  for (std::int64_t symbol = std::int64_t{UINT32_MAX} + 1;
       !candidates.empty() && (candidates.size() - 1) % (radix - 1) != 0; ++symbol) {
    candidates.push_back({0, leaf_rank(rule, symbol, candidates.size()), kNone});
  }

  if (rule.joined == TieRule::Joined::in_heap) {
    join_all(HeapForest(std::move(candidates)), rule);
  } else {
    join_all(RankedForest(std::move(candidates)), rule);
  }
}

Tree::Node Tree::join(std::span<const Node> children) {
  Weight sum = 0;
  for (const Node child : children) sum += child == kNone ? 0 : weight(child);
  return join(children, sum);
}

Tree::Node Tree::join(std::span<const Node> children, Weight sum) {
  for (unsigned digit = 0; digit < radix_; ++digit) {
    children_.push_back(digit < children.size() ? children[digit] : kNone);
  }
  weights_.push_back(sum);
  return root();
}

void Tree::mirror() {
  for (auto first = children_.begin(); first != children_.end(); first += radix_) {
    std::reverse(first, first + radix_);
  }
}

std::optional<Tree> Tree::of_lengths(std::span<const Leaf> leaves,
                                     std::span<const std::uint32_t> lengths, unsigned radix) {
  Tree tree(leaves, radix);
  if (leaves.size() <= 1 && (leaves.empty() || lengths[0] == 0)) return tree;
  std::vector<Node> order(leaves.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {},
                    [&](Node leaf) { return std::pair(lengths[leaf], leaves[leaf].symbol); });

  // From the bottom up. A level is its leaves, and then the trees joined from the level below.
  std::vector<Node> level;
  for (std::uint32_t depth = lengths[order.back()]; depth > 0; --depth) {
    auto first = order.end();
    while (first != order.begin() && lengths[first[-1]] == depth) --first;
    level.insert(level.begin(), first, order.end());
    order.erase(first, order.end());
    std::size_t parents = 0;
    for (std::span<const Node> rest = level; !rest.empty(); ++parents) {
      const std::size_t count = std::min<std::size_t>(radix, rest.size());
      level[parents] = tree.join(rest.first(count));
      rest = rest.subspan(count);
    }
    level.resize(parents);
  }
  if (level.size() > 1 || !order.empty()) return std::nullopt;
  return tree;
}

Tree Tree::canonical(std::span<const Leaf> leaves) const {
  return of_lengths(leaves, leaf_depths(), radix_).value();
}

std::vector<std::uint32_t> Tree::leaf_depths() const {
  // A parent is newer than its children, so one pass from the root down needs no recursion.
  std::vector<std::uint32_t> depths(node_count());
  for (Node node = node_count(); node-- > leaf_count_;) {
    for (const Node child : children(node)) {
      if (child != kNone) depths[child] = depths[node] + 1;
    }
  }
  depths.resize(leaf_count_);
  return depths;
}

}  // namespace huff::core
