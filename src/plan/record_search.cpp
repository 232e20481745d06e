#include "plan/record_search.hpp"

#include <algorithm>
#include <numeric>

#include "plan/estimate.hpp"
#include "plan/record_sample.hpp"
#include "plan/row_search.hpp"

namespace huff::core {
namespace {

/// Rows are looked for only in records up to this size. Wider ones are structs, or rows themselves.
constexpr std::size_t kMaxPixelSize = 16;
/// Nor in fewer records than this, where the search would take as long as the coding.
constexpr std::size_t kMinRecordsForRows = 12 * kKiB;
/// Nor if `left` is this many thousandths worse than no prediction.
constexpr std::uint64_t kSmoothMargin = 30;
/// Spreads this many thousandths apart can be in the wrong order.
constexpr std::uint64_t kCloseSpread = 150;
/// Each step of prediction costs time, and must save this many thousandths of a plane's bits.
constexpr std::uint64_t kWorthAStep = 3;

/// Where a plane's link points, which is all that its neighbours depend on.
enum Side : std::uint8_t { kAlone, kBefore, kAfter, kSides };

Side side_of(Link link) {
  if (link == Link::none) return kAlone;
  return link == Link::carry_from_after ? kAfter : kBefore;
}

struct Option {
  PlaneRule rule;
  std::uint64_t cost = kUnusableBits;
};
/// The cheapest for each side.
using Options = std::array<Option, kSides>;

std::size_t run_count(std::size_t record_count, std::size_t record_size, Effort effort) {
  // The time goes with planes times runs. At the normal effort it stays near 3% of a large block's.
  const std::size_t wanted =
      effort == Effort::best
          ? std::clamp<std::size_t>(std::min(2048 / record_size, record_count / 256), 64, 512)
          : std::min(std::clamp<std::size_t>(512 / record_size, 32, 192),
                     std::max<std::size_t>(record_count / 384, 12));
  return std::max<std::size_t>(std::min(wanted, record_count / kRunSize) / 4 * 4, 8);
}

/// The two planes in which a record is most like its neighbour and least like a stranger, if any.
std::optional<std::array<std::size_t, 2>> smoothest_planes(RecordSample& sample,
                                                           std::size_t record_size) {
  std::array<std::pair<std::uint32_t, std::size_t>, 2> best{};  // contrast, plane
  for (std::size_t p = 0; p < record_size; ++p) {
    const std::uint32_t near = sample.spread(p, {Predictor::left, Link::none});
    const std::uint32_t far = sample.spread_among_strangers(p);
    if (far <= near + near / 16) continue;
    best[1] = std::max(best[1], {far - near, p});
    if (best[1] > best[0]) std::swap(best[0], best[1]);
  }
  if (best[0].first == 0) return std::nullopt;
  // Text is a little closer to its neighbours too, but its differences cost far more than it does.
  const auto bits = [&](Predictor predictor) {
    return sample.bits(sample.counts(best[0].second, {predictor, Link::none}));
  };
  if (!is_within(bits(Predictor::left), bits(Predictor::none), kSmoothMargin)) return std::nullopt;
  return {{best[0].second, best[2 * best[1].first > best[0].first ? 1 : 0].second}};
}

/// Finds one plane's options. Spreads are ten times quicker than counts, so they make a shortlist.
class PlaneSearch {
 public:
  PlaneSearch(RecordSample& sample, std::size_t plane, std::uint64_t plain_bits, Effort effort)
      : sample_(sample),
        plane_(plane),
        effort_(effort),
        first_row_bits_(sample.share_of_a_row(plain_bits)) {
    options_[kAlone].cost = plain_bits;
  }

  Options run(bool has_row, bool has_neighbours) {
    if (sample_.is_constant(plane_)) return options_;
    Options tightest;
    std::array<Option, 2> leaders;  // of two predictors
    for (const Predictor predictor :
         {Predictor::none, Predictor::left, Predictor::slope, Predictor::up, Predictor::gradient}) {
      if (predictor == Predictor::up && !has_row) break;
      Options own{spread({predictor, Link::none})};
      if (has_neighbours) own[kBefore] = spread({predictor, Link::channel});
      // A carry moves a residual by 2 at most, which is lost in noise.
      if (has_neighbours && !sample_.is_noisy(own[kAlone].cost)) {
        own[kBefore] = cheaper(spread({predictor, Link::carry_from_before}), own[kBefore]);
        own[kAfter] = spread({predictor, Link::carry_from_after});
      }
      const Option leader = cheaper(own[kAlone], cheaper(own[kBefore], own[kAfter]));
      leaders[1] = cheaper(leaders[1], leader);
      if (leaders[1].cost < leaders[0].cost) std::swap(leaders[0], leaders[1]);
      // Spreads misjudge residuals that take a few scattered values, which is common for `left`.
      if (predictor == Predictor::left) measure(leader.rule);
      if (effort_ == Effort::best) measure_promising(own);
      for (const Side side : {kAlone, kBefore, kAfter}) {
        tightest[side] = cheaper(tightest[side], own[side]);
      }
    }
    measure_promising(tightest);
    if (is_within(leaders[1].cost, leaders[0].cost, kCloseSpread)) measure_unless_noisy(leaders[1]);
    return options_;
  }

 private:
  static Option cheaper(const Option& first, const Option& second) {
    return second.cost < first.cost ? second : first;
  }

  Option spread(PlaneRule rule) { return {rule, sample_.spread(plane_, rule)}; }

