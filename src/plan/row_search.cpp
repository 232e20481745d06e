#include "plan/row_search.hpp"

#include <algorithm>

#include "plan/probes.hpp"
#include "plan/scatter.hpp"

namespace huff::core {
namespace {

// Longer rows are rare, and the search takes time in proportion.
constexpr std::size_t kMostRowBytes = 32 * kKiB;
constexpr std::size_t kMostRowRecords = 8 * kKiB;
/// With fewer rows, too much of a block has none above it, and the search outweighs the coding.
constexpr std::size_t kLeastRows = 32;
constexpr std::size_t kLeastRowsAtBest = 4;
/// Lags are scanned this many at a time, and the scan stops at the first plain row.
constexpr std::size_t kScanStep = 4 * kKiB;

/// At the normal effort. The first put a row well ahead of chance, and the second
/// tell it from the lags beside it.
constexpr std::size_t kScanningProbes = 48;
constexpr std::size_t kCheckingProbes = 256;

/// Scans lags with a few probes, and checks the most promising with many.
class RowFinder {
 public:
  RowFinder(const Kernel& kernel, ConstBytes block, std::size_t record_size,
            std::array<std::size_t, 2> planes, std::size_t longest, Effort effort)
      : kernel_(kernel),
        record_size_(record_size),
        longest_(longest),
        scanning_(effort == Effort::best ? 256 : kScanningProbes),
        checking_(effort == Effort::best ? 2048 : kCheckingProbes) {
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
      const unsigned wrapped = low_byte(difference);
      return std::min({kMaxDistance, wrapped, 256 - wrapped});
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
