#pragma once

#include "plan/shapes/columns/column_view.hpp"

namespace huff::core {

using StepChoices = SmallList<Steps, 4>;

/// The grids on which nearly all of a column's sample lies, with its values as decimals and as
/// integers. A grid with no gaps is left out, since planes do as well.
StepChoices find_steps(const Study& study, const ColumnView& column);

/// The same grid with integers of twice the width, and more room on either side.
Steps widened(Steps steps);

}  // namespace huff::core
