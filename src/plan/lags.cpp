#include "plan/lags.hpp"

#include <algorithm>
#include <numeric>

#include "plan/scatter.hpp"

namespace huff::core {
namespace {

constexpr std::size_t kMostProbes = 4096;  // their distances fit in 16 bits
using Probes = std::array<const std::uint8_t*, kMostProbes>;

/// A distance varies by about 5, so a sum of n by 5 * sqrt(n). This is three times that.
std::uint32_t chance_of(std::size_t probes) {
  const std::size_t guess = std::size_t{1} << bits_for(probes) / 2;
  return static_cast<std::uint32_t>(15 * (guess + probes / guess) / 2);  // one step of Newton's
}

/// Wider records would leave too few of them to pay for a table in each plane.
constexpr std::size_t kLeastRecords = 128;
/// In text, some lag is a few percent closer than the mean by chance. This part more means records.
constexpr std::uint32_t kLeastContrast = 16;
/// A float64 has one byte in eight that is close to its neighbours, and gives twice this part.
constexpr std::uint32_t kLeastWidthContrast = 32;
/// Of the gap between the mean and the closest lag: what a record size must explain to be worth a
/// look, and what it must for its multiples not to be.
constexpr std::uint32_t kMostPercent = 65;
constexpr std::uint32_t kNearlyAllPercent = 85;
/// Past this, a lag can be the closest of many multiples of a record just by luck.
constexpr std::size_t kFewLags = 12;
/// With fewer probes, as in a small block, any lag can.
constexpr std::size_t kManyProbes = 1024;
/// There, trying a record size also takes much of the time, so one must stand out by this part.
constexpr std::uint32_t kSmallBlockContrast = 4;

// Longer rows are rare, and the search takes time in proportion.
constexpr std::size_t kMostRowBytes = 32 * kKiB;
constexpr std::size_t kMostRowRecords = 8 * kKiB;
/// With fewer rows, too much of a block has none above it, and the search outweighs the coding.
constexpr std::size_t kLeastRows = 16;
constexpr std::size_t kLeastRowsAtBest = 4;
/// Lags are scanned this many at a time, and the scan stops at the first plain row.
constexpr std::size_t kScanStep = 4 * kKiB;

/// Scans lags with a few probes, and checks the most promising with many.
class RowFinder {
 public:
  RowFinder(const Kernel& kernel, ConstBytes block, std::size_t record_size,
            std::array<std::size_t, 2> planes, std::size_t longest, Effort effort)
      : kernel_(kernel),
        record_size_(record_size),
        longest_(longest),
        scanning_(effort == Effort::best ? 256 : 48),
        checking_(effort == Effort::best ? 2048 : 256) {
    place_probes(block, planes);
  }

  std::size_t find() {
    const std::uint32_t neighbours = check(kLagStep)[kLagStep - record_size_];
    for (std::size_t first = kMinRow * record_size_; first < longest_; first += kScanStep) {
      scan(first, std::min(kScanStep, longest_ - first));
      // The row above is about as close as the record before, and strangers are much further off.
      if (2 * best_sum_ <= 3 * neighbours && 5 * best_sum_ <= 3 * strangers_) break;
    }
    const bool stands_out = best_sum_ + chance_of(checking_) < strangers_;
    return stands_out ? straightened(best_lag_) / record_size_ : 0;
  }

 private:
  /// A probe in a flat area is as close to one lag as to another, so each moves on to an edge if
  /// one is near. The scan takes the first probes, so those at edges go first.
  void place_probes(ConstBytes block, std::array<std::size_t, 2> planes) {
    constexpr std::size_t kEdgeReach = 16;
    const std::size_t lead = (longest_ + 2 * kLagStep) / record_size_ + 3;
    const Scatter places(block.size() / record_size_ - lead, checking_, kEdgeReach + 1);
    std::size_t edges = 0;
    std::size_t flats = checking_;
    for (std::size_t i = 0; i < checking_; ++i) {
      // In steps coprime to the count, so that the first few are spread over the block.
      const std::size_t place = i * 37 % checking_;
      const std::uint8_t* probe =
          &block[(lead + places.start(place)) * record_size_ + planes[i % 2]];
      std::size_t step = 0;
      for (; step < kEdgeReach && *probe == *(probe - record_size_); ++step) probe += record_size_;
      // Both sides of edges, or the lag of a record more or less would seem the closest.
      probes_[step < kEdgeReach ? edges++ : --flats] = probe - i / 2 % 2 * record_size_;
    }
  }

  using Window = std::array<std::uint16_t, kLagStep>;
  [[nodiscard]] Window check(std::size_t longest_lag) const {
    Window sums{};
    kernel_.survey.add_distances(std::span(probes_).first(checking_), longest_lag, sums);
    return sums;
  }

