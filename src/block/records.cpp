#include "block/records.hpp"

#include <algorithm>

#include "base/fail.hpp"

namespace huff::core {
namespace {

constexpr unsigned kRecordSizeBits = bits_for(kMaxRecordSize - 1);
constexpr unsigned kRowBits = bits_for(kMaxRowSize);
constexpr unsigned kRulePredictorBits = 3;
constexpr unsigned kRuleLinkBits = 2;
constexpr const char* kBadRecords = "a block's records are invalid";

std::size_t whole_steps(std::size_t size) {
  return (size + kPredictionStep - 1) / kPredictionStep * kPredictionStep;
}

/// The order of the planes in the sequence: by the number of links that lead on from each. A source
/// then comes before what is linked to it, and the like bytes of several fields are neighbours,
/// which can share a segment.
class PlaneOrder {
 public:
  explicit PlaneOrder(const Records& records) {
    const std::size_t size = records.size;
    std::array<std::uint8_t, kMaxRecordSize> depths{};
    for (std::size_t p = 1; p < size; ++p) {
      if (records.rules[p].source_of(p) < p) depths[p] = low_byte(depths[p - 1] + 1);
    }
    for (std::size_t p = size - 1; p-- > 0;) {
      if (records.rules[p].source_of(p) > p) depths[p] = low_byte(depths[p + 1] + 1);
    }
    for (std::size_t p = 0; p < size; ++p) {
      keys_[p] = static_cast<std::uint16_t>(std::size_t{depths[p]} << 8 | p);
      const PlaneRule rule = records.rules[p];
      if (rule != PlaneRule{}) is_involved_[p] = is_involved_[rule.source_of(p)] = true;
    }
    std::sort(keys_.begin(), keys_.begin() + size);
  }

  [[nodiscard]] std::size_t plane_at(std::size_t place) const { return low_byte(keys_[place]); }
  /// Whether the plane is predicted, or another is linked to it.
  [[nodiscard]] bool is_involved(std::size_t plane) const { return is_involved_[plane]; }

 private:
  std::array<std::uint16_t, kMaxRecordSize> keys_;
  std::array<bool, kMaxRecordSize> is_involved_{};
};

/// A block is worked through in tiles that stay in the nearest cache. This holds each plane's part
/// of a tile, after the history that its predictor looks back on, which starts as zeros.
class TileWindow {
 public:
  TileWindow(const Records& records, std::size_t count, Buffer& scratch)
      // A row that is longer than the block finds only zeros, as one of that length does.
      : row_(std::min(records.row, whole_steps(count))),
        history_(whole_steps(row_ + 2)),
        tile_size_(whole_steps(
            std::min(count, std::max({kTileBytes / records.size, kLeastTileSize, 3 * history_})))),
        // An odd number of cache lines, so that the planes fall into different sets of the cache.
        stride_((history_ + tile_size_) | kPredictionStep),
        memory_(scratch.get((records.size + 1) * stride_).data()),
        spare_(memory_ + records.size * stride_) {
    for (std::size_t p = 0; p < records.size; ++p) std::memset(plane(p) - history_, 0, history_);
  }

  /// In records.
  [[nodiscard]] std::size_t row() const { return row_; }
  [[nodiscard]] std::size_t tile_size() const { return tile_size_; }
  [[nodiscard]] std::uint8_t* plane(std::size_t p) const {
    return memory_ + p * stride_ + history_;
  }
  /// Room for one more plane.
  [[nodiscard]] std::uint8_t* spare() const { return spare_; }

  /// Makes the end of a plane's full tile its history.
  void slide(std::size_t p) const {
    std::memcpy(plane(p) - history_, plane(p) + tile_size_ - history_, history_);
  }

 private:
  static constexpr std::size_t kTileBytes = 12 * kKiB;
  /// Below this, calling a kernel for each plane would take as long as its work.
  static constexpr std::size_t kLeastTileSize = 256;

