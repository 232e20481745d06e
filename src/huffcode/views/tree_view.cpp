#include <algorithm>

#include "huffcode/views/views.hpp"

namespace huff::teach {
namespace {

using namespace std::string_view_literals;

/// For the inside of a quoted label. Graphviz reads entities even there.
void append_dot_escaped(std::string_view label, std::string& text) {
  for (const char c : label) {
    if (c == '"' || c == '\\') text += '\\';
    text += c;
    if (c == '&') text += "amp;";
  }
}

char last_digit_below(const core::Tree& tree, Code::Node node) {
  std::size_t digit = tree.radix() - 1;
  while (tree.children(node)[digit] == core::Tree::kNone) --digit;
  return kDigits[digit];
}

}  // namespace

//   13
//   ├─0─ 5
//   │    ├─0─ symbol D  weight 2  code 00
void write_tree_text(const Code& code, std::ostream& out) {
  const Alphabet& alphabet = code.alphabet();
  const core::Tree& tree = code.tree();
  struct Fork {
    char last_digit;
    std::size_t margin_size;  // of the lines of its children
  };
  std::vector<Fork> forks;  // along the path
  std::string margin;
  std::string line;
  walk(tree, [&](Code::Node node, std::string_view path) {
    forks.resize(path.size());
    line.clear();
    if (!path.empty()) {
      const bool is_last = path.back() == forks.back().last_digit;
      margin.resize(forks.back().margin_size);
      line.append(margin).append(is_last ? "└─" : "├─").append(1, path.back()) += "─ ";
      margin += is_last ? "     " : "│    ";
    }
    if (tree.is_leaf(node)) {
      line.append("symbol ").append(shown_name(alphabet.names[node]));
      if (alphabet.has_weights) line.append("  weight ") += alphabet.unit.shown(tree.weight(node));
      line.append("  code ").append(code.word(node));
    } else {
      line += alphabet.has_weights ? alphabet.unit.shown(tree.weight(node)) : "•";
      forks.push_back({last_digit_below(tree, node), margin.size()});
    }
    out << (line += '\n');
  });
}

std::string tree_as_header(const Code& code, HeaderStyle style, const Source& source) {
  const Alphabet& alphabet = code.alphabet();
  const core::Tree& tree = code.tree();
  // Nothing else would show where a longer name ends.
  style.has_spaces |=
      alphabet.kind == SymbolKind::words || alphabet.block > 1 || alphabet.eof.has_value();
  std::string header;
  const auto add_bit = [&](bool is_leaf) {
    if (style.has_spaces && !header.empty()) header += ' ';
    header += is_leaf == style.is_leaf_one ? '1' : '0';
  };
  std::size_t waiting = 0;  // the joints whose bits come after those of their children
  walk(tree, [&](Code::Node node, std::string_view path) {
    for (; waiting > path.size(); --waiting) add_bit(false);
    if (tree.is_leaf(node)) {
      add_bit(true);
      header += style.has_spaces ? shown_name(alphabet.names[node]) : alphabet.names[node];
    } else if (std::ranges::count(tree.children(node), core::Tree::kNone) > 0) {
      source.fail("a header cannot hold this tree, since some of its joints have fewer than " +
                  std::to_string(tree.radix()) + " children");
    } else if (style.is_postorder) {
      ++waiting;
    } else {
      add_bit(false);
    }
  });
  for (; waiting > 0; --waiting) add_bit(false);
  return header;
}

void write_tree_dot(const Code& code, std::ostream& out) {
  const Alphabet& alphabet = code.alphabet();
  const core::Tree& tree = code.tree();
  out << "digraph huffman {\n  ordering=out;\n  ranksep=0.3;\n"
         "  node [fontname=\"Helvetica\", shape=circle, margin=0.03"
      << (alphabet.has_weights ? "" : ", width=0.2")
      << "];\n  edge [fontname=\"Helvetica\", arrowhead=none];\n";
  constexpr std::size_t kBatchSize = 4096;  // a write for each node would cost more than its text
  std::string lines;
  walk(tree, [&](Code::Node node, std::string_view /*path*/) {
    const std::string id = std::to_string(node);
    const std::string weight = alphabet.has_weights ? alphabet.unit.shown(tree.weight(node)) : "";
    if (lines.size() >= kBatchSize) {
      out << lines;
      lines.clear();
    }
    lines.append("  n"sv).append(id);
    if (tree.is_leaf(node)) {
      lines += R"( [shape=box, margin=0.08, style=filled, fillcolor="#e3eefc", label="symbol )"sv;
      append_dot_escaped(shown_name(alphabet.names[node]), lines);
      if (alphabet.has_weights) lines.append(R"(\nweight )"sv).append(weight);
      lines.append(R"(\ncode )"sv).append(code.word(node)).append("\"];\n"sv);
      return;
    }
    lines.append(R"( [label=")"sv).append(weight).append("\"];\n"sv);
    for (unsigned digit = 0; digit < tree.radix(); ++digit) {
      const Code::Node child = tree.children(node)[digit];
      if (child == core::Tree::kNone) continue;
      lines.append("  n"sv).append(id).append(" -> n"sv).append(std::to_string(child));
      lines.append(R"( [label=" )"sv) += kDigits[digit];
      lines += "\"];\n"sv;
    }
  });
  out << lines << "}\n";
}

}  // namespace huff::teach
