// The lane layout: takes a block's segments through their tiers, and keeps the kernels, which
// check nothing, inside their buffers.
#pragma once

#include "base/buffer.hpp"
#include "bits/bit_reader.hpp"
#include "bits/bit_writer.hpp"
#include "kernels/kernel.hpp"

namespace huff::core {

/// What each lane adds to a block's code bits: a 3-bit count and the 8 zeros that it started with.
inline constexpr unsigned kLaneOverheadBits = 11;

/// For each tier after the first, how many symbols reach it.
using TierSizes = std::span<const std::uint32_t>;

/// Holds the symbols that pass between tiers. A tier reads one buffer and writes the other.
using TierBuffers = std::array<Bytes, 2>;

/// Room for any tier of a block, even a damaged one, in which every symbol can escape.
TierBuffers tier_buffers_in(Buffer& scratch, std::size_t block_size);

class LaneEncoder {
 public:
  /// The stream grows down from `stream_end`, with kLaneSlack of scribble before it.
  LaneEncoder(const Kernel& kernel, const TierBuffers& buffers, unsigned lane_count,
              std::uint8_t* stream_end)
      : kernel_(kernel), buffers_(buffers), lanes_(lane_count), stream_(stream_end) {}

  /// Segments must come last to first.
  void encode(const CanonicalCode& code, ConstBytes symbols);

  /// Writes the bits that are still in the lanes.
  void write_lanes(BitWriter& writer) const;

  [[nodiscard]] const std::uint8_t* stream() const { return stream_; }

 private:
  const Kernel& kernel_;
  TierBuffers buffers_;
  Lanes lanes_;
  std::uint8_t* stream_;
};

Lanes read_lanes(BitReader& reader, unsigned lane_count);

class LaneDecoder {
 public:
  LaneDecoder(const Kernel& kernel, const TierBuffers& buffers, const Lanes& lanes,
              ConstBytes stream)
      : kernel_(kernel), buffers_(buffers), lanes_(lanes), stream_(stream) {}

  /// Segments must come first to last. No tier may be larger than the one before.
  void decode(const CanonicalCode& code, TierSizes tier_sizes, Bytes symbols);

  /// Fails unless the lanes are empty and the stream is used up.
  void finish() const;

 private:
  void decode_from(const Tier& tier, TierSizes later_sizes, Bytes symbols);
  const std::uint8_t* decode_tier(const Tier& tier, Bytes symbols, const std::uint8_t* escaped);
  std::size_t safe_symbol_count();

  /// The stream's last bytes move to a copy with room behind it for this many symbols' worth.
  static constexpr std::size_t kEndSize = 4 * kKiB;

  const Kernel& kernel_;
  TierBuffers buffers_;
  Lanes lanes_;
  ConstBytes stream_;
  bool in_end_copy_ = false;
  std::array<std::uint8_t, 2 * kEndSize + kLaneSlack> end_copy_;
};

}  // namespace huff::core
