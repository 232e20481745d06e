#pragma once

#include <algorithm>

#include "plan/lags.hpp"
#include "plan/record_search.hpp"

namespace huff::core {

/// From here on, a search that is likely to find nothing takes only a few percent of the time.
inline constexpr std::size_t kMinThoroughSize = 128 * kKiB;

/// A few record sizes, each once.
class RecordSizes {
 public:
  /// Only multiples of `unit` up to `most` are taken.
  RecordSizes(std::size_t unit, std::size_t most)
      : unit_(unit), most_(std::min(most, kMaxRecordSize)) {}

  void add(std::uint64_t size) {
    if (size == 0 || size > most_ || size % unit_ != 0 || std::ranges::count(all(), size) != 0) {
      return;
    }
    sizes_[count_++] = static_cast<std::size_t>(size);
  }
  [[nodiscard]] std::span<const std::size_t> all() const { return std::span(sizes_).first(count_); }

 private:
  std::size_t unit_;
  std::size_t most_;
  std::array<std::size_t, 12> sizes_{};
  std::size_t count_ = 0;
};

/// Bytes in which to look for records: the block, or its integers. It has the caller's hints, or
/// else the lags.
class Haystack {
 public:
  /// A hint of 0 is none, and neither is one of records that are too wide or too few.
  Haystack(const Kernel& kernel, ConstBytes bytes, std::uint64_t record_hint,
           std::uint64_t row_hint, Effort effort);

  [[nodiscard]] std::size_t size() const { return bytes_.size(); }
  [[nodiscard]] bool is_hinted() const { return record_hint_ != 0 || row_hint_ != 0; }

  /// No wider element is worth a look.
  [[nodiscard]] unsigned widest_element() const;

  /// The record sizes that are. `width` is the size of the elements, and `may_gain` asks for it
  /// even if they do not seem smooth. All are multiples of `unit`.
  [[nodiscard]] RecordSizes record_sizes(std::size_t width, bool may_gain, std::size_t unit) const;

  RecordEstimate search(std::size_t record_size, Buffer& scratch) const;

 private:
  [[nodiscard]] std::optional<std::size_t> hinted_row(std::size_t record_size) const;

  const Kernel& kernel_;
  ConstBytes bytes_;
  std::uint64_t record_hint_;
  std::uint64_t row_hint_;
  Effort effort_;
  std::optional<ShortLags> lags_;
};

}  // namespace huff::core
