#pragma once

#include <bit>
#include <optional>
#include <string>
#include <vector>

#include "code/tree.hpp"

namespace huff::teach {

/// More than Unicode has characters.
inline constexpr std::size_t kMaxSymbols = 2'000'000;

enum class SymbolKind {
  characters,
  bytes,
  words,  ///< names from a list of weights, some of them longer than one character
};

/// Symbols with their weights, in order of first appearance.
struct Alphabet {
  SymbolKind kind = SymbolKind::characters;
  /// UTF-8, or one byte.
  std::vector<std::string> names;
  /// Leaf::symbol orders the names.
  std::vector<core::Leaf> leaves;
  /// The weights are in units of 10^-decimals.
  unsigned decimals = 0;
  /// The text's size in UTF-8, or in bytes. A list of weights has none.
  std::optional<core::Weight> original_bits;

  [[nodiscard]] std::size_t size() const { return leaves.size(); }

  /// A weight, or a sum of multiples of weights, as an exact decimal number.
  [[nodiscard]] std::string number(core::Weight weight) const;
};

/// The name of a character or byte.
std::string name_of(char32_t symbol, SymbolKind kind);

/// A name that cannot be mistaken: bare if it is plain, and quoted otherwise.
std::string shown_name(const std::string& name);
/// A name in single quotes, with escapes.
std::string quoted_name(std::string_view name);
/// Undoes quoted_name. Empty if `text` is not of that form.
std::optional<std::string> unquoted_name(std::string_view text);

/// Counts a text's symbols, in memory that does not grow with its length.
class Counter {
 public:
  explicit Counter(SymbolKind kind);

  void add(char32_t symbol) {
    if (symbol >= counts_.size()) counts_.resize(std::bit_ceil(std::size_t{symbol} + 1));
    if (counts_[symbol]++ == 0) seen_.push_back(symbol);
  }

  [[nodiscard]] Alphabet alphabet() const;

 private:
  SymbolKind kind_;
  std::vector<std::uint64_t> counts_;
  std::vector<char32_t> seen_;
};

}  // namespace huff::teach
