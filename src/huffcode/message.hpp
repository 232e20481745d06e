// A message to 0s and 1s and back. Neither writes anything unless the whole message is good.
#pragma once

#include <unordered_map>

#include "huffcode/code.hpp"

namespace huff::teach {

/// Finds the codes of a message's symbols.
class MessageEncoder {
 public:
  explicit MessageEncoder(const Code& code);

  /// Takes the message piece by piece. A symbol without a code is reported against `source`.
  void add(std::u32string_view symbols, const Source& source);
  /// Returns the bits of the whole message.
  std::string finish(const Source& source);

  /// Says on which line of its source the message starts.
  void start_at(std::uint64_t line) { line_ = line; }

 private:
  void add_name(const std::string& name, const Source& source);

  const Code& code_;
  std::unordered_map<std::string_view, std::size_t> index_of_;
  std::string word_;
  std::uint64_t line_ = 1;
  std::string bits_;
};

/// Walks the tree for each code. White space between bits is ignored. Words come out with spaces
/// between them.
std::string decode_message(const Code& code, Source& bits);

}  // namespace huff::teach
