// Commas that may be decimal marks as well as separators.
#pragma once

#include "huffcode/input/layout.hpp"

namespace huff::teach {

/// `A 0,25` is A with a quarter, or `A 0` with 25.
bool is_comma_ambiguous(std::string_view line);

/// Throws Misfit if weights were plainly cut at their decimal commas, and adds a remark if they may
/// have been.
void look_for_torn_numbers(const Reading& reading, Listing& listing);

}  // namespace huff::teach
