#include "plan/detect.hpp"

#include <numeric>

#include "plan/decimal_search.hpp"
#include "plan/element_search.hpp"
#include "plan/lags.hpp"
#include "plan/record_search.hpp"

namespace huff::core {
namespace {

/// Below this, the tables of several planes eat what they would save.
constexpr std::size_t kMinDetectedSize = 2 * kKiB;
/// From here on, a search that is likely to find nothing takes only a few percent of the time.
constexpr std::size_t kMinThoroughSize = 128 * kKiB;
/// From here on it takes under a fifth.
constexpr std::size_t kMinPatientSize = 12 * kKiB;
/// Trained weights take more than this, even as bfloat16. Counters and ids take far less.
constexpr std::size_t kDenseBitsPerByte = 5;
/// The best effort plans the shapes whose estimates are within so many thousandths of the least.
constexpr std::uint64_t kBestEffortMargin = 50;

/// By how many thousandths records must seem better. They are slower than elements, and their many
/// choices fit a sample by chance, the more so as a wide record's planes get smaller samples.
std::uint64_t handicap(std::size_t record_size) {
  if (record_size <= kWidths.back()) return 8;
  return record_size <= 64 ? 40 : 120;
}

/// A few record sizes, each once.
class RecordSizes {
 public:
  /// Only multiples of `unit` up to `most` are taken.
  RecordSizes(std::size_t unit, std::size_t most)
      : unit_(unit), most_(std::min(most, kMaxRecordSize)) {}

  void add(std::uint64_t size) {
    if (size == 0 || size > most_ || size % unit_ != 0 || std::ranges::count(all(), size) != 0)
      return;
    sizes_[count_++] = static_cast<std::size_t>(size);
  }
  [[nodiscard]] std::span<const std::size_t> all() const { return std::span(sizes_).first(count_); }

 private:
  std::size_t unit_;
  std::size_t most_;
  std::array<std::size_t, 12> sizes_{};
  std::size_t count_ = 0;
};

/// Bytes in which to look for records: the block, or its integers.
class Haystack {
 public:
  /// A hint of 0 is none, and neither is one of records that are too wide or too few.
  Haystack(const Kernel& kernel, ConstBytes bytes, std::uint64_t record_hint,
           std::uint64_t row_hint, Effort effort)
      : kernel_(kernel),
        bytes_(bytes),
        record_hint_(record_hint <= std::min(kMaxRecordSize, bytes.size() / kMinSearchedRecords)
                         ? record_hint
                         : 0),
        row_hint_(row_hint),
        effort_(effort) {
    if (record_hint_ == 0 && bytes.size() >= ShortLags::kMinBlockSize) {
      lags_.emplace(kernel, bytes, effort);
    }
  }

  [[nodiscard]] std::size_t size() const { return bytes_.size(); }
  [[nodiscard]] bool is_hinted() const { return record_hint_ != 0 || row_hint_ != 0; }

  /// No wider element is worth a look.
  [[nodiscard]] unsigned widest_element() const {
    if (record_hint_ != 0) return static_cast<unsigned>(std::gcd(record_hint_, kWidths.back()));
    const bool is_thorough = effort_ == Effort::best || bytes_.size() >= kMinThoroughSize;
    return is_thorough || !lags_ ? kWidths.back() : lags_->likely_width();
  }

