#include "plan/element_sample.hpp"

#include <algorithm>

#include "plan/estimate.hpp"

namespace huff::core {
namespace {

template <class Element, Transform kTransform>
struct RunCounter {
  using Scalar = ScalarPlanes<Element, kTransform>;

  static void count(const std::uint8_t* run, PlaneCounts& counts) {
#pragma GCC unroll 4
    for (std::size_t at = 0; at < ElementSample::kRunBytes; at += sizeof(Element)) {
      const Element value = Scalar::forward(
          load<Element>(run + at), load<Element>(run + at - Scalar::kLag * sizeof(Element)));
      for (std::size_t p = 0; p < sizeof(Element); ++p) ++counts[p][low_byte(value >> 8 * p)];
    }
  }
  static constexpr auto kValue = count;
};

constexpr auto kRunCounters =
    ShapeTable<void (*)(const std::uint8_t*, PlaneCounts&)>::of<RunCounter>();

}  // namespace

ElementSample::ElementSample(const Kernel& kernel, ConstBytes block, std::size_t size)
    : kernel_(kernel),
      block_(block),
      run_count_(std::max<std::size_t>(1, std::min(size, block.size() - kMargins) / kRunBytes)),
      runs_(block.size() - kMargins, run_count_, kRunBytes) {}

void ElementSample::count_runs(Elements elements, std::size_t begin, std::size_t end,
                               PlaneCounts& counts) const {
  std::memset(counts.data(), 0, elements.width * sizeof(Histogram));
  const auto count_run = kRunCounters.at(elements.width, elements.transform);
  for (std::size_t i = begin; i < end; ++i) {
    // Runs start at multiples of 8, to keep the phase.
    count_run(&block_[kLead + runs_.start(i) / 8 * 8 + elements.phase], counts);
  }
}

void ElementSample::count(Elements elements, PlaneCounts& counts) const {
  count_runs(elements, 0, run_count_, counts);
}

std::uint64_t ElementSample::plane_bits(const Histogram& counts, unsigned width) const {
  return extrapolated_bits(kernel_.survey.summarize(counts), block_.size() / width);
}

std::uint64_t ElementSample::bits(Elements elements) const { return bits_in_regions(elements, 1); }

std::uint64_t ElementSample::bits_by_region(Elements elements) const {
  // Each plane of a region must keep enough of the sample to say something.
  const std::size_t region_size = 64 * kKiB * std::max(2U, elements.width);
  return bits_in_regions(elements, (block_.size() - 1) / region_size + 1);
}

std::uint64_t ElementSample::bits_in_regions(Elements elements, std::size_t regions) const {
  std::uint64_t bits = 0;
  PlaneCounts counts;
  for (std::size_t region = 0; region < regions; ++region) {
    count_runs(elements, region * run_count_ / regions, (region + 1) * run_count_ / regions,
               counts);
    for (unsigned p = 0; p < elements.width; ++p) {
      bits += extrapolated_bits(kernel_.survey.summarize(counts[p]),
                                block_.size() / regions / elements.width);
    }
  }
  return bits;
}

}  // namespace huff::core
