// The kernels for records: their planes, and the prediction of one plane's bytes.
//
// A predictor turns each byte into a difference from its neighbours in the plane. Where two planes
// are the low and the high byte of a number, the high one also takes a carry, which is the low
// one's difference rounded to a multiple of 256:
//
//   values                 0x01fe  0x0203
//   low plane                0xfe    0x03    difference -251, written modulo 256 as 5; carry -1
//   high plane               0x01    0x02    difference 1, plus that carry, written as 0
//
// So small steps of either sign leave the high plane at 0, and no kernel needs to know how wide a
// number is, or its byte order.
#pragma once

#include "kernels/planes.hpp"

namespace huff::core {

inline constexpr std::size_t kMaxRecordSize = 256;
/// In records. A row is at least a vector, so the row above is complete when it is needed.
inline constexpr std::size_t kMinRow = 64;
/// The prediction kernels work on multiples of this many bytes.
inline constexpr std::size_t kPredictionStep = 64;

/// The difference that stands for x[i].
enum class Predictor : std::uint8_t {
  none,      ///< x[i]
  left,      ///< x[i] - x[i-1]
  slope,     ///< left, twice
  up,        ///< x[i] - x[i-row]
  gradient,  ///< left, then up
};

/// What the same predictor's difference in a neighbouring plane contributes.
enum class Link : std::uint8_t {
  none,
  carry_from_before,  ///< a little-endian number
  carry_from_after,   ///< a big-endian number
  channel,            ///< the plane before is subtracted, as red is from green
};

struct PlaneRule {
  Predictor predictor = Predictor::none;
  Link link = Link::none;

  bool operator==(const PlaneRule&) const = default;

  [[nodiscard]] bool needs_row() const { return predictor >= Predictor::up; }
  /// The plane that `plane` is linked to, or itself.
  [[nodiscard]] std::size_t source_of(std::size_t plane) const {
    if (link == Link::none) return plane;
    return link == Link::carry_from_after ? plane + 1 : plane - 1;
  }
};

/// How to predict a stretch of a plane. That plane and `source` both have row + 2 bytes of history
/// in front of the stretch.
struct Prediction {
  PlaneRule rule;
  std::size_t row;
  const std::uint8_t* source;  ///< the same stretch of the linked plane
};

struct RecordKernel {
  /// There is a plane for each byte of a record, and no source is a run. These two touch nothing
  /// outside their buffers.
  void (*split)(ConstBytes records, std::span<std::uint8_t* const> planes);
  void (*join)(std::span<const PlaneSource> planes, Bytes records);

  /// Each takes a multiple of kPredictionStep. Only in `restore` may the two be the same bytes.
  void (*subtract)(const Prediction&, const std::uint8_t* plane, Bytes residuals);
  void (*restore)(const Prediction&, const std::uint8_t* residuals, Bytes plane);
};

}  // namespace huff::core