  void measure_promising(const Options& spreads) {
    for (const Option& option : spreads) {
      if (option.cost <= spreads[kAlone].cost) measure_unless_noisy(option);
    }
  }

  void measure_unless_noisy(const Option& spread) {
    if (effort_ == Effort::best || !sample_.is_noisy(spread.cost)) measure(spread.rule);
  }

  void measure(PlaneRule rule) {
    const auto predictor = static_cast<unsigned>(rule.predictor);
    const unsigned bit = 1U << (4 * predictor + static_cast<unsigned>(rule.link));
    if ((measured_ & bit) != 0) return;
    measured_ |= bit;
    constexpr std::array<std::uint64_t, 5> kSteps{0, 1, 2, 1, 2};
    const std::uint64_t steps = kSteps[predictor] + (rule.link != Link::none ? 1 : 0);
    const std::uint64_t bits =
        sample_.bits(sample_.counts(plane_, rule)) + (rule.needs_row() ? first_row_bits_ : 0);
    Option& option = options_[side_of(rule.link)];
    option = cheaper(option, {rule, bits + steps * (1 + bits * kWorthAStep / 1000)});
  }

  RecordSample& sample_;
  std::size_t plane_;
  Effort effort_;
  Options options_;
  std::uint64_t first_row_bits_;  // it has none above, and the sample leaves it out
  unsigned measured_ = 1;         // a bit for each rule; the plain one is known
};

/// A record starts where a link would gain the least.
std::size_t cheapest_phase(std::span<const Options> planes) {
  const auto gain = [](const Options& options, Side side) {
    return options[kAlone].cost - std::min(options[kAlone].cost, options[side].cost);
  };
  std::size_t best = 0;
  std::uint64_t least = kUnusableBits;
  for (std::size_t p = 0; p < planes.size(); ++p) {
    const Options& before = planes[(p == 0 ? planes.size() : p) - 1];
    const std::uint64_t lost = std::max(gain(planes[p], kBefore), gain(before, kAfter));
    if (lost < least) best = p;
    least = std::min(least, lost);
  }
  return best;
}

/// Gives each plane its cheapest option such that no link leaves the record and no two planes point
/// at each other, by dynamic programming. Returns the sum.
std::uint64_t choose_rules(std::span<const Options> planes, Records& records) {
  // The least cost of the planes so far, by the last one's side. None may point before the first.
  std::array<std::uint64_t, kSides> least{kUnusableBits, kUnusableBits, 0};
  std::array<std::array<Side, kSides>, kMaxRecordSize> side_before;
  const auto options_of = [&](std::size_t p) {
    return planes[(records.phase + p) % planes.size()];
  };
  for (std::size_t p = 0; p < planes.size(); ++p) {
    const Side not_after = least[kBefore] < least[kAlone] ? kBefore : kAlone;
    const Side any = least[kAfter] < least[not_after] ? kAfter : not_after;
    side_before[p] = {any, not_after, any};
    const Options options = options_of(p);
    least = {least[any] + options[kAlone].cost, least[not_after] + options[kBefore].cost,
             least[any] + options[kAfter].cost};
  }
  Side side = least[kBefore] < least[kAlone] ? kBefore : kAlone;
  const std::uint64_t total = least[side];
  for (std::size_t p = planes.size(); p-- > 0; side = side_before[p][side]) {
    records.rules[p] = options_of(p)[side].rule;
  }
  return total;
}

}  // namespace

RecordEstimate search_records(const Kernel& kernel, ConstBytes block, std::size_t record_size,
                              std::optional<std::size_t> row, Effort effort, Buffer& scratch) {
  const std::size_t record_count = block.size() / record_size;
  const std::size_t runs = run_count(record_count, record_size, effort);
  std::optional<RecordSample> sample;
  sample.emplace(kernel, block, record_size, row.value_or(0), runs, scratch);
  if (!row && record_size <= kMaxPixelSize &&
      (effort == Effort::best ? record_count > 16 * kMinRow : record_count >= kMinRecordsForRows)) {
    if (const auto planes = smoothest_planes(*sample, record_size)) {
      row = find_row(kernel, block, record_size, *planes, effort);
      if (row != 0) sample.emplace(kernel, block, record_size, *row, runs, scratch);
    }
  }

  std::array<Options, kMaxRecordSize> all_options;
  const std::span options = std::span(all_options).first(record_size);
  const std::size_t width = std::gcd(record_size, std::size_t{kWidths.back()});
  std::uint64_t plain_bits = 0;
  for (std::size_t position = 0; position < width; ++position) {
    Histogram pooled{};
    std::uint64_t bits = 0;
    for (std::size_t p = position; p < record_size; p += width) {
      const Histogram counts = sample->counts(p, {});
      add_counts(pooled, counts);
      bits = sample->bits(counts);
      options[p] = PlaneSearch(*sample, p, bits, effort).run(row.value_or(0) != 0, record_size > 1);
    }
    plain_bits += width == record_size ? bits : sample->bits(pooled, record_size / width);
  }
  RecordEstimate estimate{.records = {.size = record_size, .phase = cheapest_phase(options)},
                          .bits = 0,
                          .plain_width = static_cast<unsigned>(width),
                          .plain_bits = plain_bits};
  Records& records = estimate.records;
  estimate.bits = choose_rules(options, records) + records.approximate_bits();
  if (std::ranges::any_of(std::span(records.rules).first(record_size), &PlaneRule::needs_row)) {
    records.row = row.value_or(0);
  }
  return estimate;
}

}  // namespace huff::core
