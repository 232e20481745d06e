#include "plan/shapes/columns/alphabet_guess.hpp"

#include <algorithm>
#include <utility>

#include "block/fixes.hpp"
#include "block/list.hpp"
#include "plan/shapes/columns/dictionary.hpp"

namespace huff::core {
namespace {

constexpr std::uint64_t kOneBit = std::uint64_t{1} << kLogFractionBits;

/// In thousandths: how much more the planes of like channels take together than apart.
constexpr std::uint64_t kLikeChannels = 120;

std::uint64_t log_of(std::size_t number) {
  return fixed_log2(static_cast<std::int32_t>(std::min<std::size_t>(number, 1U << 24)));
}

std::uint64_t less(std::uint64_t a, std::uint64_t b) { return a - std::min(a, b); }

/// Counts each value of a sample. A look-up gives up after a few slots, so that no input is slow.
class ValueCounts {
 public:
  ValueCounts(std::size_t value_count, Buffer& room)
      : shift_(64 - bits_for(std::bit_ceil(4 * value_count) - 1)) {
    const std::size_t slots = std::bit_ceil(4 * value_count) + kReach;
    Bytes rest = room.get((value_count + 1) * sizeof(Entry) + slots * sizeof(std::uint16_t));
    entries_ = reinterpret_cast<Entry*>(take_front(rest, (value_count + 1) * sizeof(Entry)).data());
    slots_ = reinterpret_cast<std::uint16_t*>(rest.data());
    std::fill_n(slots_, slots, 0);
  }

  struct Entry {
    std::uint64_t value;
    std::uint32_t count;
  };
  [[nodiscard]] std::span<const Entry> all() const { return {entries_ + 1, size_}; }

  void add(std::uint64_t value) {
    std::uint16_t& slot = slot_of(value);
    if (!holds(slot, value)) {
      slot = static_cast<std::uint16_t>(++size_);
      entries_[slot] = {value, 0};
    }
    ++entries_[slot].count;
  }

  [[nodiscard]] bool has(std::uint64_t value) const { return holds(slot_of(value), value); }

 private:
  static constexpr std::size_t kReach = 6;

  [[nodiscard]] bool holds(std::uint16_t slot, std::uint64_t value) const {
    return slot != 0 && entries_[slot].value == value;
  }
  [[nodiscard]] std::uint16_t& slot_of(std::uint64_t value) const {
    std::uint16_t* slot = slots_ + (hash_of(value) >> shift_);
    const std::uint16_t* const last = slot + kReach - 1;
    while (*slot != 0 && entries_[*slot].value != value && slot < last) ++slot;
    return *slot;
  }

  unsigned shift_;
  Entry* entries_;        // from 1 on
  std::uint16_t* slots_;  // 0 if free
  std::size_t size_ = 0;
};

/// Single values from all over the column. Neighbours would recur just for being neighbours.
Runs scattered_values(const Study& study, Array values, std::size_t wanted) {
  const std::size_t count = std::max<std::size_t>(std::min(wanted, values.count) / 64, 1) * 64;
  const Runs runs{study.rooms.gathered.get(count * values.size), values.size, 0, values.count};
  const std::uint64_t share = (std::uint64_t{values.count} << 16) / count;
  with_width(values.size, [&]<class Value>(Value) {
    for (std::size_t i = 0; i < count; ++i) {
      // Anywhere in its share. With any regular spacing, values that recur at a fixed distance
      // would be met either always or never.
      const std::uint64_t fraction = hash_of(hash_of(i + 1)) >> 48;
      const std::size_t place = ((i << 16 | fraction) * share) >> 32;
      store(&runs.bytes[i * sizeof(Value)], load<Value>(values.data + place * values.stride));
    }
  });
  return runs;
}

/// Whether values seem to recur at all. It misses some, but has no branch to mispredict.
bool has_recurrences(const Runs& values) {
  constexpr unsigned kSlotBits = 12;
  std::array<std::uint16_t, 1U << kSlotBits> tags{};
  std::size_t matches = 0;
  with_width(values.record_size, [&, bytes = values.bytes]<class Value>(Value) {
    for (std::size_t at = 0; at < bytes.size(); at += sizeof(Value)) {
      const std::uint64_t hash = hash_of(load<Value>(&bytes[at])) >> (48 - kSlotBits);
      const auto tag = static_cast<std::uint16_t>(hash | 1);
      matches += std::exchange(tags[hash >> 16], tag) == tag ? 1U : 0U;
    }
  });
  return matches >= 2;
}

/// What the counts of a sample's values say of the whole column.
class Recurrences {
 public:
  Recurrences(const ValueCounts& counts, std::size_t column_size) : column_size_(column_size) {
    for (const auto [value, count] : counts.all()) {
      total_ += count;
      at_least_ = {at_least_[0] + 1, at_least_[1] + (count >= 2 ? 1 : 0),
                   at_least_[2] + (count >= 3 ? 1 : 0)};
      if (count >= 3) frequent_logs_ += weighted_log(count);
    }
  }

