// Two steps. Textures of windows, some KiB apart, show between which two the data changes. That is
// all that uniform data pays for. Models of the bytes on either side then find the very place, and
// any header that lies between the two.
#include "plan/blocks/block_ends.hpp"

#include <algorithm>
#include <optional>

#include "plan/blocks/byte_model.hpp"
#include "plan/blocks/texture.hpp"
#include "plan/even_places.hpp"

namespace huff::core {
namespace {

/// In less, the search would take over 2% of the time, and could seldom save a block's header.
constexpr std::size_t kMinCutSize = 24 * kKiB;
/// From here on, one look for a header stays within that as well.
constexpr std::size_t kMinHeaderSearchSize = 512 * kKiB;
constexpr std::size_t kWindowSpacing = 8 * kKiB;
constexpr std::size_t kLeastWindows = 6;
constexpr std::size_t kMostWindows = kMiB / kWindowSpacing + 2;

/// A change is first seen between so many windows on either side, and must hold among so many.
constexpr std::size_t kNearWindows = 3;
constexpr std::size_t kFarWindows = 12;
/// Textures across a change are further apart than those on one side by this factor and this much
/// more, which is about what one position in eight gives when it turns from constant to noise.
constexpr std::uint32_t kContrastInTenths = 20;
constexpr std::uint32_t kLeastDistance = 150;

/// What a header must save to pay for a block of its own.
constexpr int kBlockCost = 40 * 8 * ByteModel::kOneBit;
constexpr std::size_t kLongestHeader = 6 * kKiB;

/// Windows from all over a portion. The first and the last are at its very ends.
class Windows {
 public:
  explicit Windows(ConstBytes portion)
      : count_(std::max(kLeastWindows, portion.size() / kWindowSpacing + 2)) {
    // Each is in the first half of its share, so that no two are close.
    const std::size_t last = portion.size() - kTextureWindow;
    const EvenPlaces places(last, count_ - 1, last / count_ / 2);
    for (std::size_t i = 0; i < count_; ++i) {
      const std::size_t start = i == 0 ? 0 : i + 1 == count_ ? last : places.start(i);
      starts_[i] = start - start % 8;
    }
    for (std::size_t i = 0; i < count_; ++i) {
      // These are the portion's first reads, and come from far away.
      const std::uint8_t* later = &portion[starts_[std::min(i + 3, count_ - 1)]];
      for (std::size_t at = 0; at < kTextureWindow; at += 64) __builtin_prefetch(later + at);
      textures_[i] = texture_of(portion.subspan(starts_[i]).first<kTextureWindow>());
      steps_[i] = i == 0 ? 0 : distance(textures_[i - 1], textures_[i]);
    }
  }

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::size_t start(std::size_t i) const { return starts_[i]; }
  [[nodiscard]] std::size_t end(std::size_t i) const { return starts_[i] + kTextureWindow; }

  /// By how much the windows from `begin` to `gap` differ more from those up to `end` than a change
  /// needs; 0 if they do not.
  [[nodiscard]] std::uint32_t contrast(std::size_t begin, std::size_t gap, std::size_t end) const {
    std::array<std::uint32_t, 2> sums{};  // on one side, and across
    std::array<std::uint32_t, 2> pairs{};
    for (std::size_t i = begin; i < end; ++i) {
      for (std::size_t j = i + 1; j < end; ++j) {
        const std::size_t is_across = i < gap && j >= gap ? 1 : 0;
        sums[is_across] += distance(textures_[i], textures_[j]);
        ++pairs[is_across];
      }
    }
    const std::uint32_t needed =
        sums[0] * kContrastInTenths / 10 / std::max(pairs[0], 1U) + kLeastDistance;
    return std::max(sums[1] / pairs[1], needed) - needed;
  }

