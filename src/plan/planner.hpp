#pragma once

#include "plan/arranger.hpp"
#include "plan/cut_search.hpp"
#include "plan/segmenter.hpp"
#include "plan/shortlist.hpp"

namespace huff::core {

/// The first pass over a block: chooses its shape, segments, codes and layout.
class Planner {
 public:
  Planner(const Kernel& kernel, const EncodeSettings& settings)
      : kernel_(&kernel), settings_(settings), plan_(kernel, settings.effort), arranger_(kernel) {}

  void configure(const EncodeSettings& settings) {
    settings_ = settings;
    plan_.set_effort(settings.effort);
  }
  [[nodiscard]] bool has_fixed_code() const { return settings_.fixed_code.has_value(); }

  void plan(ConstBytes block);
  /// Replaces the plan with one that stores the block as it is.
  void store(ConstBytes block);

  [[nodiscard]] const Draft& draft() const { return plan_.draft(); }
  /// Memory that the draft does not use, of tier_scratch_size.
  [[nodiscard]] Bytes free_scratch() const { return free_scratch_; }

 private:
  enum class Method { evenly, greedily, search };
  void plan_fixed(ConstBytes block, const FixedCode& code);
  void plan_cheapest(const Shortlist& shortlist);
  /// Replaces the plan, and returns its bits.
  std::uint64_t plan_shape(const Shape& shape, Method method, const Shortlist& shortlist);
  void add_plane(ConstBytes plane, Method method, Segmenter& segmenter);

  const Kernel* kernel_;
  EncodeSettings settings_;
  Plan plan_;
  Arranger arranger_;
  CutSearch search_;
  Buffer scratch_;
  Bytes free_scratch_;
  Bytes segmenter_scratch_;
  Buffer detection_scratch_;
};

}  // namespace huff::core
