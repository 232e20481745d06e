#pragma once

#include "block/header.hpp"
#include "code/lengths.hpp"

namespace huff::core {

enum class Effort {
  fastest,  ///< fixed segments, no detection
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
  /// The caller's hints, in bytes; 0 to detect. Any value is allowed: one of no use is ignored.
  std::uint64_t record_size = 0;
  std::uint64_t row_size = 0;
};

}  // namespace huff::core
