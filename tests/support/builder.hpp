// Builds archives field by field, legal or not, without the product's encoder.
#pragma once

#include "support/reference_code.hpp"
#include "support/samples.hpp"

namespace huff::test {

using reference::Lengths;

/// A bit stream as a string of 0s and 1s.
class Bits {
 public:
  Bits& field(std::uint64_t value, unsigned size);
  Bits& gamma(unsigned value) { return field(value, 2 * reference::bits(value) - 1); }
  Bits& digits(std::string_view digits);
  /// With predictor 0 and a flat code for the values, which our encoder would not choose.
  Bits& table(const Lengths& lengths);
  /// Padded with zeros.
  [[nodiscard]] Data bytes() const;

 private:
  std::string digits_;
};

enum Kind : unsigned { kNewCode, kReusedCode, kStored, kRun };

struct SegmentSpec {
  Kind kind;
  Data bytes;
  Lengths lengths = {};  ///< for a new code
  unsigned table = 0;    ///< for a reused one
};

/// A legal body for `lane_count` lanes (0 for plain), of width 1.
Data build_body(const std::vector<SegmentSpec>& segments, std::size_t lane_count);

struct BlockSpec {
  Data original;
  Data body;
  unsigned mode = 0;
  /// What the header claims, if not the truth.
  std::optional<std::uint64_t> original_size = {}, body_size = {};
  std::optional<unsigned> size_bytes = {};
};

/// A legal block with these segments.
BlockSpec block_of(const std::vector<SegmentSpec>& segments, std::size_t lane_count);

/// One frame, with every check right.
Data build_archive(const std::vector<BlockSpec>& blocks);

/// A trailer whose own check is right.
Data build_trailer(std::uint64_t original_size, std::uint64_t block_count,
                   std::uint64_t index_check);

/// 1, 2, 3, ... up to two codes of `longest` bits, for the symbols from 0.
Lengths chain_lengths(unsigned longest);

}  // namespace huff::test
