#include "plan/record_sample.hpp"

#include <algorithm>

#include "plan/estimate.hpp"
#include "plan/scatter.hpp"

namespace huff::core {
namespace {

/// Between the planes, for the reads of a run's first and last bytes, whose results are not used.
constexpr std::size_t kPlaneGap = kPredictionStep;

/// The byte that two of three residuals agree on, as where a counter has a steady step; or else 0.
std::uint8_t centre_of(ConstBytes residuals) {
  const std::size_t third = residuals.size() / kRunSize / 3 * kRunSize;
  const std::uint8_t a = residuals[kRunBegin];
  const std::uint8_t b = residuals[kRunBegin + third + 1];
  const std::uint8_t c = residuals[kRunBegin + 2 * third + 2];
  if (a == b || a == c) return a;
  return b == c ? b : 0;
}

}  // namespace

// With rows, each plane of the sample has the runs above in front of it. So in the sample, a row is
// as long as a plane.
RecordSample::RecordSample(const Kernel& kernel, ConstBytes block, std::size_t record_size,
                           std::size_t row, std::size_t runs, Buffer& scratch)
    : kernel_(kernel),
      record_size_(record_size),
      row_(row),
      record_count_(block.size() / record_size),
      size_(runs * kRunSize) {
  const std::size_t above = row != 0 ? size_ : 0;
  stride_ = kPlaneGap + above + size_;
  const std::size_t gathered_size = (above + size_) * record_size;
  Bytes room = scratch.get(size_ + record_size * stride_ + kPlaneGap + gathered_size);
  residuals_ = take_front(room, size_);
  planes_ = take_front(room, record_size * stride_ + kPlaneGap).data() + kPlaneGap + above;

  const Scatter places(record_count_ - row, runs, kRunSize);
  const std::size_t run_bytes = kRunSize * record_size;
  for (std::size_t run = 0; run < runs; ++run) {
    const std::uint8_t* const from = &block[places.start(run) * record_size];
    for (std::size_t at = 0; at < run_bytes; at += kRunSize) {
      std::memcpy(&room[run * run_bytes + at], from + at, kRunSize);
      std::memcpy(&room[above * record_size + run * run_bytes + at], from + row * record_size + at,
                  kRunSize);
    }
  }
  std::array<std::uint8_t*, kMaxRecordSize> targets;
  for (std::size_t p = 0; p < record_size; ++p) targets[p] = plane_at(p) - above;
  kernel.records.split(room, std::span(targets).first(record_size));
}

ConstBytes RecordSample::residuals(std::size_t plane, PlaneRule rule) {
  if (rule == PlaneRule{}) return {plane_at(plane), size_};
  const std::size_t source = rule.source_of(plane);
  const std::uint8_t* linked = plane_at(source < record_size_ ? source : 0);
  if (source == record_size_) ++linked;
  if (source > record_size_) linked = plane_at(record_size_ - 1) - 1;
  kernel_.records.subtract({rule, size_, linked}, plane_at(plane), residuals_);
  return residuals_;
}

std::uint32_t RecordSample::spread(std::size_t plane, PlaneRule rule) {
  const ConstBytes bytes = residuals(plane, rule);
  const std::uint32_t round_zero = kernel_.survey.spread(bytes, 0);
  const std::uint8_t centre = centre_of(bytes);
  return centre == 0 ? round_zero : std::min(round_zero, kernel_.survey.spread(bytes, centre));
}

std::uint32_t RecordSample::spread_among_strangers(std::size_t plane) {
  // Each run less the one before it. The first step has none, and is made up for by scaling.
  const Bytes differences = residuals_.subspan(kPredictionStep);
  kernel_.records.subtract({{Predictor::up, Link::none}, kRunSize, plane_at(plane)},
                           plane_at(plane) + kPredictionStep, differences);
  return static_cast<std::uint32_t>(kernel_.survey.spread(differences, 0) * size_ /
                                    differences.size());
}

Histogram RecordSample::counts(std::size_t plane, PlaneRule rule) {
  const ConstBytes runs = residuals(plane, rule);
  Histogram counts;
  std::memset(counts.data(), 0, sizeof counts);
  // Runs of zeros are counted at once, since a byte that repeats has to wait for its counter.
  for (std::size_t run = 0; run < runs.size(); run += kRunSize) {
    const std::uint8_t* middle = &runs[run + kRunBegin];
    static_assert(kRunEnd - kRunBegin == 12);
    if ((load<std::uint64_t>(middle) | load<std::uint32_t>(middle + 8)) == 0) {
      counts[0] += kRunEnd - kRunBegin;
      continue;
    }
#pragma GCC unroll 12
    for (std::size_t i = 0; i < kRunEnd - kRunBegin; ++i) ++counts[middle[i]];
  }
  return counts;
}

std::uint64_t RecordSample::bits(const Histogram& counts, std::size_t planes) const {
  const std::size_t size = planes * record_count_;
  const std::uint64_t bits = extrapolated_bits(kernel_.survey.summarize(counts), size);
  // What seems to save under 4% would be stored, and its rule would only cost time.
  return is_within(8 * size, bits, 40) && size_ < 4 * kKiB ? 8 * size : bits;
}

bool RecordSample::is_constant(std::size_t plane) const {
  return std::memcmp(plane_at(plane), plane_at(plane) + 1, size_ - 1) == 0;
}

}  // namespace huff::core
