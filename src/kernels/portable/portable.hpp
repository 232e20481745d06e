#pragma once

#include "kernels/lanes.hpp"

namespace huff::core::portable {

Histogram count(ConstBytes bytes);
void encode_lanes(const EncodeTables& tables, Lanes& lanes, ConstBytes symbols,
                  EncodeCursor& cursor);
void decode_lanes(const DecodeTables& tables, Lanes& lanes, Bytes symbols, DecodeCursor& cursor);

}  // namespace huff::core::portable
