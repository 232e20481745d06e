#pragma once

#include <algorithm>

#include "block/shape.hpp"
#include "plan/estimate.hpp"

namespace huff::core {

/// The shapes that are worth planning in full, likeliest first: one, unless a sample cannot tell.
class Shortlist {
 public:
  /// Of those offered, it holds up to `most` that are within `per_mille` of the cheapest.
  Shortlist(std::size_t most, std::uint64_t per_mille) : most_(most), per_mille_(per_mille) {}

  /// Among equals, the first offered comes first.
  void offer(const Shape& shape, std::uint64_t bits);
  /// Adds a shape whatever its estimate. Nothing may be offered afterwards.
  void keep(const Shape& shape);

  [[nodiscard]] std::span<const Shape> all() const { return std::span(shapes_).first(count_); }
  [[nodiscard]] std::uint64_t least_bits() const { return count_ == 0 ? kUnusableBits : bits_[0]; }

  /// How many bytes to store before the first segment, if the block is coded as plain bytes.
  [[nodiscard]] std::size_t lead() const { return lead_; }
  void set_lead(std::size_t lead) { lead_ = lead; }

  static constexpr std::size_t kMostOffered = 4;
  static constexpr std::size_t kMostKept = 3;

 private:
  std::size_t most_;
  std::uint64_t per_mille_;
  std::array<Shape, kMostOffered + kMostKept> shapes_;
  std::array<std::uint64_t, kMostOffered + kMostKept> bits_{};
  std::size_t count_ = 0;
  std::size_t lead_ = 0;
};

}  // namespace huff::core
