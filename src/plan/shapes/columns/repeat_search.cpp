#include "plan/shapes/columns/repeat_search.hpp"

#include <algorithm>

namespace huff::core {
namespace {

ConstBytes bytes_of(std::span<const std::uint16_t> masks) {
  return {reinterpret_cast<const std::uint8_t*>(masks.data()), masks.size_bytes()};
}

std::uint64_t mask_bits(std::span<const std::uint16_t> masks, std::size_t size) {
  MaskTally tally;
  tally.add(bytes_of(masks));
  const std::uint64_t bits = tally.bits(size);
  return bits + MaskTally::table_bits(bits);
}

/// Counts the marked bytes of the runs' middles.
CountSummary summary_of_kept(const Kernel& kernel, ConstBytes runs,
                             std::span<const std::uint16_t> kept) {
  Histogram counts{};
  for (std::size_t run = 0; run < kept.size(); ++run) {
    for (unsigned marks = kept[run] & kRunMiddle; marks != 0; marks &= marks - 1) {
      ++counts[runs[run * kRunSize + lowest_mark(marks)]];
    }
  }
  return kernel.survey.summarize(counts);
}

}  // namespace

RepeatSearch::RepeatSearch(const Study& study, const ColumnView& column)
    : study_(study), column_(column) {
  const std::size_t count = column.values.count;
  const std::size_t size = count * column.width();
  const Runs runs = study.runs_of(column.values, column.source_size, column.repeat_row);
  // Vectors do one mask for bytes. Otherwise each value that is not skipped takes a step.
  const auto time = [&](std::size_t stepped) {
    return size / 4 + (column.width() == 1 ? size / 4 : cycles::kRepeat * stepped);
  };
  // With fewer repeats, a mask costs about what it saves.
  const std::size_t most_kept = count - count / 6;

  const std::size_t run_count = runs.count() / kRunSize;
  RunMasks room(reinterpret_cast<std::uint16_t*>(
                    study.rooms.masks.get(4 * run_count * sizeof(std::uint16_t)).data()),
                4 * run_count);
  const RunMasks before = take_front(room, run_count);
  const RunMasks both = take_front(room, run_count);
  spare_ = room.first(run_count);
  mark(runs.own(), 1, before);
  const std::size_t not_before = in_column(before);
  if (not_before <= most_kept) {
    consider({0, true, {mask_bits(before, count), time(not_before)}}, before, most_kept);
  }
  if (column.repeat_row == 0) return;
  mark(runs.bytes, runs.count(), room);  // the runs above come first, and their marks are of no use
  const RunMasks above = room.last(run_count);
  const std::size_t not_above = in_column(above);
  if (not_above > most_kept) return;
  const std::uint64_t above_bits = mask_bits(above, count);
  // In rows that are shorter than a vector, every value takes a step.
  constexpr std::size_t kShortRow = 32;
  const std::uint64_t short_rows = column.repeat_row < kShortRow ? cycles::kRepeat * count : 0;
  consider({column.repeat_row, false, {above_bits, std::max(time(not_above), short_rows)}}, above,
           most_kept);

  for (std::size_t run = 0; run < both.size(); ++run) both[run] = above[run] & before[run];
  const auto kept = static_cast<std::uint32_t>(in_column(both));
  const std::uint64_t second_bits =
      mask_entropy_bits(static_cast<std::uint32_t>(not_above) - kept, kept) + 8 * kSegmentBits;
  consider({column.repeat_row,
            true,
            {above_bits + second_bits,
             size / 2 + std::max(3 * cycles::kRepeat * not_above, 2 * short_rows)}},
           both, not_above - not_above / 6);
}

void RepeatSearch::mark(ConstBytes values, std::size_t lag, RunMasks masks) const {
  study_.kernel.repeats.at(column_.width())
      .mark(values, lag, reinterpret_cast<std::uint8_t*>(masks.data()));
}

/// How many of the column's values the marks stand for.
std::size_t RepeatSearch::in_column(RunMasks masks) const {
  for (std::size_t run = 0; run < masks.size(); ++run) spare_[run] = masks[run] & kRunMiddle;
  return study_.kernel.repeats.count_marks(bytes_of(spare_).data(), kRunSize * masks.size()) *
         column_.values.count / (kRunMiddleSize * masks.size());
}

void RepeatSearch::consider(RepeatChoice choice, RunMasks kept, std::size_t most_kept) {
  choice.kept = in_column(kept);
  if (choice.kept > 0 && choice.kept <= most_kept) variants_.push_back({choice, kept});
}

std::optional<RepeatSearch::Estimate> RepeatSearch::best(const SampleMap& map,
                                                         bool is_big_endian) const {
  if (variants_.empty()) return std::nullopt;
  const Mapped mapped =
      map.apply(study_, study_.runs_of(column_.values, column_.source_size, column_.repeat_row));
  PlaneSample planes = study_.planes_of(mapped.integers);
  const std::size_t width = planes.record_size();
  std::optional<Estimate> best;
  for (const auto& [choice, kept] : variants_) {
    // The map has only the kept values to do.
    Cost cost = choice.masks +
                Cost{mapped.cost.bits, mapped.cost.cycles * choice.kept / column_.values.count};
    cost.cycles += cycles::records(choice.kept * width, width);
    const auto bits = [&, &choice = choice, &kept = kept](std::size_t p, PlaneRule rule) {
      return extrapolated_bits(summary_of_kept(study_.kernel, planes.residuals(p, rule), kept),
                               choice.kept);
    };
    for (std::size_t p = 0; p < width; ++p) {
      if (planes.is_constant(p)) continue;
      std::uint64_t least = bits(p, {});
      // With just the before mask, a value's left neighbour equals the kept value before it.
      if (choice.row == 0) {
        const Link carry = is_big_endian ? Link::carry_from_after : Link::carry_from_before;
        const bool is_lowest = p == (is_big_endian ? width - 1 : 0);
        least = std::min(least, bits(p, {Predictor::left, is_lowest ? Link::none : carry}));
      }
      cost.bits += least;
    }
    cost.bits += width * kSegmentBits;
    if (!best || column_.is_cheaper(study_, cost, best->cost)) best = {choice, cost};
  }
  return best;
}

}  // namespace huff::core
