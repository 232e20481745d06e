#include "block/shape.hpp"

#include <algorithm>

namespace huff::core {

void split_block(const Kernel& kernel, Shape shape, ConstBytes block, Bytes sequence) {
  const std::size_t size = shape.plane_size(block.size()) * shape.width;
  const ConstBytes head = take_front(block, shape.phase);
  const PlaneKernel& planes = kernel.planes.at(shape.width, shape.transform);
  planes.split(take_front(block, size), take_front(sequence, size));
  std::ranges::copy(head, take_front(sequence, shape.phase).begin());
  std::ranges::copy(block, sequence.begin());
}

void join_block(const Kernel& kernel, Shape shape, ConstBytes sequence, Bytes block) {
  const std::size_t size = shape.plane_size(block.size()) * shape.width;
  const Bytes head = take_front(block, shape.phase);
  const PlaneKernel& planes = kernel.planes.at(shape.width, shape.transform);
  planes.join(take_front(sequence, size), take_front(block, size));
  std::ranges::copy(take_front(sequence, shape.phase), head.begin());
  std::ranges::copy(sequence, block.begin());
}

}  // namespace huff::core
