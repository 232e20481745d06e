// What cheap looks at a block say about its layout. Every proposer may ask, and each thing is found
// out once, when it is first asked for.
#pragma once

#include <vector>

#include "block/decimals.hpp"
#include "plan/shapes/evidence/field_search.hpp"
#include "plan/shapes/evidence/short_lags.hpp"
#include "plan/shapes/rule_search.hpp"

namespace huff::core {

/// Memory for samples, which is kept from block to block. Each buffer is in use for one estimate
/// only.
struct SampleRooms {
  Buffer gathered;
  Buffer mapped;
  Buffer planes;
  Buffer masks;
  std::vector<RuleSearch> layouts;
};

/// A block with the means to estimate it, or any array that is made of it.
struct Study {
  const Kernel& kernel;
  ConstBytes block;
  Effort effort;
  Sample sample;
  SampleRooms& rooms;

  /// As Sample::gather. Valid until the next call.
  [[nodiscard]] Runs runs_of(Array array, std::size_t source_size, std::size_t row = 0) const {
    return sample.gather(array, source_size, row, rooms.gathered);
  }
  /// The block's own records, from `phase` on.
  [[nodiscard]] Runs records(std::size_t size, std::size_t phase = 0, std::size_t row = 0) const {
    return runs_of(Array::of(block.subspan(phase), size), size, row);
  }
  /// Valid until the next call.
  [[nodiscard]] PlaneSample planes_of(const Runs& runs) const {
    return {kernel, runs, rooms.planes};
  }
  [[nodiscard]] RuleSearch rules_for(const Runs& runs) const {
    PlaneSample planes = planes_of(runs);
    return {planes, effort};
  }
};

class Evidence {
 public:
  /// The block has at least Sample::kMinBlockSize.
  Evidence(const Kernel& kernel, ConstBytes block, const EncodeSettings& given, SampleRooms& rooms);

  const EncodeSettings& settings;
  const Study study;

  /// The widest element whose byte positions differ by more than chance.
  [[nodiscard]] unsigned width() const { return width_; }
  /// The bits of the block as plain elements, roughly. Empty if no look was worth its time.
  [[nodiscard]] std::optional<std::uint64_t> plain_bits(unsigned width) const;

  /// The likeliest reading of the block as little-endian numbers of 2, 4 or 8 bytes.
  const FieldSearch::Reading& little_endian(unsigned width);
  /// Where those start; 0 for single bytes.
  unsigned phase(unsigned width);

  /// Floats that format 2 can take as decimals.
  const std::optional<Floats>& floats();

  /// The sizes of records that are worth a bid, each with its row, and its rules for the block's
  /// own bytes.
  std::span<const RuleSearch> layouts();
  /// The cheapest of those that are whole numbers of this width, or null.
  const RuleSearch* best_layout(std::size_t width);
  /// In bytes; 0 for none. It need not fit any layout.
  std::size_t row_size();

 private:
  void count_positions();
  using RecordSizes = SmallList<std::size_t, 12>;
  [[nodiscard]] RecordSizes record_sizes() const;
  [[nodiscard]] std::size_t row_in(std::size_t record_size) const;
  void find_layouts();

  std::size_t record_hint_ = 0;  // if it is of use
  std::optional<ShortLags> lags_;
  unsigned widest_ = kWidths.back();
  unsigned width_ = 1;
  std::array<std::optional<std::uint64_t>, kWidths.size()> plain_bits_;
  std::array<std::optional<FieldSearch::Reading>, kWidths.size()> readings_;
  bool has_sought_floats_ = false;
  std::optional<Floats> floats_;
  bool has_sought_layouts_ = false;
  std::size_t row_size_ = 0;
};

}  // namespace huff::core
