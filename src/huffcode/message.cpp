#include "huffcode/message.hpp"

#include <utility>

#include "text/escape.hpp"

namespace huff::teach {

MessageEncoder::MessageEncoder(const Code& code) : code_(code) {
  const std::vector<std::string>& names = code.alphabet().names;
  for (std::size_t i = 0; i < names.size(); ++i) index_of_[names[i]] = i;
}

void MessageEncoder::add(std::u32string_view symbols, const Source& source) {
  const SymbolKind kind = code_.alphabet().kind;
  for (const char32_t symbol : symbols) {
    if (kind != SymbolKind::words) {
      add_name(name_of(symbol, kind), source);
    } else if (!text::is_space(symbol)) {
      text::append_utf8(word_, symbol);
    } else if (!word_.empty()) {
      add_name(std::exchange(word_, {}), source);
    }
    if (symbol == '\n') ++line_;
  }
}

std::string MessageEncoder::finish(const Source& source) {
  if (!word_.empty()) add_name(word_, source);
  return std::move(bits_);
}

void MessageEncoder::add_name(const std::string& name, const Source& source) {
  const auto found = index_of_.find(name);
  if (found == index_of_.end()) {
    const bool is_from_text = code_.alphabet().original_bits.has_value();
    source.fail(line_, cited(name) + " has no code: it is not in the " +
                           (is_from_text ? "text" : "weights"));
  }
  bits_ += code_.bits(found->second);
}

std::string decode_message(const Code& code, Source& bits) {
  const Alphabet& alphabet = code.alphabet();
  const core::Tree& tree = code.tree();
  std::string message;
  std::string path;  // the bits of the code being read
  Code::Node node = 0;
  std::uint64_t line = 1;
  std::uint64_t line_of_last_bit = 1;

  const auto take_bit = [&](char32_t bit) {
    if (bit != '0' && bit != '1') {
      bits.fail(line, cited(name_of(bit, SymbolKind::characters)) + " is not a bit");
    }
    if (path.empty()) node = tree.root();
    path += static_cast<char>(bit);
    line_of_last_bit = line;
    if (alphabet.size() == 0 || (alphabet.size() == 1 && bit == '1')) {
      bits.fail(line, "no code starts with " + path);
    }
    if (!tree.is_leaf(node)) node = tree.child(node, bit == '1');
    if (!tree.is_leaf(node)) return;
    if (alphabet.kind == SymbolKind::words && !message.empty()) message += ' ';
    message += alphabet.names[node];
    path.clear();
  };
  bits.for_each_symbol([&](char32_t symbol) {
    if (symbol == '\n') ++line;
    if (!text::is_space(symbol)) take_bit(symbol);
  });
  if (!path.empty()) {
    bits.fail(line_of_last_bit, "the bits end in the middle of a code, after " + cited(path));
  }
  return message;
}

}  // namespace huff::teach
