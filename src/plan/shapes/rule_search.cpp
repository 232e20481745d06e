#include "plan/shapes/rule_search.hpp"

#include <algorithm>

namespace huff::core {
namespace {

using Option = RuleSearch::Option;
using Options = RuleSearch::Options;
using enum RuleSearch::Side;

/// Spreads this many thousandths apart can be in the wrong order.
constexpr std::uint64_t kCloseSpread = 150;
/// A plane whose code seems to save fewer thousandths than this is stored (see Plan::reset), and a
/// rule for it would only cost time.
constexpr std::uint64_t kWorthACode = 40;

RuleSearch::Side side_of(Link link) {
  if (link == Link::none) return kAlone;
  return link == Link::carry_from_after ? kAfter : kBefore;
}

std::uint64_t bits_under(PlaneSample& sample, std::size_t plane, PlaneRule rule, Effort effort) {
  const std::uint64_t bits = sample.bits(plane, rule);
  const std::uint64_t stored = 8 * sample.plane_size();
  return effort != Effort::best && is_within(stored, bits, kWorthACode) ? stored : bits;
}

/// What is known of a plane before any rule is tried.
struct PlaneFacts {
  std::uint64_t bits;  ///< under no rule; 0 if it is constant
  bool before_varies;
  bool after_varies;
};

/// Finds one plane's options. Spreads are ten times quicker than counts, so they make a shortlist.
class PlaneSearch {
 public:
  PlaneSearch(PlaneSample& sample, std::size_t plane, PlaneFacts facts, Effort effort)
      : sample_(sample), plane_(plane), facts_(facts), effort_(effort) {}

  Options run() {
    options_[kAlone].cost = facts_.bits != 0 ? facts_.bits : kSegmentBits;
    if (facts_.bits == 0) return options_;
    const bool has_row = sample_.row() != 0;
    Options tightest;
    std::array<Option, 2> leaders;  // of two predictors
    for (const Predictor predictor :
         {Predictor::none, Predictor::left, Predictor::slope, Predictor::up, Predictor::gradient}) {
      if (predictor == Predictor::up && !has_row) break;
      const Options own = spreads_under(predictor);
      const Option leader = cheaper(own[kAlone], cheaper(own[kBefore], own[kAfter]));
      leaders[1] = cheaper(leaders[1], leader);
      if (leaders[1].cost < leaders[0].cost) std::swap(leaders[0], leaders[1]);
      // Spreads misjudge residuals that take a few scattered values, which is common for `left`.
      if (predictor == Predictor::left) measure(leader.rule);
      if (effort_ == Effort::best) measure_promising(own);
      for (const RuleSearch::Side side : {kAlone, kBefore, kAfter}) {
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

  /// A link to a constant plane would change nothing.
  Options spreads_under(Predictor predictor) {
    Options own{spread({predictor, Link::none})};
    if (facts_.before_varies) own[kBefore] = spread({predictor, Link::channel});
    // A carry moves a residual by 2 at most, which is lost in noise.
    if (sample_.is_noisy(own[kAlone].cost)) return own;
    if (facts_.before_varies) {
      own[kBefore] = cheaper(spread({predictor, Link::carry_from_before}), own[kBefore]);
    }
    if (facts_.after_varies) own[kAfter] = spread({predictor, Link::carry_from_after});
    return own;
  }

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
    // The first row has none above it, and the sample leaves it out.
    const std::size_t size = sample_.plane_size();
    const std::uint64_t bits = bits_under(sample_, plane_, rule, effort_);
    const Cost cost{bits + (rule.needs_row() ? facts_.bits * sample_.row() / size : 0),
                    steps * cycles::prediction(size)};
    Option& option = options_[side_of(rule.link)];
    option = cheaper(option, {rule, priced(cost, size, effort_) + steps});
  }

  PlaneSample& sample_;
  std::size_t plane_;
  PlaneFacts facts_;
  Effort effort_;
  Options options_;
  unsigned measured_ = 1;  // a bit for each rule; the plain one is known
};

}  // namespace

RuleSearch::RuleSearch(PlaneSample& sample, Effort effort)
    : row_(sample.row()), plane_size_(sample.plane_size()) {
  const std::size_t size = sample.record_size();
  std::array<std::uint64_t, kMaxRecordSize> bits;
  for (std::size_t p = 0; p < size; ++p) {
    bits[p] = sample.is_constant(p) ? 0 : bits_under(sample, p, {}, effort);
  }
  for (std::size_t p = 0; p < size; ++p) {
    const auto varies = [&](std::size_t step) { return size > 1 && bits[(p + step) % size] != 0; };
    const Options options =
        PlaneSearch(sample, p, {bits[p], varies(size - 1), varies(1)}, effort).run();
    planes_.push_back({options, std::max(bits[p], kSegmentBits)});
  }
}

/// A record starts where a link would gain the least.
std::size_t RuleSearch::cheapest_phase() const {
  const auto gain = [](const Options& options, Side side) {
    return options[kAlone].cost - std::min(options[kAlone].cost, options[side].cost);
  };
  std::size_t best = 0;
  std::uint64_t least = kUnusableBits;
  for (std::size_t p = 0; p < planes_.size(); ++p) {
    const Options& before = planes_[(p == 0 ? planes_.size() : p) - 1].options;
    const std::uint64_t lost = std::max(gain(planes_[p].options, kBefore), gain(before, kAfter));
    if (lost < least) best = p;
    least = std::min(least, lost);
  }
  return best;
}

RecordsEstimate RuleSearch::best() const {
  const std::size_t phase = cheapest_phase();
  RecordsEstimate estimate = of(phase, planes_.size());
  estimate.records.phase = phase;
  return estimate;
}

// Gives each plane its cheapest option such that no link leaves the record and no two planes point
// at each other, by dynamic programming.
RecordsEstimate RuleSearch::of(std::size_t first, std::size_t size) const {
  RecordsEstimate estimate{.records = {.size = size}, .cost = {}};
  Records& records = estimate.records;
  const auto plane_at = [&](std::size_t p) -> const Plane& {
    return planes_[(first + p) % planes_.size()];
  };
  // The least cost of the planes so far, by the last one's side. None may point before the first.
  std::array<std::uint64_t, kSides> least{kUnusableBits, kUnusableBits, 0};
  std::array<std::array<Side, kSides>, kMaxRecordSize> side_before;
  for (std::size_t p = 0; p < size; ++p) {
    const Side not_after = least[kBefore] < least[kAlone] ? kBefore : kAlone;
    const Side any = least[kAfter] < least[not_after] ? kAfter : not_after;
    side_before[p] = {any, not_after, any};
    const Options& options = plane_at(p).options;
    least = {least[any] + options[kAlone].cost, least[not_after] + options[kBefore].cost,
             least[any] + options[kAfter].cost};
    estimate.plain_bits += plane_at(p).plain_bits;
    estimate.has_noise = estimate.has_noise || plane_at(p).plain_bits >= 8 * plane_size_;
  }
  Side side = least[kBefore] < least[kAlone] ? kBefore : kAlone;
  estimate.cost = {least[side] + records.approximate_bits(),
                   cycles::records(plane_size_ * size, size)};
  for (std::size_t p = size; p-- > 0; side = side_before[p][side]) {
    records.rules[p] = plane_at(p).options[side].rule;
    if (records.rules[p].needs_row()) records.row = row_;
  }
  return estimate;
}

}  // namespace huff::core
