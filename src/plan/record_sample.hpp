#pragma once

#include "block/records.hpp"

namespace huff::core {

/// Runs of kRunSize records from all over a block, as planes, on which any rule can be tried.
/// Links go round: the last plane is before the first plane of the next record.
class RecordSample {
 public:
  /// The block must hold a row and a run. `runs` is a multiple of 4. The sample lives in `scratch`.
  RecordSample(const Kernel& kernel, ConstBytes block, std::size_t record_size, std::size_t row,
               std::size_t runs, Buffer& scratch);

  /// A quick measure of the residuals, good only for comparing the rules that predict.
  std::uint32_t spread(std::size_t plane, PlaneRule rule);
  /// Noise has a spread of 14.4 for each of the three quarters of the bytes that count.
  [[nodiscard]] bool is_noisy(std::uint64_t spread) const { return 2 * spread > 21 * size_; }
  /// The spread of differences from a record far away.
  std::uint32_t spread_among_strangers(std::size_t plane);

  Histogram counts(std::size_t plane, PlaneRule rule);
  /// The bits that so many planes with these counts would take in the block, under one code.
  [[nodiscard]] std::uint64_t bits(const Histogram& counts, std::size_t planes = 1) const;

  [[nodiscard]] std::uint64_t share_of_a_row(std::uint64_t bits) const {
    return bits * row_ / record_count_;
  }

  [[nodiscard]] bool is_constant(std::size_t plane) const;

 private:
  [[nodiscard]] std::uint8_t* plane_at(std::size_t plane) const {
    return planes_ + plane * stride_;
  }
  ConstBytes residuals(std::size_t plane, PlaneRule rule);

  const Kernel& kernel_;
  std::size_t record_size_;
  std::size_t row_;
  std::size_t record_count_;  // in the block
  std::size_t size_;          // of a plane in the sample
  std::size_t stride_;
  std::uint8_t* planes_;
  Bytes residuals_;
};

}  // namespace huff::core
