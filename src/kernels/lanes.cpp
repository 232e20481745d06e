// The lane steps, one symbol at a time. Every kernel does the same as these. The conditions are
// unpredictable, so they select values and do not branch.
#include "kernels/lanes.hpp"

namespace huff::core {

void encode_lanes_tail(const EncodeTables& tables, Lanes& lanes, std::size_t first_lane,
                       ConstBytes symbols, EncodeCursor& cursor) {
  auto [stream, escaped, upcoming] = cursor;
  const unsigned escape_window = tables.tier.escape_window();
  for (std::size_t i = symbols.size(); i-- > 0;) {
    const unsigned code = tables.window_of_symbol[symbols[i]];
    const unsigned length = tables.length_of_window[code];
    escaped[-1] = symbols[i];
    escaped -= code >= escape_window ? 1 : 0;

    const unsigned lane = lanes.get(first_lane + i);
    const unsigned spills = (lane & ((1U << length) - 1)) != 0 ? 1 : 0;
    stream[-1] = low_byte(lane >> 8);
    stream -= spills;
    lanes.set(first_lane + i, code << 8 | (lane << (8 * spills) & 0xffff) >> length);
  }
  cursor = {stream, escaped, upcoming};
}

void decode_lanes_tail(const DecodeTables& tables, Lanes& lanes, std::size_t first_lane,
                       Bytes symbols, DecodeCursor& cursor) {
  auto [stream, escaped, upcoming] = cursor;
  const unsigned escape_window = tables.tier.escape_window();
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    const unsigned window = lanes.window[first_lane + i];
    const unsigned escapes = window >= escape_window ? 1 : 0;
    symbols[i] =
        low_byte((unsigned{*escaped} << 8 | tables.symbol_of_window[window]) >> 8 * escapes);
    escaped += escapes;

    const unsigned lane = lanes.get(first_lane + i) << tables.length_of_window[window] & 0xffff;
    const unsigned refills = low_byte(lane) == 0 ? 1 : 0;
    lanes.set(first_lane + i, (unsigned{*stream} << 16 | lane) >> 8 * refills);
    stream += refills;
  }
  cursor = {stream, escaped, upcoming};
}

}  // namespace huff::core
