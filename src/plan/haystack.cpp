#include "plan/haystack.hpp"

#include <numeric>

namespace huff::core {
namespace {

/// By how many thousandths records must seem better. They are slower than elements, and their many
/// choices fit a sample by chance, the more so as a wide record's planes get smaller samples.
std::uint64_t handicap(std::size_t record_size) {
  if (record_size <= 4) return 8;
  if (record_size <= 8) return 16;
  return record_size <= 64 ? 40 : 120;
}

}  // namespace

Haystack::Haystack(const Kernel& kernel, ConstBytes bytes, std::uint64_t record_hint,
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

unsigned Haystack::widest_element() const {
  if (record_hint_ != 0) return static_cast<unsigned>(std::gcd(record_hint_, kWidths.back()));
  const bool is_thorough = effort_ == Effort::best || bytes_.size() >= kMinThoroughSize;
  return is_thorough || !lags_ ? kWidths.back() : lags_->likely_width();
}

RecordSizes Haystack::record_sizes(std::size_t width, bool may_gain, std::size_t unit) const {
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

RecordEstimate Haystack::search(std::size_t record_size, Buffer& scratch) const {
  RecordEstimate estimate =
      search_records(kernel_, bytes_, record_size, hinted_row(record_size), effort_, scratch);
  estimate.bits += estimate.bits * handicap(record_size) / 1000;
  return estimate;
}

/// In records: 0 if the hint is of no use, and empty if there is none.
std::optional<std::size_t> Haystack::hinted_row(std::size_t record_size) const {
  if (row_hint_ == 0) return std::nullopt;
  const bool fits = row_hint_ % record_size == 0 && row_hint_ / record_size >= kMinRow &&
                    row_hint_ <= std::min(kMaxRowSize, bytes_.size() / 2);
  return fits ? static_cast<std::size_t>(row_hint_) / record_size : 0;
}

}  // namespace huff::core