  std::size_t row_;
  std::size_t history_;
  std::size_t tile_size_;
  std::size_t stride_;
  std::uint8_t* memory_;
  std::uint8_t* spare_;
};

/// Calls work(first, count) for each tile of records.
template <class Work>
void for_each_tile(Planes planes, const PlaneOrder& order, const TileWindow& window,
                   const Work& work) {
  for (std::size_t first = 0; first < planes.size; first += window.tile_size()) {
    for (std::size_t p = 0; p < planes.count && first > 0; ++p) {
      if (order.is_involved(p)) window.slide(p);
    }
    work(first, std::min(window.tile_size(), planes.size - first));
  }
}

Prediction prediction_in(const TileWindow& window, const Records& records, std::size_t plane) {
  const PlaneRule rule = records.rules[plane];
  return {rule, window.row(), window.plane(rule.source_of(plane))};
}

/// Restores a plane's part of the tile that starts at record `first`.
void restore_plane(const Kernel& kernel, const Prediction& how, PlaneSource residuals,
                   std::size_t first, Bytes tile) {
  const Bytes steps(tile.data(), whole_steps(tile.size()));
  if (residuals.bytes != nullptr && residuals.addend == 0) {
    return kernel.records.restore(how, residuals.bytes + first, steps);
  }
  copy_from(residuals, first, tile);
  if (how.rule != PlaneRule{}) kernel.records.restore(how, tile.data(), steps);
}

}  // namespace

void Records::write(BitWriter& writer) const {
  writer.put(size - 1, kRecordSizeBits);
  writer.put(phase, bits_for(size - 1));
  writer.put(row != 0 ? 1 : 0, 1);
  if (row != 0) writer.put(row, kRowBits);
  for (const PlaneRule rule : std::span(rules).first(size)) {
    writer.buffer(static_cast<unsigned>(rule.predictor), kRulePredictorBits);
    writer.put(static_cast<unsigned>(rule.link), kRuleLinkBits);
  }
}

Records Records::read(BitReader& reader, std::size_t block_size) {
  Records records;
  records.size = reader.get(kRecordSizeBits) + 1;
  records.phase = reader.get(bits_for(records.size - 1));
  require_intact(records.phase < records.size && records.phase <= block_size, kBadRecords);
  if (reader.get(1) != 0) {
    records.row = reader.get(kRowBits);
    require_intact(records.row >= kMinRow && records.row * records.size <= kMaxRowSize,
                   kBadRecords);
  }
  for (std::size_t p = 0; p < records.size; ++p) {
    PlaneRule& rule = records.rules[p];
    rule.predictor = static_cast<Predictor>(reader.get(kRulePredictorBits));
    rule.link = static_cast<Link>(reader.get(kRuleLinkBits));
    const std::size_t source = rule.source_of(p);  // huge if it is before the first
    require_intact(rule.predictor <= Predictor::gradient &&
                       (records.row != 0 || !rule.needs_row()) && source < records.size &&
                       (source >= p || records.rules[source].source_of(source) != p),
                   kBadRecords);
  }
  return records;
}

void split_records(const Kernel& kernel, const Records& records, ConstBytes block, Bytes sequence,
                   Buffer& scratch) {
  const Planes planes = records.planes(block.size());
  const PlaneOrder order(records);
  const TileWindow window(records, planes.size, scratch);
  std::array<std::uint8_t*, kMaxRecordSize> targets;

  for_each_tile(planes, order, window, [&](std::size_t first, std::size_t count) {
    // Planes that stay as they are go straight to their place, unless there are so many that they
    // could push each other out of the cache.
    const auto is_direct = [&](std::size_t p) {
      return !order.is_involved(p) && planes.count <= 8;
    };
    for (std::size_t place = 0; place < planes.count; ++place) {
      const std::size_t p = order.plane_at(place);
      targets[p] = is_direct(p) ? &sequence[place * planes.size + first] : window.plane(p);
    }
    kernel.records.split(block.subspan(records.phase + first * records.size, count * records.size),
                         std::span(targets).first(planes.count));
    for (std::size_t place = 0; place < planes.count; ++place) {
      const std::size_t p = order.plane_at(place);
      if (is_direct(p)) continue;
      std::uint8_t* const residuals = &sequence[place * planes.size + first];
      // A last tile that is not whole steps would run over into the next plane.
      std::uint8_t* const target = count == whole_steps(count) ? residuals : window.spare();
      kernel.records.subtract(prediction_in(window, records, p), window.plane(p),
                              {target, whole_steps(count)});
      if (target != residuals) std::memcpy(residuals, target, count);
    }
  });
  gather_ends(block, records.phase, sequence.subspan(planes.total()));
}

void join_records(const Kernel& kernel, const Records& records, const Sequence& sequence,
                  Bytes block, Buffer& scratch) {
  const Planes planes = records.planes(block.size());
  const PlaneOrder order(records);
  const TileWindow window(records, planes.size, scratch);
  std::array<PlaneSource, kMaxRecordSize> restored;

  for_each_tile(planes, order, window, [&](std::size_t first, std::size_t count) {
    for (std::size_t place = 0; place < planes.count; ++place) {
      const std::size_t p = order.plane_at(place);
      const PlaneSource source = sequence.planes()[place];
      restored[p] = {window.plane(p), 0};
      if (order.is_involved(p)) {
        restore_plane(kernel, prediction_in(window, records, p), source, first,
                      {window.plane(p), count});
      } else if (source.bytes != nullptr) {
        restored[p] = {source.bytes + first, source.addend};
      } else if (first == 0) {  // a run is the same in every tile
        copy_from(source, 0, {window.plane(p), count});
      }
    }
    kernel.records.join(std::span(restored).first(planes.count),
                        block.subspan(records.phase + first * records.size, count * records.size));
  });
  scatter_ends(sequence.bytes().first(block.size()).subspan(planes.total()), records.phase, block);
}

}  // namespace huff::core