  /// The same with so many windows on either side, as far as there are any.
  [[nodiscard]] std::uint32_t contrast_at(std::size_t gap, std::size_t reach) const {
    // Neighbours alone rule most gaps out.
    std::uint32_t beside = UINT32_MAX;
    for (std::size_t i = std::max<std::size_t>(gap, 3) - 2; i < std::min(gap + 3, count_); ++i) {
      if (i != gap) beside = std::min(beside, steps_[i]);
    }
    if (steps_[gap] < beside * 3 / 2 + kLeastDistance) return 0;
    return contrast(gap - std::min(gap, reach), gap, std::min(gap + reach, count_));
  }

 private:
  std::size_t count_;
  std::array<std::size_t, kMostWindows> starts_;
  std::array<Texture, kMostWindows> textures_;
  std::array<std::uint32_t, kMostWindows> steps_;  // each one's distance from the one before
};

/// The numbers of the windows before which the data changes, between 0 and their count.
using Gaps = SmallList<std::size_t, kMostWindows>;

Gaps find_changes(const Windows& windows) {
  std::array<std::uint32_t, kMostWindows + 1> contrasts{};
  for (std::size_t gap = 1; gap < windows.count(); ++gap) {
    contrasts[gap] = windows.contrast_at(gap, kNearWindows);
  }
  Gaps gaps{0};
  for (std::size_t gap = 1; gap < windows.count(); ++gap) {
    if (contrasts[gap] > contrasts[gap - 1] && contrasts[gap] >= contrasts[gap + 1]) {
      gaps.push_back(gap);
    }
  }
  gaps.push_back(windows.count());
  // In a picture, a few windows in a row can meet just the background by chance. The weakest change
  // goes first, since the others are then judged on longer stretches.
  while (gaps.size() > 2) {
    std::pair<std::uint32_t, std::size_t> weakest{UINT32_MAX, 0};
    for (std::size_t i = 1; i + 1 < gaps.size(); ++i) {
      const std::size_t begin = std::max(gaps[i - 1] + kFarWindows, gaps[i]) - kFarWindows;
      const std::size_t end = std::min(gaps[i + 1], gaps[i] + kFarWindows);
      weakest = std::min(weakest, {windows.contrast(begin, gaps[i], end), i});
    }
    if (weakest.first > 0) break;
    gaps.erase(weakest.second);
  }
  return gaps;
}

struct Switch {
  std::size_t at;
  int before_gain;  ///< of the first model over the second, on the bytes before
  int after_gain;   ///< of the second over the first, on the rest
};

/// Where between `begin` and `end` it is cheapest to switch from one model to another.
Switch find_switch(ConstBytes portion, std::size_t begin, std::size_t end, const ByteModel& first,
                   const ByteModel& second) {
  // A word of every few narrows a long stretch down, to a few of those steps on either side.
  constexpr std::size_t kFineSize = 512;
  int skipped_before = 0;
  int skipped_after = 0;
  while (end - begin > kFineSize) {
    const std::size_t step = std::max<std::size_t>((end - begin) / 128 / 8, 2) * 8;
    const std::size_t from = begin == 0 ? step : (begin + 7) / 8 * 8;  // word 0 has no cost
    std::pair<int, std::size_t> best{0, begin};
    int gain = 0;
    for (std::size_t at = from; at + 8 <= end; at += step) {
      gain += second.cost_of_word(portion, at) - first.cost_of_word(portion, at);
      if (gain > best.first) best = {gain, at + 8};
    }
    const std::size_t reach = std::min(12 * step, (end - begin) / 4);
    const int scale = static_cast<int>(step / 8);
    if (best.second > begin + 2 * reach) skipped_before += best.first * scale / 2;
    if (best.second + 2 * reach < end) skipped_after += (best.first - gain) * scale / 2;
    begin = std::max(begin + reach, best.second) - reach;
    end = std::min(end, best.second + reach);
  }
  // Arrays mostly start at a multiple of 8, and their first bytes could be of either kind.
  constexpr int kForAlignment = 24 * ByteModel::kOneBit;
  const auto bonus = [](std::size_t at) { return at % 8 == 0 ? kForAlignment : 0; };
  std::pair<int, std::size_t> best{0, begin};
  int gain = 0;
  for (std::size_t at = begin; at < end; ++at) {
    gain += second.cost(portion, at) - first.cost(portion, at);
    if (gain + bonus(at + 1) > best.first + bonus(best.second)) best = {gain, at + 1};
  }
  return {best.second, skipped_before + best.first, skipped_after + best.first - gain};
}

/// Learns from up to kFarWindows of a stretch's windows, unless it has just one.
std::optional<ByteModel> model_of(ConstBytes portion, const Windows& windows, std::size_t first,
                                  std::size_t last) {
  if (windows.end(last) - windows.start(first) < ByteModel::kLeastToLearn) return std::nullopt;
  return ByteModel(portion, windows.start(first), windows.end(last));
}

/// The end of one kind and the start of the next. A kind without a model is taken for a header.
std::array<std::size_t, 2> find_ends(ConstBytes portion, std::size_t begin, std::size_t end,
                                     const std::optional<ByteModel>& left,
                                     const std::optional<ByteModel>& right) {
  const ByteModel& header = ByteModel::of_headers();
  const Switch middle =
      find_switch(portion, begin, end, left ? *left : header, right ? *right : header);
  if (!left || !right) {
    const bool pays = (left ? middle.after_gain : middle.before_gain) > kBlockCost;
    return {pays ? middle.at : 0, pays ? middle.at : 0};
  }
  const Switch left_end =
      find_switch(portion, std::max(begin + kLongestHeader, middle.at) - kLongestHeader, middle.at,
                  *left, header);
  const Switch right_start =
      find_switch(portion, middle.at, std::min(end, middle.at + kLongestHeader), header, *right);
  if (left_end.after_gain + right_start.before_gain <= kBlockCost) return {middle.at, middle.at};
  return {left_end.at, right_start.at};
}

/// As find_ends, for the middle one of three gaps, and from `earliest` on.
std::array<std::size_t, 2> ends_at(ConstBytes portion, const Windows& windows,
                                   std::span<const std::size_t, 3> gaps, std::size_t earliest) {
  // The windows beside the change may lie in a header, so the models do without them if they can.
  const std::size_t gap = gaps[1];
  const std::size_t left = gap - gaps[0] > 2 ? gap - 2 : gap - 1;
  const std::size_t right = gaps[2] - gap > 2 ? gap + 1 : gap;
  const std::size_t begin = std::max(windows.start(left), earliest);
  const std::size_t end = right + 1 == windows.count() ? portion.size() : windows.end(right);
  const std::size_t first = std::max(gaps[0] + kFarWindows, left) - kFarWindows;
  const std::size_t last = std::min(gaps[2] - 1, right + kFarWindows);
  return find_ends(portion, std::min(begin, end), end, model_of(portion, windows, first, left),
                   model_of(portion, windows, right, last));
}

}  // namespace

void find_cuts(ConstBytes portion, bool starts_input, Cuts& cuts) {
  if (portion.size() < kMinCutSize) return;
  const Windows windows(portion);
  const Gaps gaps = find_changes(windows);
  // Many inputs start with a header, which textures can miss where the data varies much by itself.
  if (starts_input && portion.size() >= kMinHeaderSearchSize && gaps[1] > 2 * kNearWindows) {
    const std::size_t last = std::min(gaps[1] - 1, kNearWindows + kFarWindows);
    const std::size_t cut = find_ends(portion, 0, windows.end(kNearWindows), std::nullopt,
                                      model_of(portion, windows, kNearWindows, last))[0];
    if (cut != 0) cuts.push_back(cut);
  }
  for (std::size_t i = 1; i + 1 < gaps.size() && cuts.size() < kMostCuts; ++i) {
    std::array ends = ends_at(portion, windows, std::span(gaps).subspan(i - 1).first<3>(),
                              cuts.empty() ? 0 : cuts.back());
    // A header gets a block of its own only if that leaves a cut for each later change.
    if (cuts.size() + gaps.size() - i > kMostCuts) ends[0] = ends[1];
    for (const std::size_t cut : ends) {
      if (cut > (cuts.empty() ? 0 : cuts.back()) && cut < portion.size()) cuts.push_back(cut);
    }
  }
}

}  // namespace huff::core