  [[nodiscard]] std::size_t singles() const { return at_least_[0] - at_least_[1]; }
  [[nodiscard]] std::size_t doubles() const { return at_least_[1] - at_least_[2]; }
  /// Those seen, and a lower bound on the others (Chao and Lin, 2012), which knows that no place is
  /// sampled twice.
  [[nodiscard]] std::size_t alphabet_size() const {
    const std::size_t unsampled = column_size_ - std::min<std::size_t>(column_size_, total_);
    return at_least_[0] + singles() * singles() * unsampled /
                              ((2 * doubles() + 2) * unsampled + singles() * total_ + 1);
  }

  /// For each value, scaled by kOneBit. The rare values are taken to be equally likely.
  [[nodiscard]] std::uint64_t entropy() const {
    const std::size_t rare = singles() + 2 * doubles();
    const std::uint64_t rare_logs = rare == 0 ? 0 : rare * log_of(alphabet_size() - at_least_[2]);
    return less(weighted_log(total_) + rare_logs,
                frequent_logs_ + weighted_log(static_cast<std::uint32_t>(rare))) /
           total_;
  }

  /// How far that can be off. The rare values' number rests on the doubles, which vary by their
  /// root.
  [[nodiscard]] std::uint64_t doubt() const {
    const std::size_t root = std::size_t{1} << bits_for(doubles()) / 2;
    return 2 * kOneBit * singles() / total_ / root;
  }

