#include "plan/planner.hpp"

#include "plan/detect.hpp"

namespace huff::core {
namespace {

// Smaller pieces follow the data more closely, but each costs a tree and a set of tables.
constexpr std::size_t kFastestSegmentSize = 256 * kKiB;
constexpr std::size_t kNormalChunkSize = 32 * kKiB;
constexpr std::size_t kBestTrialChunkSize = 8 * kKiB;

}  // namespace

void Planner::plan(ConstBytes block) {
  sequence_ = block;
  sequence_shape_ = {};
  if (settings_.fixed_code) return plan_fixed(block, *settings_.fixed_code);

  const Method method = settings_.effort == Effort::fastest ? Method::evenly : Method::greedily;
  const Shortlist shortlist = detect_shapes(block, settings_);
  plan_shape(block, shortlist.shapes[0], method, plans_[chosen_]);
  for (const Shape shape : shortlist.all().subspan(1)) try_shape(block, shape, method);
  if (settings_.effort == Effort::best) {
    try_shape(block, chosen().directory().shape, Method::search);
  }
  arrange(block, chosen().directory().shape);
  plans_[chosen_].choose_layout(settings_.effort);
}

void Planner::store(ConstBytes block) {
  arrange(block, {});
  plans_[chosen_].reset({});
  plans_[chosen_].add_stored(block.size());
}

void Planner::plan_fixed(ConstBytes block, const FixedCode& code) {
  if (code.store_instead) return store(block);
  plans_[chosen_].reset({});
  plans_[chosen_].add_with_code(block.size(), kernel_->count(block), code.lengths);
}

void Planner::try_shape(ConstBytes block, Shape shape, Method method) {
  Plan& trial = plans_[1 - chosen_];
  plan_shape(block, shape, method, trial);
  if (trial.approximate_bits() < chosen().approximate_bits()) chosen_ = 1 - chosen_;
}

void Planner::plan_shape(ConstBytes block, Shape shape, Method method, Plan& plan) {
  arrange(block, shape);
  plan.reset(shape);
  const Effort effort = settings_.effort;
  const std::size_t chunk_size = effort == Effort::best ? kBestTrialChunkSize : kNormalChunkSize;
  const std::size_t plane_size = shape.plane_size(block.size());
  ConstBytes rest = sequence_;
  for (unsigned p = 0; p < shape.width && plane_size > 0; ++p) {
    const ConstBytes plane = take_front(rest, plane_size);
    switch (method) {
      case Method::evenly: segment_evenly(*kernel_, plane, kFastestSegmentSize, plan); break;
      case Method::greedily: segment_greedily(*kernel_, plane, chunk_size, effort, plan); break;
      case Method::search: search_.segment(*kernel_, plane, plan); break;
    }
  }
  if (!rest.empty()) plan.add_stored(rest.size());
}

void Planner::arrange(ConstBytes block, Shape shape) {
  if (shape == sequence_shape_) return;
  sequence_shape_ = shape;
  sequence_ = block;
  if (shape.is_identity()) return;
  const Bytes planes = planes_.get(block.size());
  split_block(*kernel_, shape, block, planes);
  sequence_ = planes;
}

}  // namespace huff::core
