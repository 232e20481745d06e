#pragma once

#include "huffcode/alphabet.hpp"
#include "huffcode/source.hpp"

namespace huff::teach {

/// The most bits in all codes together. Many zero weights make a chain, whose codes grow with the
/// square of their number.
inline constexpr std::uint64_t kMaxTotalCodeLength = 200'000'000;

enum class Numbering {
  tree,       ///< the first tree taken gets bit 0
  canonical,  ///< the same lengths, numbered as huff does
};

struct Totals {
  core::Weight weight = 0;
  core::Weight code_bits = 0;
  unsigned fixed_length = 0;
  /// Each is empty if there is no weight.
  std::optional<long double> average_length, entropy, ratio;

  [[nodiscard]] core::Weight fixed_bits() const { return weight * fixed_length; }
};

/// An alphabet with its tree and its codes.
class Code {
 public:
  using Node = core::Tree::Node;

  /// A code past the limit is reported against `source`.
  Code(Alphabet alphabet, core::TieRule rule, Numbering numbering, const Source& source);

  [[nodiscard]] const Alphabet& alphabet() const { return alphabet_; }
  [[nodiscard]] const core::Tree& tree() const { return tree_; }
  /// As 0s and 1s. A lone symbol's is 0.
  [[nodiscard]] std::string_view bits(std::size_t symbol) const {
    return std::string_view(all_bits_).substr(starts_[symbol],
                                              starts_[symbol + 1] - starts_[symbol]);
  }

  [[nodiscard]] Totals totals() const;

  /// Calls visit(node, path) for each node, parents first and 0 before 1, without recursion.
  template <class Visit>
  void walk(const Visit& visit) const {
    if (alphabet_.size() == 0) return;
    std::string path;
    std::vector<Node> nodes{tree_.root()};  // along the path
    while (true) {
      visit(nodes.back(), std::string_view(path));
      if (tree_.is_leaf(nodes.back())) {
        const std::size_t last_zero = path.rfind('0');
        if (last_zero == std::string::npos) return;
        path.resize(last_zero);
        nodes.resize(last_zero + 1);
        path += '1';
      } else {
        path += '0';
      }
      nodes.push_back(tree_.child(nodes.back(), path.back() == '1'));
    }
  }

 private:
  Alphabet alphabet_;
  core::Tree tree_;
  std::string all_bits_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace huff::teach
