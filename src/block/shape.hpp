// How a block's bytes are rearranged before they are coded.
//
//   block      | head | element | element | ... | tail |      the head has `phase` bytes
//   sequence   | plane 0 | plane 1 | ... | head | tail |
#pragma once

#include "kernels/kernel.hpp"

namespace huff::core {

struct Shape {
  unsigned width = 1;
  unsigned phase = 0;  ///< less than the width, and at most the block's size
  Transform transform = Transform::none;

  bool operator==(const Shape&) const = default;

  /// Whether the sequence is the block itself.
  [[nodiscard]] bool is_identity() const { return *this == Shape{}; }

  [[nodiscard]] std::size_t plane_size(std::size_t block_size) const {
    return (block_size - phase) / width;
  }
};

void split_block(const Kernel& kernel, Shape shape, ConstBytes block, Bytes sequence);
void join_block(const Kernel& kernel, Shape shape, ConstBytes sequence, Bytes block);

}  // namespace huff::core