  void scan(std::size_t first, std::size_t count) {
    const std::size_t padded = (count + kLagStep - 1) / kLagStep * kLagStep;
    const std::size_t last = first + padded - 1;
    std::array<std::uint16_t, kScanStep> sums;
    std::fill_n(sums.begin(), padded, 0);
    kernel_.survey.add_distances(std::span(probes_).first(scanning_), last, {sums.data(), padded});

    // Each as sum << 16 | lag, least first.
    std::array<std::uint32_t, 4> best;
    best.fill(UINT32_MAX);
    std::uint64_t total = 0;
    std::size_t lags = 0;
    for (std::size_t lag = (first + record_size_ - 1) / record_size_ * record_size_;
         lag < first + count; lag += record_size_, ++lags) {
      total += sums[last - lag];
      auto key = static_cast<std::uint32_t>(std::size_t{sums[last - lag]} << 16 | lag);
      if (key >= best.back()) continue;
      for (std::uint32_t& other : best) {
        if (key < other) std::swap(key, other);
      }
    }
    if (lags == 0) return;
    strangers_ =
        std::max(strangers_, static_cast<std::uint32_t>(total * checking_ / scanning_ / lags));
    for (const std::uint32_t key : best) {
      if (key != UINT32_MAX) check_near(key & 0xffff);
    }
    // The scan may have met the row two or three above first.
    for (const std::size_t rows : {std::size_t{2}, std::size_t{3}}) {
      if (best_lag_ >= first) check_near(best_lag_ / rows);
    }
  }

  void check_near(std::size_t centre) {
    const std::size_t last = centre + kLagStep / 2;
    if (last < kMinRow * record_size_) return;
    const Window sums = check(last);
    for (std::size_t lag = last - last % record_size_;
         lag + kLagStep > last && lag >= kMinRow * record_size_; lag -= record_size_) {
      if (sums[last - lag] > best_sum_) continue;
      best_sum_ = sums[last - lag];
      best_lag_ = lag;
    }
  }

  /// Where ridges run aslant, the closest lag is a record or two off the row. The steps from record
  /// to record are still most alike straight above.
  [[nodiscard]] std::size_t straightened(std::size_t closest) const {
    const auto distance = [](int difference) {
      return std::min<unsigned>(kMaxDistance, std::abs(static_cast<std::int8_t>(difference)));
    };
    const std::size_t reach =
        std::min(2 * record_size_, kLagStep / 2) / record_size_ * record_size_;
    std::pair<unsigned, std::size_t> best{UINT32_MAX, closest};
    for (std::size_t lag = std::max(closest - reach, kMinRow * record_size_);
         lag <= closest + reach; lag += record_size_) {
      unsigned sum = 0;
      for (const std::uint8_t* probe : std::span(probes_).first(checking_)) {
        const int rise = *probe - *(probe - lag);
        sum += distance(rise) +
               2 * distance(rise - *(probe - record_size_) + *(probe - record_size_ - lag));
      }
      best = std::min(best, {sum, lag});
    }
    return best.second;
  }

