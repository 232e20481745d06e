#pragma once

#include "cli/modes/transfer.hpp"

namespace huff::cli {

/// What --range does: writes these bytes of the original, from only the blocks that hold them.
void extract_range(Transfer& transfer, ByteRange range);

}  // namespace huff::cli
