// Telling a title from a first row that is mistyped, and must not vanish.
#pragma once

#include "huffcode/input/lines.hpp"
#include "huffcode/input/quantity.hpp"

namespace huff::teach {

/// Whether the first `size` lines can be a title, given that the first `size - 1` can.
bool can_be_title(Lines lines, std::size_t size);

enum class Evidence {
  none,
  weak,    ///< the title's last line ends in a word, where a row would have its value
  strong,  ///< it is set apart, by its own words or by what follows
};

Evidence evidence_of_title(Lines lines, std::size_t size, const Quantity& quantity);

}  // namespace huff::teach
