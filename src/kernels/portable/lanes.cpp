#include <algorithm>

#include "kernels/portable/portable.hpp"

namespace huff::core::portable {

void encode_lanes(const EncodeTables& tables, Lanes& lanes, ConstBytes symbols,
                  EncodeCursor& cursor) {
  for (std::size_t end = symbols.size(); end > 0; end -= kLaneGroup) {
    encode_lanes_tail(tables, lanes, (end - kLaneGroup) % lanes.count,
                      symbols.subspan(end - kLaneGroup, kLaneGroup), cursor);
  }
}

void decode_lanes(const DecodeTables& tables, Lanes& lanes, Bytes symbols, DecodeCursor& cursor) {
  for (std::size_t at = 0; at < symbols.size(); at += kLaneGroup) {
    decode_lanes_tail(tables, lanes, at % lanes.count, symbols.subspan(at, kLaneGroup), cursor);
  }
}

}  // namespace huff::core::portable
