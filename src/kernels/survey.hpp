// The kernels with which the encoder sizes data up. They give the same numbers on every machine,
// so that every machine makes the same choices.
#pragma once

#include "base/bytes.hpp"
#include "code/lengths.hpp"

namespace huff::core {

/// Logarithms are in fixed point, with this many bits after the point.
inline constexpr unsigned kLogFractionBits = 15;
inline constexpr std::uint32_t kBulgeHeight = 13791;  // 0.42087
inline constexpr std::uint32_t kBulgeSlope = 5125;    // 0.15639

/// log2(n) for n from 1 to 2^24, within 0.002. Converting to a float is
/// exact in any mode, and finds the exponent. For the mantissa 1 + t, log2 is t plus a bulge that
/// is 0 at both ends.
inline std::uint32_t fixed_log2(std::int32_t n) {
  constexpr std::uint32_t kOne = 1U << kLogFractionBits;
  const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(n));
  const std::uint32_t linear = (bits >> (23 - kLogFractionBits)) - 127 * kOne;
  const std::uint32_t t = linear % kOne;
  return linear + t * (kOne - t) / kOne * (kBulgeHeight - t * kBulgeSlope / kOne) / kOne;
}

/// What the cost of a code depends on, for counts with a sum of at most 2^21.
struct CountSummary {
  std::uint32_t total = 0;
  std::uint32_t symbols = 0;  ///< that occur
  std::uint32_t singles = 0;  ///< that occur once
  std::uint32_t doubles = 0;  ///< that occur twice
  std::uint32_t largest = 0;
  std::uint32_t second = 0;         ///< the largest of the other counts
  std::uint8_t commonest = 0;       ///< the greatest symbol with the largest count
  std::uint64_t weighted_logs = 0;  ///< the sum of count * fixed_log2(count)

  bool operator==(const CountSummary&) const = default;
};

/// Two bytes are at most this far apart, so that noise does not drown the bytes that are close.
inline constexpr unsigned kMaxDistance = 15;
/// So many distances fit in a byte.
inline constexpr std::size_t kProbeBatch = 16;
inline constexpr std::size_t kLagStep = 64;

/// A sample of a plane is runs of neighbouring bytes. Only the middle of a run has the neighbours
/// that every rule needs: a slope looks two back, and a link across records one further either way.
inline constexpr std::size_t kRunSize = 16;
inline constexpr std::size_t kRunBegin = 3;
inline constexpr std::size_t kRunEnd = kRunSize - 1;

struct SurveyKernel {
  CountSummary (*summarize)(const Histogram& counts);

  /// Adds to sums[i] how far each probe's byte is from the one `longest_lag - i` before it. The
  /// probes are a multiple of kProbeBatch, and the sums one of kLagStep.
  void (*add_distances)(std::span<const std::uint8_t* const> probes, std::size_t longest_lag,
                        std::span<std::uint16_t> sums);

  /// Grows roughly as the bits that the runs' middles need, if they cluster round `centre`. Takes
  /// a multiple of 64 bytes, up to 16 KiB.
  std::uint32_t (*spread)(ConstBytes runs, std::uint8_t centre);
};

}  // namespace huff::core
