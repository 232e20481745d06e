#include "plan/sample.hpp"

#include <algorithm>

#include "code/estimate.hpp"
#include "plan/plan.hpp"

namespace huff::core {
namespace {

template <class Element, Transform kTransform>
struct RunCounter {
  using Planes = ScalarPlanes<Element, kTransform>;

  static void count(const std::uint8_t* run, PlaneCounts& counts) {
#pragma GCC unroll 4
    for (std::size_t at = 0; at < Sample::kRunSize; at += sizeof(Element)) {
      const Element value = Planes::forward(
          load<Element>(run + at), load<Element>(run + at - Planes::kLag * sizeof(Element)));
      for (std::size_t p = 0; p < sizeof(Element); ++p) ++counts[p][low_byte(value >> 8 * p)];
    }
  }
  static constexpr auto kValue = count;
};

constexpr auto kRunCounters =
    ShapeTable<void (*)(const std::uint8_t*, PlaneCounts&)>::of<RunCounter>();

/// The bits that `size` bytes would take, from the counts of `sampled` of them.
std::uint64_t extrapolate(const Histogram& counts, std::size_t sampled, std::size_t size) {
  const CodeEstimate estimate = estimate_code(counts);
  // So few outliers may well be rare enough for runs, which cost two segments each.
  if (estimate.outliers <= sampled / kKiB) {
    return 2 * Plan::kSegmentBits * estimate.outliers * size / sampled;
  }

  // A sample looks more compressible than its source, by about 0.72 bits for each symbol (Miller
  // and Madow). Each symbol seen just once stands for one more that was not seen at all.
  unsigned symbols = estimate.symbol_count;
  for (const std::uint32_t count : counts) symbols += count == 1 ? 1U : 0U;
  const std::uint64_t bits = (estimate.bits + symbols * 23 / 32) * size / sampled;
  return std::min<std::uint64_t>(bits + estimated_table_bits(estimate.symbol_count), 8 * size);
}

}  // namespace

Sample::Sample(ConstBytes block, std::size_t size)
    : block_(block),
      run_count_(std::max<std::size_t>(1, std::min(size, block.size() - kMargins) / kRunSize)),
      stride_((block.size() - kMargins) / run_count_) {}

const std::uint8_t* Sample::run(std::size_t index) const {
  // Steps of the golden ratio move each run within its stride, so that rows or records of a round
  // size are not always met at the same place. Runs start at multiples of 8 to keep the phase.
  const std::uint64_t fraction = static_cast<std::uint32_t>(index * 0x9e3779b9U);
  const std::size_t start = index * stride_ + (fraction * (stride_ - kRunSize) >> 32);
  return &block_[kLead + start / 8 * 8];
}

void Sample::count_runs(Shape shape, std::size_t begin, std::size_t end,
                        PlaneCounts& counts) const {
  std::fill_n(counts.begin(), shape.width, Histogram{});
  const auto count_run = kRunCounters.at(shape.width, shape.transform);
  for (std::size_t i = begin; i < end; ++i) count_run(run(i) + shape.phase, counts);
}

void Sample::count(Shape shape, PlaneCounts& counts) const {
  count_runs(shape, 0, run_count_, counts);
}

std::uint64_t Sample::plane_bits(const Histogram& counts, unsigned width) const {
  return extrapolate(counts, run_count_ * kRunSize / width, block_.size() / width);
}

std::uint64_t Sample::bits(Shape shape) const { return bits_in_regions(shape, 1); }

std::uint64_t Sample::bits_by_region(Shape shape) const {
  // Each plane of a region must keep enough of the sample to say something.
  const std::size_t region_size = 64 * kKiB * std::max(2U, shape.width);
  return bits_in_regions(shape, (block_.size() - 1) / region_size + 1);
}

std::uint64_t Sample::bits_in_regions(Shape shape, std::size_t regions) const {
  std::uint64_t bits = 0;
  PlaneCounts counts;
  for (std::size_t region = 0; region < regions; ++region) {
    const std::size_t begin = region * run_count_ / regions;
    const std::size_t end = (region + 1) * run_count_ / regions;
    count_runs(shape, begin, end, counts);
    for (unsigned p = 0; p < shape.width; ++p) {
      bits += extrapolate(counts[p], (end - begin) * kRunSize / shape.width,
                          block_.size() / regions / shape.width);
    }
  }
  return bits;
}

}  // namespace huff::core
