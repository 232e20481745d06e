#include "plan/shapes/evidence/field_search.hpp"

#include <algorithm>
#include <utility>

#include "block/fixes.hpp"
#include "plan/estimate.hpp"
#include "plan/hash.hpp"

namespace huff::core {
namespace {

/// What a difference costs beside its magnitude. With less, a number would fall into its bytes, and
/// with more, two noisy ones would pass for one.
constexpr std::uint64_t kChangeBits = 3;
/// What it costs to name a value that has come before.
constexpr std::uint64_t kRecurrenceBits = 8;
/// What each field costs, so that a number's top byte stays with it although it seldom changes.
constexpr std::uint64_t kFieldBits = 12;
/// The other byte order can lead by so many thousandths by chance.
constexpr std::uint64_t kOtherOrderLead = 20;
/// In a smaller array, a full search would take a tenth of the time.
constexpr std::size_t kSmallArraySize = 32 * kKiB;
constexpr std::uint64_t kNever = UINT32_MAX;

}  // namespace

FieldSearch::FieldSearch(const Runs& runs) : size_(runs.record_size) {
  const std::size_t run_bytes = kRunSize * size_;
  const std::size_t run_count = runs.count() / kRunSize;
  const bool is_costly = size_ > kWidths.back() || runs.array_count * size_ < kSmallArraySize;
  const std::size_t most = is_costly ? kMostStretches / 2 : kMostStretches;
  // Evenly spaced runs first, and those between if these have too few changes.
  const std::size_t step = (run_count + most - 1) / most;
  for (std::size_t first = 0; first < step; ++first) {
    for (std::size_t run = first; run < run_count && stretch_count_ < most; run += step) {
      const std::uint8_t* start = &runs.own()[run * run_bytes];
      const std::uint8_t* end = start + run_bytes - size_;
      if (std::equal(start, end, start + size_)) continue;  // much quicker than a mismatch
      const auto change =
          static_cast<std::size_t>(std::mismatch(start, end, start + size_).first - start) / size_;
      // A field that goes round reaches into the record after the stretch's last.
      const std::size_t from = std::clamp<std::size_t>(change, 1, kRunSize - kStretchPairs - 1) - 1;
      stretches_[stretch_count_++] = start + from * size_;
    }
  }
  note_changes();
}

// A stretch's pairs of records take a multiple of 4 bytes, so they are compared by words.
void FieldSearch::note_changes() {
  static_assert(kStretchPairs == sizeof(std::uint32_t));
  std::array<std::uint32_t, kMaxStructSize> differences;
  std::fill_n(differences.begin(), size_, 0);
  for (const std::uint8_t* stretch : std::span(stretches_).first(stretch_count_)) {
#pragma GCC unroll 1
    for (std::size_t i = 0; i < size_; ++i) {
      differences[i] |=
          load<std::uint32_t>(stretch + 4 * i) ^ load<std::uint32_t>(stretch + 4 * i + size_);
      drifts_[i] |= low_byte(stretch[i] ^ stretches_[0][i]);
    }
  }
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(differences.data());
  for (std::size_t pair = 0; pair < kStretchPairs; ++pair) {
    for (std::size_t p = 0; p < size_; ++p) changes_[p] |= bytes[pair * size_ + p];
  }
}

/// Low bits that never change are free, as they are for a step.
template <FieldSearch::Recurrences kRecurrences>
std::uint64_t FieldSearch::bits_of(std::size_t offset, unsigned width, bool is_big_endian) const {
  return with_width(width, [&]<class Value>(Value) {
    std::uint64_t bits = 0;
    std::uint64_t changes = 0;
    std::uint64_t any = 0;
    std::array<std::uint16_t, kRecurrences == Recurrences::counted ? 256 : 0> tags{};
    for (const std::uint8_t* stretch : std::span(stretches_).first(stretch_count_)) {
      Value before = reordered(load<Value>(stretch + offset), is_big_endian);
      for (std::size_t record = 1; record <= kStretchPairs; ++record) {
        const Value value =
            reordered(load<Value>(stretch + record * size_ + offset), is_big_endian);
        const Value distance =
            std::min(static_cast<Value>(value - before), static_cast<Value>(before - value));
        any |= distance;
        before = value;
        if constexpr (kRecurrences == Recurrences::counted) {
          const std::uint64_t hash = hash_of(value) >> 40;
          const auto tag = static_cast<std::uint16_t>(hash | 1);
          if (std::exchange(tags[hash >> 16], tag) == tag && bits_for(distance) > kRecurrenceBits) {
            bits += kRecurrenceBits + kChangeBits;
            continue;
          }
        }
        bits += bits_for(distance | 1U) - 1;
        changes += distance != 0 ? 1U : 0U;
      }
    }
    const auto zeros = static_cast<std::uint64_t>(std::countr_zero(any));
    return bits + changes * (1 + kChangeBits) - changes * zeros;
  });
}

template <FieldSearch::Recurrences kRecurrences>
std::pair<FieldSearch::Reading, std::uint64_t> FieldSearch::best_reading(bool is_big_endian) const {
  const auto width = static_cast<unsigned>(size_);
  Reading best{{.width = width, .is_big_endian = is_big_endian}, UINT64_MAX};
  std::uint64_t second = UINT64_MAX;
  for (std::size_t offset = 0; offset < size_; ++offset) {
    if (changes_[low_byte_of(offset, size_, is_big_endian)] == 0) continue;
    const std::uint64_t bits = bits_of<kRecurrences>(offset, width, is_big_endian);
    second = std::min(second, std::max(bits, best.bits));
    if (bits >= best.bits) continue;
    best.field.offset = offset;
    best.bits = bits;
  }
  return {best, second - best.bits};
}

FieldSearch::Reading FieldSearch::whole(bool is_big_endian) const {
  // Recurrences take longer to find, so they only settle a lead of under a bit for each number.
  auto [best, lead] = best_reading<Recurrences::ignored>(is_big_endian);
  if (lead < stretch_count_ * kStretchPairs) {
    const auto [second_look, new_lead] = best_reading<Recurrences::counted>(is_big_endian);
    best.field = second_look.field;
    // Most arrays start where their block does, and nothing says otherwise.
    const bool is_noise = second_look.bits > (8 * size_ - 1) * stretch_count_ * kStretchPairs;
    if (is_noise && 2 * new_lead < stretch_count_ * kStretchPairs) best.field.offset = 0;
  }
  // Bytes that stand still could be a number's lowest, or the highest of the one beside it. They
  // are taken for the highest, unless they are zeros and the numbers then start where the records
  // do.
  const std::size_t lower = is_big_endian ? 1 : size_ - 1;
  std::size_t offset = best.field.offset;
  const auto is_zero = [this](std::size_t p) {
    return (changes_[p] | drifts_[p]) == 0 && stretches_[0][p] == 0;
  };
  while (offset != 0 && is_zero(low_byte_of(offset + lower, size_, is_big_endian))) {
    offset = (offset + lower) % size_;
  }
  if (offset == 0) best.field.offset = 0;
  if (best.bits == UINT64_MAX) best.bits = 0;
  return best;
}

std::uint64_t FieldSearch::cost_of_part(std::size_t offset, unsigned width,
                                        bool is_big_endian) const {
  if (width > size_ || changes_[low_byte_of(offset, width, is_big_endian)] == 0) {
    if (width > 1) return kNever;
    // A byte that moves only slowly is likelier the top of a number than a field.
    return drifts_[offset] != 0 ? kFieldBits : 0;
  }
  return kFieldBits + width +
         (width > 2 ? bits_of<Recurrences::counted>(offset, width, is_big_endian)
                    : bits_of<Recurrences::ignored>(offset, width, is_big_endian));
}

// The cheapest way round the record, by dynamic programming. Some field starts within 8 bytes.
std::pair<Fields, std::uint64_t> FieldSearch::parts_in_order(bool is_big_endian) const {
  std::array<std::array<std::uint64_t, kWidths.size()>, kMaxStructSize> costs;
  for (std::size_t offset = 0; offset < size_; ++offset) {
    for (std::size_t i = 0; i < kWidths.size(); ++i) {
      costs[offset][i] = cost_of_part(offset, kWidths[i], is_big_endian);
    }
  }
  Fields best;
  std::uint64_t least = kNever;
  for (std::size_t start = 0; start < std::min<std::size_t>(size_, kWidths.back()); ++start) {
    // From each offset to the record's end: the least bits, and the first field's width.
    std::array<std::pair<std::uint64_t, unsigned>, kMaxStructSize + 1> rest;
    rest[size_] = {0, 0};
    for (std::size_t at = size_; at-- > 0;) {
      rest[at] = {kNever, 1};
      for (std::size_t i = 0; i < kWidths.size() && at + kWidths[i] <= size_; ++i) {
        rest[at] = std::min(
            rest[at], {costs[(start + at) % size_][i] + rest[at + kWidths[i]].first, kWidths[i]});
      }
    }
    if (rest[0].first >= least) continue;
    least = rest[0].first;
    best.clear();
    for (std::size_t at = 0; at < size_; at += rest[at].second) {
      const std::size_t offset = (start + at) % size_;
      best.push_back(
          {offset, rest[at].second, is_big_endian, changes_[offset] == 0 && rest[at].second == 1});
    }
  }
  return {best, least};
}

Fields FieldSearch::parts(bool is_big_endian) const {
  // In the wrong order, numbers tend to fall apart into single bytes.
  const auto loose_bytes = [](const Fields& fields) {
    return std::ranges::count_if(
        fields, [](const Field& field) { return field.width == 1 && !field.is_constant; });
  };
  const auto [fields, bits] = parts_in_order(is_big_endian);
  const auto [others, other_bits] = parts_in_order(!is_big_endian);
  const bool leads = !is_within(bits, other_bits, kOtherOrderLead);
  return leads && loose_bytes(others) <= loose_bytes(fields) ? others : fields;
}

}  // namespace huff::core
