// What a Huffman code would cost, without building it. All arithmetic is on integers, so that
// every machine makes the same choices and writes the same bytes.
#pragma once

#include "code/lengths.hpp"

namespace huff::core {

struct CodeEstimate {
  std::uint64_t bits;
  unsigned symbol_count;
  /// How many are not the commonest symbol, if that dominates; otherwise all.
  std::uint32_t outliers;
};

/// The entropy of `counts`, raised where one symbol dominates, since no code is under one bit.
CodeEstimate estimate_code(const Histogram& counts);

}  // namespace huff::core
