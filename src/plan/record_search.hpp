#pragma once

#include "block/records.hpp"
#include "plan/settings.hpp"

namespace huff::core {

struct RecordEstimate {
  Records records;
  std::uint64_t bits;
  /// From the same sample: the bits as plain elements, of the widest width that divides a record.
  unsigned plain_width;
  std::uint64_t plain_bits;
};

/// With fewer records than this, a search has too little to go on.
inline constexpr std::size_t kMinSearchedRecords = 128;

/// Chooses a rule for each plane, and the phase. `row` is in records: 0 for none, or empty to look
/// for one.
RecordEstimate search_records(const Kernel& kernel, ConstBytes block, std::size_t record_size,
                              std::optional<std::size_t> row, Effort effort, Buffer& scratch);

}  // namespace huff::core
