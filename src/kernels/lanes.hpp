// The lane layout's state, and its steps in their plainest form.
//
// Symbol i goes to lane i % count. A lane is a stack of 8 to 15 bits, in 16:
//
//   window     reserve
//   wwwwwwww   rrr10000     0 to 7 more bits, a 1 as marker, then zeros
//
// The encoder pushes codes on at the left, from the last symbol to the first. Where a push would
// lose the marker, it first moves the window out to the front of the stream, which all lanes
// share. The decoder pops codes, and when the marker has left the reserve, it takes the stream's
// next byte as its window. Each undoes the other exactly, so no lane needs a stream of its own.
#pragma once

#include "base/bytes.hpp"
#include "code/tiers.hpp"

namespace huff::core {

inline constexpr unsigned kMaxLanes = 256;
/// Every lane count is a multiple of this, and so is the work given to a kernel.
inline constexpr unsigned kLaneGroup = 64;
/// How far a kernel may read past a decode cursor, or scribble before an encode cursor.
inline constexpr std::size_t kLaneSlack = 64;

struct Lanes {
  static constexpr std::uint8_t kEmptyReserve = 0x80;

  /// All empty.
  explicit Lanes(unsigned lane_count) : count(lane_count) { reserve.fill(kEmptyReserve); }
  bool operator==(const Lanes&) const = default;

  [[nodiscard]] unsigned get(std::size_t lane) const {
    return unsigned{window[lane]} << 8 | reserve[lane];
  }
  void set(std::size_t lane, unsigned bits) {
    window[lane] = low_byte(bits >> 8);
    reserve[lane] = low_byte(bits);
  }

  alignas(64) std::array<std::uint8_t, kMaxLanes> window{};
  alignas(64) std::array<std::uint8_t, kMaxLanes> reserve{};
  unsigned count;
};

struct EncodeTables {
  explicit EncodeTables(const Tier& of)
      : tier(of), window_of_symbol(of.window_table()), length_of_window(of.length_table()) {}
  Tier tier;
  Tier::Table window_of_symbol;
  Tier::Table length_of_window;
};

struct DecodeTables {
  explicit DecodeTables(const Tier& of)
      : tier(of), symbol_of_window(of.symbol_table()), length_of_window(of.length_table()) {}
  Tier tier;
  Tier::Table symbol_of_window;
  Tier::Table length_of_window;
};

/// Both move down: bytes are put in front of what is there.
struct EncodeCursor {
  std::uint8_t* stream;
  std::uint8_t* escaped;  ///< the next tier's symbols
  /// Memory that is needed after the lanes. They leave the bus idle, so a kernel fetches some of
  /// this into the cache meanwhile, and takes that off the front.
  ConstBytes upcoming;
};

/// Both move up, by at most one byte for each symbol.
struct DecodeCursor {
  const std::uint8_t* stream;
  const std::uint8_t* escaped;  ///< the next tier's symbols, already decoded
  ConstBytes upcoming;          ///< as for encoding
};

/// Code a few symbols, one to a lane from `first_lane` on: what is left after the whole groups.
void encode_lanes_tail(const EncodeTables& tables, Lanes& lanes, std::size_t first_lane,
                       ConstBytes symbols, EncodeCursor& cursor);
void decode_lanes_tail(const DecodeTables& tables, Lanes& lanes, std::size_t first_lane,
                       Bytes symbols, DecodeCursor& cursor);

}  // namespace huff::core