  /// The record sizes that the hints or the lags suggest. `width` is the size of the elements, and
  /// `may_gain` asks for it even if they do not seem smooth. All are multiples of `unit`.
  [[nodiscard]] RecordSizes record_sizes(std::size_t width, bool may_gain, std::size_t unit) const {
    RecordSizes sizes(unit, bytes_.size() / kMinSearchedRecords);
    sizes.add(record_hint_);
    // Rows too short for the format can be records themselves.
    if (row_hint_ < kMinRow * std::max<std::uint64_t>(record_hint_, width)) sizes.add(row_hint_);
    if (record_hint_ != 0 && row_hint_ % record_hint_ != 0) sizes.add(1);  // padded rows
    if (!lags_) return sizes;

    if (row_hint_ != 0 || (!lags_->is_outdone(width) && (may_gain || lags_->is_smooth(width)))) {
      sizes.add(width);
    }
    for (const std::size_t size : lags_->record_sizes()) {
      if (size != 0 && (width % size != 0 || lags_->is_smooth(size))) sizes.add(size);
    }
    if (!lags_->is_outdone(1) && lags_->is_smooth(1)) sizes.add(1);
    if (unit > 1 && sizes.all().empty()) sizes.add(unit);
    if (effort_ == Effort::best && (width > 1 || !sizes.all().empty())) {
      for (const std::size_t size : {1U, 2U, 3U, 4U, 8U}) sizes.add(size);
    }
    return sizes;
  }

  RecordEstimate search(std::size_t record_size, Buffer& scratch) const {
    RecordEstimate estimate =
        search_records(kernel_, bytes_, record_size, hinted_row(record_size), effort_, scratch);
    estimate.bits += estimate.bits * handicap(record_size) / 1000;
    return estimate;
  }

 private:
  /// In records: 0 if the hint is of no use, and empty if there is none.
  [[nodiscard]] std::optional<std::size_t> hinted_row(std::size_t record_size) const {
    if (row_hint_ == 0) return std::nullopt;
    const bool fits = row_hint_ % record_size == 0 && row_hint_ / record_size >= kMinRow &&
                      row_hint_ <= std::min(kMaxRowSize, bytes_.size() / 2);
    return fits ? static_cast<std::size_t>(row_hint_) / record_size : 0;
  }