 private:
  std::size_t column_size_;
  std::uint32_t total_ = 0;
  std::array<std::size_t, 3> at_least_{};  // the values that came once, twice and three times
  std::uint64_t frequent_logs_ = 0;        // count * log(count), over the last of those
};

/// For each integer, scaled by kOneBit.
std::uint64_t entropy_of_planes(const Kernel& kernel, const Runs& integers) {
  std::uint64_t bits = 0;
  for (std::size_t p = 0; p < integers.record_size; ++p) {
    Histogram counts{};
    for (std::size_t at = p; at < integers.bytes.size(); at += integers.record_size) {
      ++counts[integers.bytes[at]];
    }
    bits += extrapolated_bits(kernel.survey.summarize(counts), integers.array_count);
  }
  return bits * kOneBit / integers.array_count;
}

std::optional<AlphabetGuess> guess_from(const Study& study, const ColumnView& column,
                                        const Rival& rival, const Runs& values) {
  const Runs integers = rival.map.apply(study, values).integers;
  const std::size_t width = integers.record_size;
  if (width == 1) return std::nullopt;  // one plane has the whole alphabet
  const bool is_big_endian = column.is_big_endian && integers.bytes.data() == values.bytes.data();
  ValueCounts counts(integers.count(), study.rooms.planes);
  with_width(width, [&]<class Value>(Value) {
    for (std::size_t at = 0; at < integers.bytes.size(); at += sizeof(Value)) {
      counts.add(reordered(load<Value>(&integers.bytes[at]), is_big_endian));
    }
  });
  const Recurrences recurrences(counts, column.values.count);
  const std::size_t count = column.values.count;
  const std::size_t size = recurrences.alphabet_size();
  if (size > most_entries(count)) return std::nullopt;

  const std::uint64_t planes = entropy_of_planes(study.kernel, integers);
  // Channels that differ this much have no alphabet in common.
  if (column.channels > 1 &&
      !is_within(planes, rival.plain_bits * kOneBit / count, kLikeChannels)) {
    return std::nullopt;
  }
  std::uint64_t hidden = less(planes, recurrences.entropy() + recurrences.doubt());
  if (rival.is_predicted && hidden > 0) {
    // Prediction leaves only the gaps between values to gain. Where there are none, a value's
    // successor is in the sample as often as the value itself is there again.
    std::size_t successors = 0;
    std::size_t recurring = 0;
    for (const auto [value, times] : counts.all()) {
      successors += counts.has(value + 1) ? std::min(times, 2U) : 0;
      recurring += times >= 2 ? 2 : 0;
    }
    if (successors != 0) {
      // Small steps are the commonest, and gain the least.
      hidden = std::min(hidden, less(log_of(recurring + 1), log_of(successors)) * 5 / 8);
    }
  }
  if (hidden == 0) return std::nullopt;
  // Entries in order take what their planes do, less what the order tells.
  const std::uint64_t entry = less(planes, log_of(size)) + 2 * kOneBit;
  // What prediction or repeats have saved already is not hidden any more.
  const std::uint64_t in_proportion = rival.bits * (planes - hidden) / planes;
  const std::uint64_t bits = std::max(less(rival.bits, hidden * rival.kept / kOneBit),
                                      rival.is_predicted ? in_proportion * 3 / 4 : in_proportion);
  // The alphabet is mostly larger than it seems, and the ranks' planes hide something again. On
  // average that takes 3% of the rival's bits back.
  return AlphabetGuess{size, bits + entry * size / kOneBit + rival.bits / 32};
}

/// With fewer values, dictionaries that then fail are built for programs and meshes.
std::size_t large_sample_size(const ColumnView& column) {
  return std::min<std::size_t>(column.values.count / 4, 6 * kKiB);
}

std::size_t first_sample_size(const Study& study, const ColumnView& column) {
  if (study.effort == Effort::best) return large_sample_size(column);
  return std::clamp<std::size_t>(column.values.count / 24, 192, kKiB);
}

}  // namespace

bool has_recurring_values(const Study& study, Array values) {
  return has_recurrences(scattered_values(study, values, kKiB / 2));
}

std::optional<AlphabetGuess> guess_alphabet(const Study& study, const ColumnView& column,
                                            const Rival& rival) {
  // In 16 bits of which 8 are noise, as in weights, nearly every value occurs.
  if (column.width() == 2 && rival.has_noise && !rival.is_predicted) return std::nullopt;
  const Runs values = scattered_values(study, column.values, first_sample_size(study, column));
  if (!has_recurrences(values)) return std::nullopt;
  return guess_from(study, column, rival, values);
}

std::optional<AlphabetGuess> confirm_alphabet(const Study& study, const ColumnView& column,
                                              const Rival& rival, AlphabetGuess first) {
  const std::size_t small = first_sample_size(study, column);
  const std::size_t large = large_sample_size(column);
  if (first.size <= 8 * small || large <= 2 * small) return first;
  const std::optional<AlphabetGuess> second =
      guess_from(study, column, rival, scattered_values(study, column.values, large));
  // Where rare values are many, as in a program, the guess grows with the sample. The column is
  // larger again by the same factor twice over, so an alphabet that grew by 7/4 would triple.
  const bool is_still_growing = second && 4 * second->size > 7 * first.size &&
                                3 * second->size > most_entries(column.values.count);
  return is_still_growing ? std::nullopt : second;
}

}  // namespace huff::core
