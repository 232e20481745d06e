#pragma once

#include "block/elements.hpp"
#include "block/header.hpp"
#include "code/lengths.hpp"

namespace huff::core {

enum class Effort {
  fastest,  ///< plain elements of the apparent width; fixed segments
  normal,   ///< a shape from a sample; segments in one greedy pass
  best,     ///< several shapes tried in full; segments searched bottom-up
};

/// The one code of the whole-input mode.
struct FixedCode {
  CodeLengths lengths;
  /// Set if the code with its tables would exceed the bound on growth.
  bool store_instead;
};

/// EncodeOptions, checked, as the block encoder needs them.
struct EncodeSettings {
  Effort effort = Effort::normal;
  unsigned width = 0;  ///< 0 to detect
  std::optional<Transform> transform = std::nullopt;
  std::optional<FixedCode> fixed_code = std::nullopt;
  std::size_t block_size = kMaxBlockSize;
  unsigned newest_format = 3;
  /// The caller's hints, in bytes; 0 to detect. Any value is allowed, and can only cost ratio.
  std::uint64_t record_size = 0;
  std::uint64_t row_size = 0;

  [[nodiscard]] bool cuts_blocks() const { return effort != Effort::fastest && !fixed_code; }

  /// Whether only the shapes of format 1 are allowed.
  [[nodiscard]] bool forces_elements() const { return width != 0 || transform.has_value(); }

  /// The shape to use without a look at the data.
  [[nodiscard]] Elements plainest() const {
    const bool is_hinted = record_size == 2 || record_size == 4 || record_size == 8;
    const unsigned hinted = is_hinted ? static_cast<unsigned>(record_size) : 1;
    return {width != 0 ? width : hinted, 0, transform.value_or(Transform::none)};
  }
};

}  // namespace huff::core
