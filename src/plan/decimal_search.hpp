#pragma once

#include "block/decimals.hpp"

namespace huff::core {

/// The kind of float, and the fewest places, with which nearly all of a sample of the block needs
/// no fix. The block has at least 64 bytes.
std::optional<Floats> find_decimals(ConstBytes block);

}  // namespace huff::core
