#include "huffcode/views.hpp"

namespace huff::teach {
namespace {

using Node = Code::Node;

/// For the inside of a quoted label. Graphviz reads entities even there.
std::string dot_escaped(std::string_view label) {
  std::string result;
  for (const char c : label) {
    if (c == '"' || c == '\\') result += '\\';
    result += c;
    if (c == '&') result += "amp;";
  }
  return result;
}

}  // namespace

//   13
//   ├─0─ 5
//   │    ├─0─ 2  D  00
void write_tree_text(const Code& code, std::ostream& out) {
  const Alphabet& alphabet = code.alphabet();
  std::string line;
  code.walk([&](Node node, std::string_view path) {
    line.clear();
    for (std::size_t i = 0; i + 1 < path.size(); ++i) line += path[i] == '0' ? "│    " : "     ";
    if (!path.empty()) line += path.back() == '0' ? "├─0─ " : "└─1─ ";
    out << line << alphabet.number(code.tree().weight(node));
    if (code.tree().is_leaf(node)) {
      out << "  " << shown_name(alphabet.names[node]) << "  " << code.bits(node);
    }
    out << '\n';
  });
}

void write_tree_dot(const Code& code, std::ostream& out) {
  const Alphabet& alphabet = code.alphabet();
  const core::Tree& tree = code.tree();
  out << "digraph huffman {\n  ordering=out;\n  ranksep=0.3;\n"
         "  node [fontname=\"Helvetica\", shape=circle, margin=0.03];\n"
         "  edge [fontname=\"Helvetica\", arrowhead=none];\n";
  code.walk([&](Node node, std::string_view /*path*/) {
    const std::string weight = alphabet.number(tree.weight(node));
    if (tree.is_leaf(node)) {
      out << "  n" << node
          << R"( [shape=box, margin=0.08, style=filled, fillcolor="#e3eefc", label=")"
          << dot_escaped(shown_name(alphabet.names[node])) << ": " << weight << "\\n"
          << code.bits(node) << "\"];\n";
      return;
    }
    out << "  n" << node << " [label=\"" << weight << "\"];\n";
    for (const bool bit : {false, true}) {
      out << "  n" << node << " -> n" << tree.child(node, bit) << " [label=\" " << bit << "\"];\n";
    }
  });
  out << "}\n";
}

// The forest is listed in the order in which its trees are taken, so each line shows why the next
// join is the one that it is.
void write_steps(const Code& code, const Source& source, std::ostream& out) {
  const Alphabet& alphabet = code.alphabet();
  const core::Tree& tree = code.tree();
  if (alphabet.size() > kMaxSymbolsForSteps) {
    source.fail("steps has a limit of " + std::to_string(kMaxSymbolsForSteps) +
                " symbols, and the input has " + std::to_string(alphabet.size()));
  }
  if (alphabet.size() == 0) return;

  std::vector<std::string> shapes;  // such as ((A B) C)
  std::vector<Node> taken;
  for (Node node = 0; node < tree.node_count(); ++node) {
    if (tree.is_leaf(node)) {
      const std::string shown = shown_name(alphabet.names[node]);
      const bool clashes = shown.find_first_of("():") != std::string::npos;
      shapes.push_back(clashes ? quoted_name(alphabet.names[node]) : shown);
    } else {
      taken.insert(taken.end(), {tree.child(node, false), tree.child(node, true)});
      shapes.push_back('(' + shapes[tree.child(node, false)] + ' ' +
                       shapes[tree.child(node, true)] + ')');
    }
  }
  taken.push_back(tree.root());

  const auto label = [&](Node node) {
    return shapes[node] + ':' + alphabet.number(tree.weight(node));
  };
  for (std::size_t joins = 0; joins < alphabet.size(); ++joins) {
    if (joins == 0) {
      out << "start\n";
    } else {
      out << "join " << joins << ": " << label(taken[2 * joins - 2]) << " + "
          << label(taken[2 * joins - 1]) << '\n';
    }
    for (std::size_t i = 2 * joins; i < taken.size(); ++i) {
      if (taken[i] < alphabet.size() + joins) out << "  " << label(taken[i]);
    }
    out << '\n';
  }
}

}  // namespace huff::teach
