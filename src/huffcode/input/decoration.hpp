// What editors and programs put around a list's lines.
#pragma once

#include "huffcode/input/lines.hpp"

namespace huff::teach {

/// Removes bullets, the column headings of MATLAB and the last line of a pandas series, with a note
/// for each kind.
void remove_decoration(std::vector<Line>& lines, Source& source);

}  // namespace huff::teach
