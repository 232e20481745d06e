#include "plan/detect.hpp"

#include <algorithm>
#include <numeric>

#include "plan/sample.hpp"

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
      if (!is_within(bits(best), bits(width), 8)) best = width;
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
    Entry& of_its_kind =
        lag_of(offered.shape.transform) == 0 ? best_without_delta_ : best_with_delta_;
    if (offered.bits < of_its_kind.bits) of_its_kind = offered;
    bool placed = false;
    for (Entry& entry : entries_) {
      placed = placed || offered.bits < entry.bits;
      if (placed) std::swap(entry, offered);
    }
  }

  [[nodiscard]] const std::array<Entry, 4>& entries() const { return entries_; }
  [[nodiscard]] const Entry& best() const { return entries_[0]; }

  [[nodiscard]] const Entry& best_with_delta() const { return best_with_delta_; }
  [[nodiscard]] const Entry& best_without_delta() const { return best_without_delta_; }

 private:
  std::array<Entry, 4> entries_;
  Entry best_without_delta_;
  Entry best_with_delta_;
};

/// Estimates the shapes that the settings allow. Unless it is exhaustive, it skips those that the
/// estimates so far make unlikely.
class ShapeSearch {
 public:
  ShapeSearch(const Sample& sample, const Positions& positions, std::size_t block_size,
              const EncodeSettings& settings)
      : sample_(sample),
        positions_(positions),
        transform_(settings.transform),
        exhaustive_(settings.effort == Effort::best && block_size >= kMinExhaustiveSize) {
    if (settings.width != 0) {
      try_width(settings.width);
    } else {
      try_widths(block_size);
    }
    refine_phase();
  }

  [[nodiscard]] const Ranking& ranking() const { return ranking_; }

 private:
  void try_widths(std::size_t block_size) {
    // A 16-bit signal that fills its range looks like noise at every position.
    const unsigned at_least = positions_.bits(1) > 7 * block_size ? 2 : 1;
    const unsigned apparent = std::max(at_least, positions_.apparent_width());
    for (const unsigned width : kWidths) {
      // A narrower element is possible only if it explains the positions about as well.
      const bool is_likely =
          width <= apparent && is_within(positions_.bits(width), positions_.bits(apparent), 25);
      if (exhaustive_ || is_likely) {
        try_width(width);
      } else if (2 * width == apparent) {
        // Two channels at different levels look like one element of twice the width.
        try_shape({width, positions_.phases(width)[0], Transform::delta2});
      }
    }
  }

  void try_width(unsigned width) {
    const std::array<unsigned, 8> phases = positions_.phases(width);
    // For these two, the phase only renumbers the planes. Rotating single bytes only renames them.
    try_shape({width, phases[0], Transform::none});
    if (width > 1 || transform_) try_shape({width, phases[0], Transform::rotate});

    // Single bytes that differences make much worse are text or the like, and not two channels.
    const Ranking::Entry delta = try_shape({width, phases[0], Transform::delta});
    if (width > 1 || exhaustive_ || transform_ ||
        is_within(delta.bits, positions_.bits(width), 120)) {
      try_shape({width, phases[0], Transform::delta2});
    }
    if (exhaustive_) try_other_phases(width, Transform::delta);
  }

  void try_other_phases(unsigned width, Transform transform) {
    const std::array<unsigned, 8> phases = positions_.phases(width);
    for (unsigned i = 1; i < width; ++i) try_shape({width, phases[i], transform});
  }

  /// The likeliest phase shows whether differences pay. If they do, or nearly, every one is tried.
  void refine_phase() {
    const Ranking::Entry delta = ranking_.best_with_delta();
    if (is_within(delta.bits, ranking_.best().bits, 10) &&
        !(exhaustive_ && delta.shape.transform == Transform::delta)) {
      try_other_phases(delta.shape.width, delta.shape.transform);
    }
  }

  Ranking::Entry try_shape(Shape shape) {
    if (transform_.value_or(shape.transform) != shape.transform) return {};
    const Ranking::Entry entry{shape, shape.transform == Transform::none
                                          ? positions_.bits(shape.width)
                                          : sample_.bits(shape)};
    ranking_.offer(entry);
    return entry;
  }

  const Sample& sample_;
  const Positions& positions_;
  std::optional<Transform> transform_;
  bool exhaustive_;
  Ranking ranking_;
};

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
  const Ranking ranking = ShapeSearch(sample, positions, block.size(), settings).ranking();
  const Ranking::Entry& best = ranking.best();

  // One code for the whole sample misses what segments find in data that changes. That flatters
  // wider elements, and differences above all, so the simpler shapes get a second look.
  const auto reconsider = [&](Shape shape) {
    // A small block's sample has too few runs to be trusted unless the gain is large.
    const std::uint64_t doubt = block.size() < 256 * kKiB && shape.is_identity() ? 250 : 15;
    if (shape == best.shape) return;
    if (is_best || is_within(sample.bits_by_region(shape), best.bits, doubt)) list.add(shape);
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