  const Kernel& kernel_;
  ConstBytes bytes_;
  std::uint64_t record_hint_;
  std::uint64_t row_hint_;
  Effort effort_;
  std::optional<ShortLags> lags_;
};

/// A mask's bits, and the fixes' by a sample of them.
std::uint64_t fix_bits(const Kernel& kernel, const DecimalParts& parts, unsigned width) {
  const auto count = static_cast<std::uint32_t>(parts.fixes.size() / width);
  if (count == 0) return 0;
  const auto floats = static_cast<std::uint32_t>(parts.integers.size() / kIntegerSize);
  std::uint64_t bits = entropy_bits(with_symbol(with_symbol({}, 0, floats - count), 1, count));
  for (unsigned p = 0; p < width; ++p) {
    Histogram counts{};
    for (std::size_t i = 0; i < count; i += count / 128 + 1) ++counts[parts.fixes[i * width + p]];
    bits += extrapolated_bits(kernel.survey.summarize(counts), count);
  }
  return bits;
}

void offer_decimals(const Kernel& kernel, const EncodeSettings& settings, Arranger& arranger,
                    Buffer& scratch, Shortlist& shortlist) {
  const std::optional<Floats> floats = find_decimals(arranger.block());
  if (!floats) return;
  const std::optional<DecimalParts>& parts = arranger.parts_of(*floats);
  if (!parts) return;
  const unsigned width = floats->format.width;
  const auto in_integers = [width](std::uint64_t hint) {
    return hint % width == 0 ? hint / width * kIntegerSize : 0;
  };
  const Haystack integers(kernel, parts->integers, in_integers(settings.record_size),
                          in_integers(settings.row_size), settings.effort);
  const std::uint64_t fixes = fix_bits(kernel, *parts, width);
  const RecordSizes sizes = integers.record_sizes(kIntegerSize, true, kIntegerSize);
  for (const std::size_t size : sizes.all()) {
    const RecordEstimate estimate = integers.search(size, scratch);
    // Under a bit for each byte, a sample holds so few values that it can be off by a third. In
    // that doubt, decimals are the better guess.
    std::uint64_t bits = estimate.bits + fixes;
    if (bits < arranger.block().size() && settings.effort != Effort::best) bits -= bits / 3;
    shortlist.offer(Decimals{*floats, parts->fixes.size() / width, estimate.records}, bits);
  }
}

void offer_records(const Haystack& block, const ElementSearch& elements, Buffer& scratch,
                   Shortlist& shortlist) {
  // Integers can gain from a carry alone, which removes their sign extension. Floats can gain from
  // their exponents, which are too few of the bytes to make the block seem smooth. Only a small
  // block of what looks like weights is not worth the time.
  const bool seems_dense = elements.best().elements.transform == Transform::rotate &&
                           elements.best().bits > kDenseBitsPerByte * block.size();
  const bool may_gain =
      elements.apparent_width() > 1 && !(seems_dense && block.size() < kMinPatientSize);
  RecordSizes sizes = block.record_sizes(elements.apparent_width(), may_gain, 1);
  for (std::size_t i = 0; i < sizes.all().size(); ++i) {
    const RecordEstimate estimate = block.search(sizes.all()[i], scratch);
    // Rows of pixels are often padded to a multiple of 4 bytes, and then only single bytes line up.
    // Whole pixels show no row then, or one that is three of them.
    if (estimate.records.size == 3 && estimate.records.row % 4 == 0 &&
        block.size() >= kMinThoroughSize && !block.is_hinted()) {
      sizes.add(1);
    }
    if (estimate.bits >= estimate.plain_bits) continue;
    // Two samples of uneven data can differ by more than two shapes do. Both estimate plain
    // elements, which brings them to one scale.
    const std::uint64_t plain_bits = elements.plain_bits(estimate.plain_width);
    shortlist.offer(estimate.records, estimate.bits * plain_bits / estimate.plain_bits);
  }
}

Shortlist detect(const Kernel& kernel, const EncodeSettings& settings, Arranger& arranger,
                 Buffer& scratch) {
  const ConstBytes block = arranger.block();
  const bool is_best = settings.effort == Effort::best;
  Shortlist shortlist(is_best ? Shortlist::kMostOffered : 1, kBestEffortMargin);
  if (settings.effort == Effort::fastest ||
      block.size() < (is_best ? ElementSample::kMinBlockSize : kMinDetectedSize)) {
    shortlist.keep(settings.plainest());
    return shortlist;
  }
  if (settings.forces_elements()) {
    ElementSearch(kernel, block, settings, kWidths.back()).offer_to(shortlist);
    return shortlist;
  }

  const Haystack haystack(kernel, block, settings.record_size, settings.row_size, settings.effort);
  const unsigned widest = haystack.widest_element();
  if (widest == 1 && haystack.record_sizes(1, false, 1).all().empty()) {
    shortlist.keep(Elements{});
    return shortlist;
  }
  ElementSearch elements(kernel, block, settings, widest);
  if (widest >= sizeof(float)) offer_decimals(kernel, settings, arranger, scratch, shortlist);
  // Decimals that pay at all are hardly ever beaten by prediction of the floats' own bytes.
  if (is_best || shortlist.least_bits() > elements.best().bits) {
    offer_records(haystack, elements, scratch, shortlist);
    if (!is_best && block.size() >= kMinPatientSize &&
        shortlist.least_bits() < elements.best().bits) {
      elements.try_deltas_against(shortlist.least_bits());
    }
  }
  elements.offer_to(shortlist);
  return shortlist;
}

}  // namespace

Shortlist detect_shapes(const Kernel& kernel, const EncodeSettings& settings, Arranger& arranger,
                        Buffer& scratch) {
  Shortlist shortlist = detect(kernel, settings, arranger, scratch);
  if (settings.effort == Effort::best) {
    // So that the best effort never loses to the normal one through a sample's luck.
    EncodeSettings normal = settings;
    normal.effort = Effort::normal;
    shortlist.keep(detect(kernel, normal, arranger, scratch).all()[0]);
  }
  return shortlist;
}

}  // namespace huff::core
