// Alphabets that are made from others. One past a limit is reported against `source`.
#pragma once

#include "huffcode/codes/alphabet.hpp"
#include "huffcode/input/source.hpp"

namespace huff::teach {

inline constexpr unsigned kMaxBlock = 64;
inline constexpr std::size_t kMaxSizeOfBlockNames = std::size_t{256} << 20;

/// Every sequence of `block` symbols, with the product of their weights. The names of words are
/// joined by spaces.
Alphabet in_blocks(const Alphabet& alphabet, unsigned block, const Source& source,
                   std::size_t most = kMaxSymbols);

/// Adds EOF as the last and greatest symbol, of weight 1.
void add_eof(Alphabet& alphabet, const Source& source);

}  // namespace huff::teach
