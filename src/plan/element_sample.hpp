#pragma once

#include "block/elements.hpp"
#include "plan/scatter.hpp"

namespace huff::core {

/// Counts for each plane of an element.
using PlaneCounts = std::array<Histogram, kWidths.back()>;

/// Short runs of bytes from all over a block, from which its size as any Elements is estimated.
class ElementSample {
 public:
  static constexpr std::size_t kRunBytes = 64;
  /// A run has two elements before it, for differences, and room after it for any phase.
  static constexpr std::size_t kLead = 16;
  static constexpr std::size_t kMargins = kLead + 8;
  static constexpr std::size_t kMinBlockSize = 2 * kRunBytes + kMargins;

  /// Takes up to `size` bytes, and at least one run.
  ElementSample(const Kernel& kernel, ConstBytes block, std::size_t size);

  [[nodiscard]] std::size_t size() const { return run_count_ * kRunBytes; }

  /// Fills the first elements.width histograms.
  void count(Elements elements, PlaneCounts& counts) const;

  /// Bits in the block for one of `width` planes, given its counts in the sample.
  [[nodiscard]] std::uint64_t plane_bits(const Histogram& counts, unsigned width) const;

  /// Bits in the block with one code for each plane.
  [[nodiscard]] std::uint64_t bits(Elements elements) const;

  /// The same with new codes in each of a few regions: closer to what segments find, but noisier.
  [[nodiscard]] std::uint64_t bits_by_region(Elements elements) const;

 private:
  void count_runs(Elements elements, std::size_t begin, std::size_t end, PlaneCounts& counts) const;
  [[nodiscard]] std::uint64_t bits_in_regions(Elements elements, std::size_t regions) const;

  const Kernel& kernel_;
  ConstBytes block_;
  std::size_t run_count_;
  Scatter runs_;
};

}  // namespace huff::core
