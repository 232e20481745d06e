#include "huffcode/codes/message.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "text/escape.hpp"

namespace huff::teach {
namespace {

/// Whether the symbols that are longer than one character are a few beside single characters, and
/// are not numbered as `x1` is.
bool is_mostly_letters(const Alphabet& alphabet) {
  std::size_t words = 0;
  for (std::size_t i = 0; i < alphabet.size(); ++i) {
    const std::string& name = alphabet.names[i];
    if (alphabet.eof == i || character_count(name) <= 1) continue;
    if (name.back() >= '0' && name.back() <= '9') return false;
    ++words;
  }
  return 2 * words <= alphabet.size();
}

/// Whether the message has a symbol that is longer than one character, with white space around it.
bool spells_out_a_word(std::u32string_view message, const Alphabet& alphabet) {
  std::unordered_set<std::string_view> words;
  for (std::size_t i = 0; i < alphabet.size(); ++i) {
    const std::string& name = alphabet.names[i];
    if (alphabet.eof != i && character_count(name) > 1) words.insert(name);
  }
  std::string word;
  for (const char32_t character : message) {
    if (!text::is_space(character)) {
      text::append_utf8(word, character);
    } else if (words.contains(std::exchange(word, {}))) {
      return true;
    }
  }
  return words.contains(word);
}

class MessageDecoder {
 public:
  MessageDecoder(const Code& code, const Source& source)
      : alphabet_(code.alphabet()), tree_(code.tree()), source_(source) {}

  void add(char32_t character) {
    if (character == '\n') ++line_;
    if (text::is_space(character)) return;
    const unsigned digit = digit_value(character);
    if (digit >= tree_.radix()) {
      source_.fail(
          line_,
          cited(name_of(character, SymbolKind::characters)) + " is not a " +
              (tree_.radix() == 2 ? "bit" : "digit in radix " + std::to_string(tree_.radix())));
    }
    if (!has_ended_) follow(digit);
  }

  std::string finish() {
    const std::string end = std::string("the ") + digit_noun(tree_.radix()) + "s end ";
    if (!path_.empty()) {
      source_.fail(line_of_last_digit_, end + "in the middle of a code, after " + cited(path_));
    }
    if (alphabet_.eof && !has_ended_) source_.fail(line_of_last_digit_, end + "before EOF");
    return std::move(message_);
  }

 private:
  void follow(unsigned digit) {
    if (path_.empty()) node_ = alphabet_.size() == 0 ? core::Tree::kNone : tree_.root();
    path_ += kDigits[digit];
    line_of_last_digit_ = line_;
    if (tree_.is_leaf(node_)) {  // the lone symbol, whose code is 0
      if (digit != 0) node_ = core::Tree::kNone;
    } else if (node_ != core::Tree::kNone) {
      node_ = tree_.children(node_)[digit];
    }
    if (node_ == core::Tree::kNone) source_.fail(line_, "no code starts with " + path_);
    if (!tree_.is_leaf(node_)) return;
    path_.clear();
    has_ended_ = alphabet_.eof == node_;
    if (has_ended_) return;
    if (alphabet_.kind == SymbolKind::words && !message_.empty()) message_ += ' ';
    message_ += alphabet_.names[node_];
  }

