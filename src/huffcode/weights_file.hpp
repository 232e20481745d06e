#pragma once

#include "huffcode/alphabet.hpp"
#include "huffcode/source.hpp"

namespace huff::teach {

/// Reads `SYMBOL WEIGHT` rows, or weights alone. docs/huffcode.md lists the forms.
Alphabet read_weights(Source& source);

}  // namespace huff::teach
