#pragma once

#include "huffcode/input/list.hpp"

namespace huff::teach {

/// Reads symbols with weights, or weights alone. What looks like a slip gets a note in `source`.
Alphabet read_weights(Source& source, const LayoutChoice& choice = {});

/// Whether the start of a text that has been read would make a good list of weights.
bool starts_like_weights(const Source& text);

}  // namespace huff::teach
