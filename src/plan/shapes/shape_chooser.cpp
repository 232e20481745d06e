#include "plan/shapes/shape_chooser.hpp"

namespace huff::core {
namespace {

/// Below this, the tables of several planes eat what they would save. hints/array_hints.hpp repeats
/// this size.
constexpr std::size_t kMinDetectedSize = 2 * kKiB;

}  // namespace

Judge& ShapeChooser::choose(const Kernel& kernel, const EncodeSettings& settings, ConstBytes block,
                            Bytes scratch, Buffer& tile_scratch) {
  judge_.start(block.size(), settings.effort);
  if (block.size() < (settings.effort == Effort::best ? Sample::kMinBlockSize : kMinDetectedSize)) {
    judge_.offer({settings.plainest(), {}});
    return judge_;
  }
  if (settings.effort == Effort::fastest) {
    // Planes alone save time, since those of noise or of one byte need no code.
    Elements elements = settings.plainest();
    if (elements.is_identity() && !settings.forces_elements()) {
      const EncodeSettings without_hints{.effort = Effort::fastest};
      elements.width = Evidence(kernel, block, without_hints, rooms_).width();
    }
    judge_.offer({elements, {}});
    return judge_;
  }
  Evidence evidence(kernel, block, settings, rooms_);
  propose_elements(evidence, judge_);
  if (settings.forces_elements()) return judge_;
  propose_records(evidence, judge_);
  propose_decimals(evidence, judge_);
  // Last, since it does much of its work only if it can beat the others.
  if (settings.newest_format >= 3) {
    workshop_.tiles = &tile_scratch;
    workshop_.scratch = scratch;
    propose_columns(evidence, judge_, workshop_);
  }
  return judge_;
}

}  // namespace huff::core
