#pragma once

#include "block/shape.hpp"

namespace huff::core {

/// Counts for each plane of a shape.
using PlaneCounts = std::array<Histogram, kWidths.back()>;

/// Short runs of bytes from all over a block, from which its size under any shape is estimated.
class Sample {
 public:
  static constexpr std::size_t kRunSize = 128;
  /// A run has two elements before it, for differences, and room after it for any phase.
  static constexpr std::size_t kLead = 16;
  static constexpr std::size_t kMargins = kLead + 8;
  static constexpr std::size_t kMinBlockSize = kRunSize + kMargins;

  /// Takes up to `size` bytes, and at least one run.
  Sample(ConstBytes block, std::size_t size);

  /// Fills the first shape.width histograms.
  void count(Shape shape, PlaneCounts& counts) const;

  /// Bits in the block for one of `width` planes, given its counts in the sample.
  [[nodiscard]] std::uint64_t plane_bits(const Histogram& counts, unsigned width) const;

  /// Bits in the block with one code for each plane.
  [[nodiscard]] std::uint64_t bits(Shape shape) const;

  /// The same with new codes in each of a few regions: closer to what segments find, but noisier.
  [[nodiscard]] std::uint64_t bits_by_region(Shape shape) const;

 private:
  [[nodiscard]] const std::uint8_t* run(std::size_t index) const;
  void count_runs(Shape shape, std::size_t begin, std::size_t end, PlaneCounts& counts) const;
  [[nodiscard]] std::uint64_t bits_in_regions(Shape shape, std::size_t regions) const;

  ConstBytes block_;
  std::size_t run_count_;
  std::size_t stride_;
};

}  // namespace huff::core
