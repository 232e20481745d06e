#include "block/elements.hpp"

namespace huff::core {

void split_elements(const Kernel& kernel, Elements elements, ConstBytes block, Bytes sequence) {
  const std::size_t size = elements.planes(block.size()).total();
  kernel.planes.at(elements.width, elements.transform)
      .split(block.subspan(elements.phase, size), sequence.first(size));
  gather_ends(block, elements.phase, sequence.subspan(size));
}

void join_elements(const Kernel& kernel, Elements elements, const Sequence& sequence, Bytes block) {
  const std::size_t size = elements.planes(block.size()).total();
  kernel.planes.at(elements.width, elements.transform)
      .join(sequence.planes(), block.subspan(elements.phase, size));
  scatter_ends(sequence.bytes().subspan(size), elements.phase, block);
}

}  // namespace huff::core