  const Alphabet& alphabet_;
  const core::Tree& tree_;
  const Source& source_;
  std::string message_;
  std::string path_;  // the digits of the code being read
  Code::Node node_ = 0;
  bool has_ended_ = false;
  std::uint64_t line_ = 1;
  std::uint64_t line_of_last_digit_ = 1;
};

}  // namespace

MessageEncoder::MessageEncoder(const Code& code, std::string_view between)
    : code_(code), between_(between), index_of_(code.alphabet().size()) {
  const Alphabet& alphabet = code.alphabet();
  for (std::size_t i = 0; i < alphabet.size(); ++i) {
    if (alphabet.eof != i) index_of_[alphabet.names[i]] = i;
  }
}

void MessageEncoder::add(std::u32string_view symbols, const Source& source) {
  const SymbolKind kind = code_.alphabet().kind;
  for (const char32_t symbol : symbols) {
    if (kind != SymbolKind::words) {
      add_character(symbol, source);
    } else if (!text::is_space(symbol)) {
      text::append_utf8(word_, symbol);
    } else if (!word_.empty()) {
      add_name(std::exchange(word_, {}), source);
    }
    if (symbol == '\n') ++line_;
  }
}

void MessageEncoder::add_whole(std::u32string_view message, const Alphabet& plain, Source& source) {
  if (plain.kind == SymbolKind::bytes) return add(message, source);
  const std::optional<std::size_t> space = plain.find_space();
  const bool is_in_letters = is_mostly_letters(plain);
  if (!space && !is_in_letters) return add(message, source);
  const bool is_spelled_out = spells_out_a_word(message, plain);
  const bool has_lines_of_words = plain.kind == SymbolKind::words && !plain.find("\n") &&
                                  message.find(U'\n') != std::u32string_view::npos;
  if (!space || !is_in_letters || is_spelled_out || has_lines_of_words) {
    const bool may_mean_space = plain.find(" ") || !is_spelled_out;
    if (may_mean_space && plain.kind == SymbolKind::words &&
        std::ranges::any_of(message, text::is_space)) {
      source.note(0,
                  "white space only separates the symbols, since some are words; to code a "
                  "space, list it as 'space', and write that word in the message");
    }
    return add(message, source);
  }
  const std::string& name = plain.names[*space];
  if (name != " " && message.find(U' ') != std::u32string_view::npos) {
    source.note(0, "each space is taken as the symbol " + cited(name));
  }
  for (const char32_t character : message) {
    add_name(character == ' ' ? name : name_of(character, SymbolKind::characters), source);
    if (character == '\n') ++line_;
  }
}

std::string MessageEncoder::finish(const Source& source) {
  const Alphabet& alphabet = code_.alphabet();
  if (!word_.empty()) add_name(word_, source);
  if (symbols_in_block_ > 0) {
    // A text's own last block can be short.
    if (!index_of_.contains(block_)) {
      source.fail(line_, "the message ends with " + cited(block_) +
                             ", which is not a whole block of " + std::to_string(alphabet.block));
    }
    end_block(source);
  }
  if (alphabet.eof) add_codeword(code_.word(*alphabet.eof));
  return std::move(digits_);
}

void MessageEncoder::add_name(const std::string& name, const Source& source) {
  if (symbols_in_block_ > 0 && code_.alphabet().kind == SymbolKind::words) block_ += ' ';
  block_ += name;
  if (++symbols_in_block_ == code_.alphabet().block) end_block(source);
}

void MessageEncoder::add_character(char32_t character, const Source& source) {
  const Alphabet& alphabet = code_.alphabet();
  if (alphabet.block > 1) return add_name(name_of(character, alphabet.kind), source);
  if (character >= codeword_of_.size()) codeword_of_.resize(std::size_t{character} + 1);
  std::string_view& codeword = codeword_of_[character];
  if (codeword.empty())
    codeword = code_.word(symbol_named(name_of(character, alphabet.kind), source));
  add_codeword(codeword);
}

void MessageEncoder::end_block(const Source& source) {
  add_codeword(code_.word(symbol_named(block_, source)));
  block_.clear();
  symbols_in_block_ = 0;
}

std::size_t MessageEncoder::symbol_named(const std::string& name, const Source& source) const {
  const auto found = index_of_.find(name);
  if (found != index_of_.end()) return found->second;
  const Alphabet& alphabet = code_.alphabet();
  const char* const list = alphabet.has_weights ? "weights" : "list of symbols";
  source.fail(line_,
              cited(name) + " has no code: it is not in the " + (alphabet.text ? "text" : list));
}

void MessageEncoder::add_codeword(std::string_view codeword) {
  if (!between_.empty() && !digits_.empty()) digits_ += between_;
  digits_ += codeword;
}

std::string decode_message(const Code& code, Source& digits) {
  MessageDecoder decoder(code, digits);
  digits.for_each_symbol([&](char32_t character) { decoder.add(character); });
  return decoder.finish();
}

}  // namespace huff::teach
