// Trying the syntaxes of grid.hpp in turn.
#pragma once

#include "huffcode/input/layout.hpp"

namespace huff::teach {

struct Found {
  Grid grid;  ///< holds some of the text that the entries view
  Listing listing;
};

/// Reads the lines in the first syntax in which they have a layout. If there is none, throws the
/// Misfit that got furthest.
Found find_syntax(Lines lines, const Quantity& quantity, const LayoutChoice& choice);

}  // namespace huff::teach
