#include "huffcode/codes/code.hpp"

#include <algorithm>

namespace huff::teach {

Code::Code(Alphabet alphabet, const Convention& convention, const Source& source)
    : alphabet_(std::move(alphabet)), tree_(convention.tree_for(alphabet_.leaves)) {
  spell_words(source, "; many zero weights make a very deep tree");
}

Code::Code(Alphabet alphabet, core::Tree tree, const Source& source)
    : alphabet_(std::move(alphabet)), tree_(std::move(tree)) {
  spell_words(source, "");
}

void Code::spell_words(const Source& source, const char* cause_of_excess) {
  starts_.reserve(alphabet_.size() + 1);
  for (const std::uint32_t depth : tree_.leaf_depths()) {
    starts_.push_back(starts_.back() + std::max(depth, 1U));
  }
  if (starts_.back() > kMaxTotalCodeLength) {
    source.fail("the codes would have " + counted(starts_.back(), digit_noun(tree_.radix())) +
                " in all, over the limit of " + std::to_string(kMaxTotalCodeLength) +
                cause_of_excess);
  }
  all_words_.assign(starts_.back(), '0');
  walk(tree_, [&](Node node, std::string_view path) {
    if (tree_.is_leaf(node)) path.copy(&all_words_[starts_[node]], path.size());
  });
}

}  // namespace huff::teach
