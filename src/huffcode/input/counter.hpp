// Counting a text's symbols, in memory that does not grow with its length.
#pragma once

#include <bit>

#include "huffcode/codes/alphabet.hpp"
#include "huffcode/input/source.hpp"

namespace huff::teach {

class Counter {
 public:
  explicit Counter(SymbolKind kind) : kind_(kind), counts_(256) {}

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

/// Cuts the text into blocks, of which the last can be short, and counts those. Keeps the symbols
/// in `kept` too, if that is given.
Alphabet count_text(Source& text, SymbolKind kind, unsigned block, std::u32string* kept);

}  // namespace huff::teach
