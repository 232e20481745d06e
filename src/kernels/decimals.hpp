// The kernels for floats that hold decimals. With 2 places:
//
//   float      12.34    -0.5    NaN
//   integer    1234     -50     0
//   fix        0        0       the bits of the NaN
//
// The fix is what the float's bits have more than those of integer / 10^places.
#pragma once

#include <array>
#include <optional>

#include "base/bytes.hpp"

namespace huff::core {

inline constexpr unsigned kMaxPlaces = 9;
/// All of these are exact in either kind of float.
inline constexpr std::array<std::int32_t, kMaxPlaces + 1> kPowersOfTen{
    1, 10, 100, 1'000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000, 1'000'000'000};
/// The bytes of each integer.
inline constexpr std::size_t kIntegerSize = sizeof(std::int32_t);

struct DecimalFormat {
  unsigned width = 4;  ///< of a float: 4 or 8
  bool is_big_endian = false;
  unsigned places = 0;

  bool operator==(const DecimalFormat&) const = default;
};

/// Where the fixes that are not 0 go.
struct Fixes {
  std::uint8_t* mask;  ///< all zeros; gets a bit for each float that has one
  Bytes values;        ///< zigzagged, little-endian, and as wide as a float
};

/// Both need a DefaultFloatMode.
struct DecimalKernel {
  /// Returns the number of fixes, or nothing if they do not fit.
  std::optional<std::size_t> (*to_integers)(DecimalFormat, ConstBytes floats,
                                            std::uint8_t* integers, Fixes);
  /// Applies no fix. The integers may be the last bytes of `floats`.
  void (*to_floats)(DecimalFormat, const std::uint8_t* integers, Bytes floats);
};

}  // namespace huff::core
