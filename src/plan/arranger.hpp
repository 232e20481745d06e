#pragma once

#include "block/shape.hpp"

namespace huff::core {

/// Turns one block into the sequence of any shape, and does not do the same work twice in a row.
class Arranger {
 public:
  explicit Arranger(const Kernel& kernel) : kernel_(&kernel) {}

  /// `sequence_room` has max_sequence_size, and `floats_room` twice the block's size.
  void start(ConstBytes block, Bytes sequence_room, Bytes floats_room);

  [[nodiscard]] ConstBytes block() const { return block_; }

  /// Empty if too many need a fix.
  const std::optional<DecimalParts>& parts_of(Floats floats);

  /// The result is valid until another shape is asked for.
  ConstBytes sequence_of(const Shape& shape);

 private:
  const Kernel* kernel_;
  ConstBytes block_;
  Bytes sequence_room_;
  Bytes floats_room_;
  Buffer tile_scratch_;
  Shape arranged_;  // what the sequence's room holds, unless that is the identity
  std::optional<Floats> taken_apart_;
  std::optional<DecimalParts> parts_;
};

}  // namespace huff::core
