#pragma once

#include "plan/segmenter.hpp"

namespace huff::core {

/// The first pass over a block: chooses its shape, segments, codes and layout.
class Planner {
 public:
  Planner(const Kernel& kernel, const EncodeSettings& settings)
      : kernel_(&kernel), settings_(settings) {}

  void plan(ConstBytes block);
  /// Replaces the plan with one that stores the block as it is.
  void store(ConstBytes block);

  [[nodiscard]] const Plan& chosen() const { return plans_[chosen_]; }
  /// The bytes that the chosen plan's segments cover.
  [[nodiscard]] ConstBytes sequence() const { return sequence_; }

 private:
  enum class Method { evenly, greedily, search };
  void plan_fixed(ConstBytes block, const FixedCode& code);
  void plan_shape(ConstBytes block, Shape shape, Method method, Plan& plan);
  void try_shape(ConstBytes block, Shape shape, Method method);
  void arrange(ConstBytes block, Shape shape);

  const Kernel* kernel_;
  EncodeSettings settings_;
  std::array<Plan, 2> plans_;  // the best so far, and a trial
  std::size_t chosen_ = 0;
  SegmentSearch search_;
  Buffer planes_;
  ConstBytes sequence_;
  Shape sequence_shape_;
};

}  // namespace huff::core
