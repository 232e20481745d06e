// A message to digits and back. Neither writes anything unless the whole message is good.
#pragma once

#include <unordered_map>

#include "huffcode/codes/code.hpp"

namespace huff::teach {

/// Finds the codes of a message's symbols.
class MessageEncoder {
 public:
  /// `between` goes between each two codewords.
  explicit MessageEncoder(const Code& code, std::string_view between = {});

  /// Takes the message piece by piece. A symbol without a code is reported against `source`.
  void add(std::u32string_view symbols, const Source& source);
  /// Takes a whole message in the symbols of `plain`, which is the code's alphabet before any
  /// blocks were made. Letters beside a symbol such as `space` can be written as ordinary text.
  void add_whole(std::u32string_view message, const Alphabet& plain, Source& source);
  /// Returns the digits of the whole message, and of EOF if the code has that.
  std::string finish(const Source& source);

  /// Says on which line of its source the message starts.
  void start_at(std::uint64_t line) { line_ = line; }

 private:
  void add_name(const std::string& name, const Source& source);
  void add_character(char32_t character, const Source& source);
  void end_block(const Source& source);
  [[nodiscard]] std::size_t symbol_named(const std::string& name, const Source& source) const;
  void add_codeword(std::string_view codeword);

  const Code& code_;
  std::string between_;
  std::unordered_map<std::string_view, std::size_t> index_of_;
  /// By code point or byte, for those met so far. It saves making and hashing a name for each.
  std::vector<std::string_view> codeword_of_;
  std::string word_;
  std::string block_;
  unsigned symbols_in_block_ = 0;
  std::uint64_t line_ = 1;
  std::string digits_;
};

/// Walks the tree for each code, up to EOF if the code has that. White space between digits is
/// ignored. Words come out with spaces between them.
std::string decode_message(const Code& code, Source& digits);

}  // namespace huff::teach
