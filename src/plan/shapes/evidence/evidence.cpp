#include "plan/shapes/evidence/evidence.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "plan/shapes/evidence/decimal_search.hpp"
#include "plan/shapes/evidence/row_search.hpp"

namespace huff::core {
namespace {

/// From here on, a look that is likely to find nothing takes only a few percent of the time.
/// hints/array_hints.hpp repeats this size.
constexpr std::size_t kMinThoroughSize = 128 * kKiB;
/// From here on, it takes under a fifth.
constexpr std::size_t kMinPatientSize = 12 * kKiB;
/// Trained weights take more than this, even as bfloat16. Counters and ids take far less.
constexpr std::size_t kDenseBitsPerByte = 5;
/// Bytes that take fewer bits than this are no text, but labels or flags, which can have rows.
constexpr std::size_t kLabelBitsPerByte = 3;

/// With fewer records than this, a search has too little to go on.
constexpr std::size_t kMinSearchedRecords = 128;
/// Rows are looked for only in records up to this size. Wider ones are structs, or rows themselves.
constexpr std::size_t kMaxPixelSize = 16;
/// Nor in fewer records than this, where the search would take as long as the coding.
constexpr std::size_t kMinRecordsForRows = 12 * kKiB;

/// A wider element has more codes to fit to the sample. So it gains this many thousandths by
/// chance, and each plane this many bits of the sample, which matters where that has few different
/// bytes.
constexpr std::uint64_t kChanceGain = 8;
constexpr std::uint64_t kChanceBits = 12;

std::size_t index_of(unsigned width) { return bits_for(width) - 1; }

}  // namespace

Evidence::Evidence(const Kernel& kernel, ConstBytes block, const EncodeSettings& given,
                   SampleRooms& rooms)
    : settings(given), study{kernel, block, given.effort, Sample(block, given.effort), rooms} {
  rooms.layouts.clear();
  if (settings.forces_elements()) {
    has_sought_layouts_ = has_sought_floats_ = true;
  } else if (settings.record_size != 0 &&
             settings.record_size <= std::min(kMaxRecordSize, block.size() / kMinSearchedRecords)) {
    record_hint_ = static_cast<std::size_t>(settings.record_size);
    widest_ = static_cast<unsigned>(std::gcd(record_hint_, std::size_t{widest_}));
  } else if (block.size() >= ShortLags::kMinBlockSize &&
             (settings.effort != Effort::fastest || block.size() < kMinThoroughSize)) {
    lags_.emplace(kernel, block, settings.effort);
    if (settings.effort != Effort::best && block.size() < kMinThoroughSize) {
      widest_ = lags_->likely_width();
    }
  }
  if (widest_ > 1 || !record_sizes().empty()) count_positions();
}

/// One count by position serves every width.
void Evidence::count_positions() {
  const Runs runs = study.records(widest_);
  PlaneSample planes = study.planes_of(runs);
  std::array<Histogram, kWidths.back()> counts;
  for (unsigned p = 0; p < widest_; ++p) count_middles(planes.residuals(p, {}), counts[p]);
  for (unsigned width = widest_; width > 0; width /= 2) {
    std::uint64_t bits = 0;
    for (unsigned p = 0; p < width; ++p) {
      bits +=
          extrapolated_bits(study.kernel.survey.summarize(counts[p]), study.block.size() / width);
    }
    plain_bits_[index_of(width)] = bits;
    for (unsigned p = 0; p < width / 2; ++p) add_counts(counts[p], counts[width / 2 + p]);
  }
  for (unsigned width = 2; width <= widest_; width *= 2) {
    const std::uint64_t luck = kChanceBits * width * study.block.size() / runs.bytes.size();
    if (!is_within(plain_bits(width_).value_or(0), plain_bits(width).value_or(0) + luck,
                   kChanceGain)) {
      width_ = width;
    }
  }
}

std::optional<std::uint64_t> Evidence::plain_bits(unsigned width) const {
  return plain_bits_[index_of(std::min(width, widest_))];
}

const FieldSearch::Reading& Evidence::little_endian(unsigned width) {
  std::optional<FieldSearch::Reading>& reading = readings_[index_of(width)];
  if (!reading) reading = FieldSearch(study.records(width)).whole(false);
  return *reading;
}

unsigned Evidence::phase(unsigned width) {
  return width == 1 ? 0 : static_cast<unsigned>(little_endian(width).field.offset);
}

const std::optional<Floats>& Evidence::floats() {
  if (!std::exchange(has_sought_floats_, true) && widest_ >= sizeof(float) &&
      (width_ > 1 || !layouts().empty())) {
    floats_ = find_decimals(study.block);
  }
  return floats_;
}

Evidence::RecordSizes Evidence::record_sizes() const {
  const std::size_t block_size = study.block.size();
  RecordSizes sizes;
  const auto add = [&](std::uint64_t size) {
    if (size != 0 && size <= std::min(kMaxRecordSize, block_size / kMinSearchedRecords) &&
        std::ranges::count(sizes, size) == 0) {
      sizes.push_back(static_cast<std::size_t>(size));
    }
  };
  add(record_hint_);
  // Rows too short for the format can be records themselves.
  if (settings.row_size < kMinRow * std::max<std::size_t>(record_hint_, width_)) {
    add(settings.row_size);
  }
  if (!lags_) return sizes;

  // Integers can gain from a carry alone, which removes their sign extension. Floats can gain from
  // their exponents, which are too few of the bytes to make the block seem smooth. Only a small
  // block of what looks like weights is not worth the time.
  const std::uint64_t bits = plain_bits(width_).value_or(kUnusableBits);
  const bool may_gain =
      width_ > 1 ? block_size >= kMinPatientSize || bits <= kDenseBitsPerByte * block_size
                 : bits < kLabelBitsPerByte * block_size;
  if (settings.row_size != 0 ||
      (!lags_->is_outdone(width_) && (may_gain || lags_->is_smooth(width_)))) {
    add(width_);
  }
  for (const std::size_t size : lags_->record_sizes()) {
    if (size != 0 && (width_ % size != 0 || lags_->is_smooth(size))) add(size);
  }
  if (width_ <= 2 && !lags_->is_outdone(1) && lags_->is_smooth(1)) add(1);
  if (settings.effort == Effort::best && (width_ > 1 || !sizes.empty())) {
    for (const std::size_t size : {1U, 2U, 3U, 4U, 8U}) add(size);
  }
  return sizes;
}

/// In records: 0 if the format has no such row.
std::size_t Evidence::row_in(std::size_t record_size) const {
  const bool fits = row_size_ % record_size == 0 && row_size_ / record_size >= kMinRow;
  return fits ? row_size_ / record_size : 0;
}

void Evidence::find_layouts() {
  RecordSizes sizes = record_sizes();
  // The pixel is the widest record of the first two that can be one. The others are long shots.
  std::size_t pixel = 0;
  for (const std::size_t size : std::span(sizes).first(std::min<std::size_t>(sizes.size(), 2))) {
    // Numbers come in even sizes, so a multiple of 3 or 5 bytes is just several pixels.
    const bool is_several = pixel > 1 && pixel % 2 == 1 && size % pixel == 0;
    if (size <= kMaxPixelSize && !is_several) pixel = std::max(pixel, size);
  }
  const std::size_t fewest = settings.effort == Effort::best ? 16 * kMinRow : kMinRecordsForRows;
  if (settings.row_size != 0) {
    const bool fits = settings.row_size <= std::min(kMaxRowSize, study.block.size() / 3);
    row_size_ = fits ? static_cast<std::size_t>(settings.row_size) : 0;
  } else if (pixel != 0 && study.block.size() / pixel >= fewest) {
    PlaneSample planes = study.planes_of(study.records(pixel));
    row_size_ = find_row(study.kernel, study.block, planes, settings.effort);
  }
  // Where rows are padded, only smaller records line up.
  if (pixel != 0 && row_size_ % pixel != 0) {
    const std::size_t part = std::gcd(pixel, row_size_);
    if (std::ranges::count(sizes, part) == 0 && row_in(part) != 0) sizes.push_back(part);
  }
  study.rooms.layouts.reserve(sizes.size());
  for (const std::size_t size : sizes) {
    PlaneSample planes = study.planes_of(study.records(size, 0, row_in(size)));
    study.rooms.layouts.emplace_back(planes, settings.effort);
  }
}

std::span<const RuleSearch> Evidence::layouts() {
  if (!std::exchange(has_sought_layouts_, true)) find_layouts();
  return study.rooms.layouts;
}

const RuleSearch* Evidence::best_layout(std::size_t width) {
  const RuleSearch* best = nullptr;
  std::uint64_t least = kUnusableBits;
  for (const RuleSearch& layout : layouts()) {
    if (layout.record_size() % width != 0) continue;
    const std::uint64_t price = priced(layout.best().cost, study.block.size(), settings.effort);
    if (price < least) best = &layout;
    least = std::min(least, price);
  }
  return best;
}

std::size_t Evidence::row_size() {
  layouts();
  return row_size_;
}

}  // namespace huff::core
