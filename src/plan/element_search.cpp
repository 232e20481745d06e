#include "plan/element_search.hpp"

#include <algorithm>
#include <numeric>

namespace huff::core {
namespace {

/// From here on, the best effort can afford to estimate every shape.
constexpr std::size_t kMinExhaustiveSize = 32 * kKiB;

/// What a plane can save by chance in the sample. It matters where that holds few different bytes.
constexpr std::uint64_t kChanceBits = 12;

// The margins below are in thousandths of an estimate.

/// What a wider element gains by chance, since it has more codes to fit to the sample.
constexpr std::uint64_t kChanceGain = 8;
/// A narrower element is possible only if it explains the positions this well.
constexpr std::uint64_t kNarrowerMargin = 25;
/// Single bytes that differences make worse than this are text or the like, and not two channels.
constexpr std::uint64_t kTextMargin = 120;
/// Differences this near the best may win at another phase.
constexpr std::uint64_t kPhaseMargin = 10;
/// In a smaller block, a segment of each plane is about all there is room for.
constexpr std::size_t kMinRegionalSize = 64 * kKiB;
/// Plain bytes with a code for each region seldom catch up with elements that are further ahead.
constexpr std::uint64_t kBytesMargin = 150;

std::size_t sample_size(std::size_t block_size, Effort effort) {
  if (effort == Effort::best) return std::clamp(block_size / 12, 2 * kKiB, 32 * kKiB);
  return std::clamp(block_size / 32, kKiB, 8 * kKiB);
}

}  // namespace

ElementSearch::ElementSearch(const Kernel& kernel, ConstBytes block, const EncodeSettings& settings,
                             unsigned widest)
    : settings_(settings),
      block_size_(block.size()),
      widest_(widest),
      is_exhaustive_(settings.effort == Effort::best && block.size() >= kMinExhaustiveSize),
      tries_deltas_(settings.forces_elements() || settings.effort == Effort::best),
      sample_(kernel, block, sample_size(block.size(), settings.effort)) {
  count_positions(kernel, block);
  if (settings.width != 0) {
    try_width(settings.width);
  } else {
    try_widths();
  }
  refine_phase();
}

/// One count by position serves every width.
void ElementSearch::count_positions(const Kernel& kernel, ConstBytes block) {
  PlaneCounts counts;
  sample_.count({.width = widest_}, counts);
  for (unsigned width = widest_; width > 0; width /= 2) {
    for (unsigned p = 0; p < width; ++p) {
      position_bits_[width + p] = sample_.plane_bits(counts[p], width);
    }
    for (unsigned p = 0; p < width / 2; ++p) add_counts(counts[p], counts[width / 2 + p]);
  }
  if (const auto commonest = std::ranges::max_element(counts[0]);
      is_worth_sifting(*commonest, sample_.size())) {
    pattern_ = find_mask_pattern(kernel, block, low_byte(commonest - counts[0].begin()));
  }
  for (const unsigned width : kWidths) {
    const std::uint64_t luck = kChanceBits * width * block_size_ / sample_.size();
    if (!is_within(plain_bits(apparent_width_), plain_bits(width) + luck, kChanceGain)) {
      apparent_width_ = width;
    }
  }
}

std::uint64_t ElementSearch::plain_bits(unsigned width) const {
  width = std::min(width, widest_);
  return std::accumulate(&position_bits_[width], &position_bits_[width] + width, std::uint64_t{0});
}

/// Likeliest first. An element's top byte is its most predictable and its bottom byte the least,
/// so the cost jumps where an element starts.
std::array<unsigned, 8> ElementSearch::phases(unsigned width) const {
  const auto drop = [&](unsigned p) {
    const std::uint64_t before = position_bits_[width + (p + width - 1) % width];
    return std::pair(static_cast<std::int64_t>(before - position_bits_[width + p]), p);
  };
  std::array<unsigned, 8> phases{0, 1, 2, 3, 4, 5, 6, 7};
  for (unsigned sorted = 0; sorted < width; ++sorted) {
    std::swap(phases[sorted],
              *std::ranges::min_element(&phases[sorted], phases.data() + width, {}, drop));
  }
  return phases;
}

void ElementSearch::try_widths() {
  // A 16-bit signal that fills its range looks like noise at every position.
  const bool may_be_signal = tries_deltas_ && plain_bits(1) > 7 * block_size_;
  const unsigned apparent = std::max(may_be_signal ? 2U : 1U, apparent_width_);
  for (unsigned width = 1; width <= widest_; width *= 2) {
    if (is_exhaustive_ || (width <= apparent &&
                           is_within(plain_bits(width), plain_bits(apparent), kNarrowerMargin))) {
      try_width(width);
    } else if (tries_deltas_ && 2 * width == apparent) {
      // Two channels at different levels look like one element of twice the width.
      try_elements({width, phases(width)[0], Transform::delta2});
    }
  }
}

void ElementSearch::try_width(unsigned width) {
  const unsigned phase = phases(width)[0];
  // For these two, the phase only renumbers the planes. Rotating single bytes only renames them.
  try_elements({width, phase, Transform::none});
  if (width > 1 || settings_.transform) try_elements({width, phase, Transform::rotate});
  if (!tries_deltas_) return;

  const std::uint64_t delta_bits = try_elements({width, phase, Transform::delta});
  if (width > 1 || is_exhaustive_ || settings_.transform ||
      is_within(delta_bits, plain_bits(width), kTextMargin)) {
    try_elements({width, phase, Transform::delta2});
  }
  if (is_exhaustive_) try_other_phases(width, Transform::delta);
}

void ElementSearch::try_other_phases(unsigned width, Transform transform) {
  const std::array<unsigned, 8> likeliest = phases(width);
  for (unsigned i = 1; i < width; ++i) try_elements({width, likeliest[i], transform});
}

/// The likeliest phase shows whether differences pay. If they do, or nearly, every one is tried.
void ElementSearch::refine_phase() {
  const Entry delta = best_with_delta_;
  if (is_within(delta.bits, best().bits, kPhaseMargin) &&
      !(is_exhaustive_ && delta.elements.transform == Transform::delta)) {
    try_other_phases(delta.elements.width, delta.elements.transform);
  }
}

void ElementSearch::try_deltas_against(std::uint64_t record_bits) {
  if (apparent_width_ == 1) return;
  const Elements likeliest{apparent_width_, phases(apparent_width_)[0], Transform::delta};
  const std::uint64_t bits = try_elements(likeliest);
  // Constant planes, as in wide numbers and counters, leave the likeliest phase in doubt.
  const bool is_doubtful =
      record_bits < block_size_ / 64 || (apparent_width_ == 8 && bits < 2 * record_bits);
  if (bits < record_bits || is_doubtful) try_other_phases(apparent_width_, Transform::delta);
}

std::uint64_t ElementSearch::try_elements(Elements elements) {
  if (settings_.transform.value_or(elements.transform) != elements.transform) return kUnusableBits;
  const std::uint64_t bits =
      elements.transform == Transform::none ? plain_bits(elements.width) : sample_.bits(elements);
  Entry offered{elements, bits};
  Entry& of_its_kind = lag_of(elements.transform) == 0 ? best_without_delta_ : best_with_delta_;
  if (bits < of_its_kind.bits) of_its_kind = offered;
  bool is_placed = false;
  for (Entry& entry : entries_) {
    is_placed = is_placed || offered.bits < entry.bits;
    if (is_placed) std::swap(entry, offered);
  }
  return bits;
}

void ElementSearch::offer_to(Shortlist& shortlist) const {
  shortlist.set_lead(pattern_.lead);
  const bool is_best = settings_.effort == Effort::best;
  const bool allows_bytes =
      settings_.width <= 1 && settings_.transform.value_or(Transform::none) == Transform::none;
  const std::uint64_t bytes_bits = plain_bits(1) - std::min(pattern_.saved_bits, plain_bits(1) / 2);
  if (!is_best && allows_bytes && is_within(bytes_bits, best().bits, kChanceGain)) {
    // The masks of records have their patterns too, so against those the saving does not count.
    shortlist.offer(Elements{}, best().bits);
  } else {
    for (const Entry& entry : entries_) shortlist.offer(entry.elements, entry.bits);
  }

  // One code for the whole sample misses what segments find in data that changes. That flatters
  // wider elements, and differences above all, so the simpler shapes get a second look.
  const Entry steady = settings_.transform ? Entry{} : best_without_delta_;
  if (is_best) {
    if (allows_bytes) shortlist.keep(Elements{});
    if (!settings_.transform) shortlist.keep(steady.elements);
    return;
  }
  if (block_size_ < kMinRegionalSize) return;
  const auto reconsider = [&](Elements elements) {
    if (shortlist.all()[0] != Shape(elements)) {
      shortlist.offer(elements, sample_.bits_by_region(elements));
    }
  };
  const bool is_predicted = shortlist.least_bits() < steady.bits;
  if (is_predicted && !settings_.transform) reconsider(steady.elements);
  if (allows_bytes && !(is_predicted && steady.elements.is_identity()) &&
      is_within(plain_bits(1), steady.bits, kBytesMargin)) {
    reconsider(Elements{});
  }
}

}  // namespace huff::core
