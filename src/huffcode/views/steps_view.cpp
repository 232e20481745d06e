#include <algorithm>

#include "huffcode/views/views.hpp"

namespace huff::teach {
namespace {

/// Replays the joins. The forest is listed in the order in which its trees are taken, so each line
/// shows why the next join is the one that it is.
class StepWriter {
  using Node = core::Tree::Node;

 public:
  StepWriter(const Alphabet& alphabet, const Convention& convention, std::ostream& out)
      : tree_(alphabet.leaves, convention.rule, convention.radix), out_(out) {
    std::vector<std::string> shapes;  // such as ((A B) C), in the order of the digits
    for (const std::string& name : alphabet.names) {
      const std::string shown = shown_name(name);
      const bool clashes = shown.find_first_of("():") != std::string::npos;
      shapes.push_back(clashes ? quoted_name(name) : shown);
    }
    for (Node node = tree_.leaf_count(); node < tree_.node_count(); ++node) {
      std::vector<Node> children = taken_for(node);
      to_take_.insert(to_take_.end(), children.begin(), children.end());
      if (convention.numbering == Numbering::last_is_zero) std::ranges::reverse(children);
      std::string shape;
      for (const Node child : children) shape.append(shape.empty() ? "(" : " ") += shapes[child];
      shapes.push_back(shape + ')');
    }
    to_take_.push_back(tree_.root());
    for (Node node = 0; node < tree_.node_count(); ++node) {
      labels_.push_back(shapes[node] + ':' + alphabet.unit.shown(tree_.weight(node)));
    }
  }

  void write() {
    out_ << "start\n";
    for (Node next = tree_.leaf_count();; ++next) {
      std::vector<Node> forest;
      for (const Node node : to_take_) {
        if (node < next) forest.push_back(node);
      }
      for (const Node node : forest) out_ << "  " << labels_[node];
      out_ << '\n';
      if (next == tree_.node_count()) return;
      write_join(next, forest);
    }
  }

 private:
  [[nodiscard]] std::vector<Node> taken_for(Node node) const {
    std::vector<Node> taken(tree_.children(node).begin(), tree_.children(node).end());
    std::erase(taken, core::Tree::kNone);
    return taken;
  }

  void write_join(Node node, std::span<const Node> forest) {
    const std::size_t count = taken_for(node).size();
    out_ << "join " << node - tree_.leaf_count() + 1 << ": " << labels_[forest[0]];
    for (std::size_t i = 1; i < count; ++i) out_ << " + " << labels_[forest[i]];
    const std::size_t added = tree_.radix() - count;
    if (added > 0) out_ << " + " << added << (added == 1 ? " added leaf" : " added leaves");

    const auto ties_with_next = [&](std::size_t i) {
      return i + 1 < forest.size() && tree_.weight(forest[i]) == tree_.weight(forest[i + 1]);
    };
    bool has_tie_within = added > 0 && tree_.weight(forest[0]) == 0;
    for (std::size_t i = 0; i + 1 < count; ++i) has_tie_within |= ties_with_next(i);
    if (ties_with_next(count - 1)) {
      out_ << "  [a tie decided which]";
    } else if (has_tie_within) {
      out_ << "  [a tie decided the order]";
    }
    out_ << '\n';
    to_take_.erase(to_take_.begin(), to_take_.begin() + static_cast<std::ptrdiff_t>(count));
  }

  core::Tree tree_;
  std::ostream& out_;
  std::vector<std::string> labels_;  // of each node: its shape and its weight
  std::vector<Node> to_take_;
};

}  // namespace

void write_steps(const Alphabet& alphabet, const Convention& convention, const Source& source,
                 std::ostream& out) {
  if (alphabet.size() > kMaxSymbolsForSteps) {
    source.fail("steps has a limit of " + std::to_string(kMaxSymbolsForSteps) +
                " symbols, and the input has " + std::to_string(alphabet.size()));
  }
  if (alphabet.size() == 0) return;
  const bool is_mirrored = convention.numbering == Numbering::last_is_zero;
  out << "rule " << rule_name(convention.rule) << "; the first tree taken gets "
      << digit_noun(convention.radix) << ' ' << kDigits[is_mirrored ? convention.radix - 1 : 0]
      << '\n';
  StepWriter(alphabet, convention, out).write();
}

}  // namespace huff::teach