  const Kernel& kernel_;
  std::size_t record_size_;
  std::size_t longest_;
  std::size_t scanning_;  // probes
  std::size_t checking_;
  Probes probes_;
  std::size_t best_lag_ = 0;
  std::uint32_t best_sum_ = UINT16_MAX;
  std::uint32_t strangers_ = 0;  // the mean sum, scaled to the checking probes
};

}  // namespace

ShortLags::ShortLags(const Kernel& kernel, ConstBytes block, Effort effort)
    : longest_(std::clamp(block.size() / kLeastRecords / kLagStep * kLagStep, kLagStep,
                          kMaxRecordSize)) {
  const std::size_t wanted = effort == Effort::best
                                 ? std::min(block.size() / 2, kMostProbes)
                                 : std::clamp(block.size() / 128, kManyProbes / 4, kManyProbes);
  // Runs of neighbours meet every byte of a record.
  const std::size_t runs = wanted / kProbeBatch;
  const Scatter places(block.size() - longest_, runs, kProbeBatch);
  Probes probes;
  for (std::size_t run = 0; run < runs; ++run) {
    std::iota(&probes[run * kProbeBatch], &probes[run * kProbeBatch] + kProbeBatch,
              &block[longest_ + places.start(run)]);
  }
  const std::span sums = std::span(sums_).first(longest_);
  kernel.survey.add_distances(std::span(probes).first(runs * kProbeBatch), longest_, sums);
  mean_ = std::accumulate(sums.begin(), sums.end(), 0U) / static_cast<std::uint32_t>(longest_);
  probes_ = runs * kProbeBatch;
  closest_ = find_closest();
}

/// Where most distances are 0, they also vary less.
std::uint32_t ShortLags::chance_at(std::uint32_t sum) const {
  return chance_of(std::min<std::size_t>(probes_, sum / 4));
}

bool ShortLags::is_dip(std::size_t lag) const {
  return (lag == 1 || at(lag) < at(lag - 1)) && (lag == longest_ || at(lag) < at(lag + 1));
}

bool ShortLags::stands_out(std::size_t lag, std::uint32_t among) const {
  return at(lag) + chance_at(among) + among / kLeastContrast < among;
}

std::uint32_t ShortLags::mean_of_multiples(std::size_t size, std::size_t beyond) const {
  std::uint32_t total = 0;
  std::uint32_t count = 0;
  for (std::size_t lag = longest_ - longest_ % size; lag > beyond; lag -= size, ++count) {
    total += at(lag);
  }
  return total / count;
}

std::size_t ShortLags::find_closest() const {
  // In smooth data the closest lag may be 1 although there are records, which make a dip.
  std::size_t closest = 0;
  for (std::size_t lag = 2; lag <= longest_; ++lag) {
    if (closest != 0 && at(lag) >= at(closest)) continue;
    const std::uint32_t beside = std::min(at(lag - 1), at(lag < longest_ ? lag + 1 : lag - 1));
    if (at(lag) < beside && at(lag) + chance_at(at(lag)) / 2 < beside) closest = lag;
  }
  if (closest == 0 || !stands_out(closest, mean_)) return 0;
  if (probes_ < kManyProbes && closest > 4 && at(closest) + mean_ / kSmallBlockContrast > mean_)
    return 0;
  // Unlike a phrase that happens to repeat, records show at twice their size too.
  return 2 * closest >= longest_ || at(2 * closest) < at(2 * closest + 1) ? closest : 0;
}

bool ShortLags::explains(std::size_t lag, std::uint32_t percent) const {
  const std::uint32_t luck =
      closest_ > kFewLags || probes_ < kManyProbes ? chance_at(at(closest_)) : 0;
  return at(lag) < mean_ && 100 * (mean_ - at(lag) + luck) >= percent * (mean_ - at(closest_));
}

std::array<std::size_t, 2> ShortLags::record_sizes() const {
  std::array<std::size_t, 2> sizes{closest_, closest_};
  for (std::size_t size = closest_ / 2; size > 1; --size) {
    if (closest_ % size != 0 || !is_dip(size)) continue;
    if (explains(size, kMostPercent)) sizes[0] = size;
    if (explains(size, kNearlyAllPercent) && !stands_out(closest_, mean_of_multiples(size, 0)))
      sizes[1] = size;
  }
  return sizes;
}

unsigned ShortLags::likely_width() const {
  // In data that is nearly all one byte, the probes have met too little else to tell.
  if (mean_ < 2 * probes_) return kWidths.back();
  std::array<std::uint32_t, 8> sums{};  // by lag mod 8
  for (std::size_t lag = 1; lag <= longest_; ++lag) sums[lag % 8] += at(lag);
  const std::array<std::uint32_t, 4> by_width{(sums[1] + sums[3] + sums[5] + sums[7]) / 4,
                                              (sums[2] + sums[6]) / 2, sums[4], sums[0]};
  for (std::size_t i = kWidths.size() - 1; i > 0; --i) {
    if (by_width[i] + by_width[i - 1] / kLeastWidthContrast < by_width[i - 1]) return kWidths[i];
  }
  return 1;
}

bool ShortLags::is_outdone(std::size_t record_size) const {
  if (closest_ == 0 || record_size == closest_) return false;
  // The closest lag may be a row of these, or a period of a counter's low bytes.
  if (closest_ % record_size == 0 && (record_size >= 4 || closest_ >= kMinRow * record_size))
    return false;
  // Runs of equal bytes make a lag of 1 close in any sparse data.
  if (record_size == 1 && closest_ <= kFewLags) return at(1) > at(closest_);
  return !explains(record_size, kMostPercent);
}

bool ShortLags::is_smooth(std::size_t record_size) const {
  if (2 * record_size > longest_) return true;  // there is nothing to compare it with
  // Text has some doubled letters and spaces, but far fewer than a signal has small steps.
  const std::uint32_t far = mean_of_multiples(record_size, longest_ / 2);
  return at(record_size) + chance_at(far) / 2 +
             (record_size == 1 ? far / (probes_ < kManyProbes ? 4 : 12) : 0) <
         far;
}

std::size_t find_row(const Kernel& kernel, ConstBytes block, std::size_t record_size,
                     std::array<std::size_t, 2> planes, Effort effort) {
  const std::size_t longest =
      effort == Effort::best
          ? std::min(kMostRowBytes, block.size() / kLeastRowsAtBest)
          : std::min({kMostRowBytes, kMostRowRecords * record_size, block.size() / kLeastRows});
  if (longest <= kMinRow * record_size || record_size > kLagStep) return 0;
  return RowFinder(kernel, block, record_size, planes, longest + 1, effort).find();
}

}  // namespace huff::core
