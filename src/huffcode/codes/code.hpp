#pragma once

#include "huffcode/codes/alphabet.hpp"
#include "huffcode/codes/convention.hpp"
#include "huffcode/input/source.hpp"

namespace huff::teach {

/// The most digits in all codes together. Many zero weights make a chain, whose codes grow with the
/// square of their number.
inline constexpr std::uint64_t kMaxTotalCodeLength = 200'000'000;
/// For a code that the user gives. No Huffman code within the limit above is longer.
inline constexpr std::uint32_t kMaxCodeLength = 20'000;

/// Calls visit(node, path) for each node, parents first and in the order of the digits, without
/// recursion.
template <class Visit>
void walk(const core::Tree& tree, const Visit& visit) {
  if (tree.leaf_count() == 0) return;
  struct Fork {
    const core::Tree::Node* children;
    unsigned next_digit;
  };
  std::vector<Fork> forks;  // along the path
  std::string path;
  for (core::Tree::Node node = tree.root();;) {
    visit(node, std::string_view(path.data(), forks.size()));
    if (!tree.is_leaf(node)) forks.push_back({tree.children(node).data(), 0});
    if (path.size() < forks.size()) path += '0';
    do {
      while (!forks.empty() && forks.back().next_digit == tree.radix()) forks.pop_back();
      if (forks.empty()) return;
      const unsigned digit = forks.back().next_digit++;
      path[forks.size() - 1] = kDigits[digit];
      node = forks.back().children[digit];
    } while (node == core::Tree::kNone);
  }
}

/// An alphabet with its tree and its codes. One past the limit is reported against `source`.
class Code {
 public:
  using Node = core::Tree::Node;

  /// Huffman's code.
  Code(Alphabet alphabet, const Convention& convention, const Source& source);
  /// Any prefix code. `tree` must have the alphabet's leaves.
  Code(Alphabet alphabet, core::Tree tree, const Source& source);

  [[nodiscard]] const Alphabet& alphabet() const { return alphabet_; }
  [[nodiscard]] const core::Tree& tree() const { return tree_; }
  /// In kDigits. That of a tree which is one leaf is 0.
  [[nodiscard]] std::string_view word(std::size_t symbol) const {
    return std::string_view(all_words_)
        .substr(starts_[symbol], starts_[symbol + 1] - starts_[symbol]);
  }

 private:
  void spell_words(const Source& source, const char* cause_of_excess);

  Alphabet alphabet_;
  core::Tree tree_;
  std::string all_words_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace huff::teach
