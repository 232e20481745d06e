#include "block/detect.hpp"

#include <algorithm>
#include <numeric>

#include "block/sample.hpp"

namespace huff::core {
namespace {

/// Below this, the tables of several planes eat what they would save.
constexpr std::size_t kMinDetectedSize = 2 * kKiB;
/// From here on, the best effort can afford to estimate every shape.
constexpr std::size_t kMinExhaustiveSize = 32 * kKiB;

bool is_within(std::uint64_t bits, std::uint64_t of, std::uint64_t per_mille) {
  return bits * 1000 <= of * (1000 + per_mille);
}

/// What each byte position costs with no transform. One count by position mod 8 serves every width.
class Positions {
 public:
  explicit Positions(const Sample& sample) {
    PlaneCounts counts;
    sample.count({.width = kWidths.back()}, counts);
    for (unsigned width = kWidths.back(); width > 0; width /= 2) {
      for (unsigned p = 0; p < width; ++p) bits_[width + p] = sample.plane_bits(counts[p], width);
      for (unsigned p = 0; p < width / 2; ++p) add_counts(counts[p], counts[width / 2 + p]);
    }
  }

  [[nodiscard]] std::uint64_t bits(unsigned width) const {
    return std::accumulate(&bits_[width], &bits_[width] + width, std::uint64_t{0});
  }

  /// The widest element whose positions differ by more than chance.
  [[nodiscard]] unsigned apparent_width() const {
    unsigned best = 1;
    for (const unsigned width : kWidths) {
      if (!is_within(bits(best), bits(width), 4)) best = width;
    }
    return best;
  }

  /// Phases, likeliest first. An element's top byte is its most predictable and its bottom byte
  /// the least, so the cost jumps where an element starts.
  [[nodiscard]] std::array<unsigned, 8> phases(unsigned width) const {
    const auto drop = [&](unsigned p) {
      const std::uint64_t before = bits_[width + (p + width - 1) % width];
      return std::pair(static_cast<std::int64_t>(before - bits_[width + p]), p);
    };
    std::array<unsigned, 8> phases{0, 1, 2, 3, 4, 5, 6, 7};
    for (unsigned sorted = 0; sorted < width; ++sorted) {
      std::swap(phases[sorted],
                *std::ranges::min_element(&phases[sorted], phases.data() + width, {}, drop));
    }
    return phases;
  }

 private:
  std::array<std::uint64_t, std::size_t{2} * kWidths.back()> bits_{};  // [width + position]
};

/// The few cheapest shapes so far, cheapest first; among equals, the first offered.
class Ranking {
 public:
  struct Entry {
    Shape shape;
    std::uint64_t bits = UINT64_MAX / 1024;  // room for is_within
  };

  void offer(Entry offered) {
    if (lag_of(offered.shape.transform) == 0 && offered.bits < best_without_delta_.bits)
      best_without_delta_ = offered;
    bool placed = false;
    for (Entry& entry : entries_) {
      placed = placed || offered.bits < entry.bits;
      if (placed) std::swap(entry, offered);
    }
  }

  [[nodiscard]] const std::array<Entry, 4>& entries() const { return entries_; }
  [[nodiscard]] const Entry& best() const { return entries_[0]; }

  [[nodiscard]] const Entry& best_without_delta() const { return best_without_delta_; }

 private:
  std::array<Entry, 4> entries_;
  Entry best_without_delta_;
};

/// How many of a width's likeliest phases to estimate.
unsigned phases_to_try(unsigned width, Transform transform, bool is_widest, bool exhaustive) {
  // The phase only renumbers the planes of these two, or nearly so.
  if (transform == Transform::none || transform == Transform::rotate) return 1;
  if (exhaustive) return width;
  return std::min(width, is_widest && transform == Transform::delta ? 2U : 1U);
}

Ranking rank_shapes(const Sample& sample, const Positions& positions, std::size_t block_size,
                    const EncodeSettings& settings) {
  const bool exhaustive = settings.effort == Effort::best && block_size >= kMinExhaustiveSize;
  // A 16-bit signal that fills its range looks like noise at every position.
  const unsigned at_least = positions.bits(1) > 7 * block_size ? 2 : 1;
  unsigned widest = exhaustive ? kWidths.back() : std::max(at_least, positions.apparent_width());
  if (settings.width != 0) widest = settings.width;

  Ranking ranking;
  for (unsigned width = std::max(1U, settings.width); width <= widest; width *= 2) {
    const std::array<unsigned, 8> phases = positions.phases(width);
    for (const Transform transform : kTransforms) {
      // Rotating single bytes only renames them.
      const bool is_useful = width > 1 || transform != Transform::rotate;
      if (settings.transform ? transform != *settings.transform : !is_useful) continue;
      for (unsigned i = 0; i < phases_to_try(width, transform, width == widest, exhaustive); ++i) {
        const Shape shape{width, phases[i], transform};
        ranking.offer(
            {shape, transform == Transform::none ? positions.bits(width) : sample.bits(shape)});
      }
    }
  }
  return ranking;
}

}  // namespace

Shortlist detect_shapes(ConstBytes block, const EncodeSettings& settings) {
  const Shape plainest{std::max(1U, settings.width), 0,
                       settings.transform.value_or(Transform::none)};
  const bool is_best = settings.effort == Effort::best;
  Shortlist list;
  if (settings.effort == Effort::fastest ||
      block.size() < (is_best ? Sample::kMinBlockSize : kMinDetectedSize)) {
    list.add(plainest);
    return list;
  }

  const std::size_t most_sampled = is_best ? 32 * kKiB : 8 * kKiB;
  const Sample sample(block, std::clamp(block.size() / 12, 2 * kKiB, most_sampled));
  const Positions positions(sample);
  const Ranking ranking = rank_shapes(sample, positions, block.size(), settings);
  const Ranking::Entry& best = ranking.best();

  // One code for the whole sample misses what segments find in data that changes. That flatters
  // wider elements, and differences above all, so the simpler shapes get a second look.
  const auto reconsider = [&](Shape shape) {
    if (shape != best.shape && (is_best || is_within(sample.bits_by_region(shape), best.bits, 15)))
      list.add(shape);
  };
  if (plainest.is_identity()) {
    if (!is_best && is_within(positions.bits(1), best.bits, 8)) {
      list.add(plainest);
      return list;
    }
    reconsider(plainest);
  }
  const Shape steady = ranking.best_without_delta().shape;
  if (!settings.transform && !steady.is_identity()) reconsider(steady);
  for (const Ranking::Entry& entry : ranking.entries()) {
    if (is_within(entry.bits, best.bits, 50)) list.add(entry.shape);
    if (!is_best) break;
  }
  return list;
}

}  // namespace huff::core
