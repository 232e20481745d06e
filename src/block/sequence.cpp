#include "block/sequence.hpp"

#include <algorithm>

#include "block/stored.hpp"

namespace huff::core {

Sequence::Sequence(Bytes bytes, std::size_t start, Planes planes)
    : bytes_(bytes), start_(start), planes_(planes) {
  for (std::size_t p = 0; p < planes.count; ++p) {
    sources_[p] = {bytes.data() + start + p * planes.size, 0};
  }
}

Sequence Sequence::part(Bytes bytes, Planes planes) const {
  Sequence part(bytes, 0, planes);
  if (bytes.data() == bytes_.data() + start_ && planes == planes_) {
    std::ranges::copy(this->planes(), part.sources_.begin());
  }
  return part;
}

void Sequence::fill(Bytes part, PlaneSource source) {
  const auto begin = static_cast<std::size_t>(part.data() - bytes_.data());
  const auto among_planes = [this](std::size_t at) { return at - std::min(at, start_); };
  std::size_t done = 0;
  if (planes_.size > 0) {
    const std::size_t end =
        std::min(planes_.count, among_planes(begin + part.size()) / planes_.size);
    for (std::size_t p = (among_planes(begin) + planes_.size - 1) / planes_.size; p < end; ++p) {
      const std::size_t offset = start_ + p * planes_.size - begin;
      copy_from(source, done, part.subspan(done, offset - done));
      sources_[p] = {source.bytes == nullptr ? nullptr : source.bytes + offset, source.addend};
      done = offset + planes_.size;
    }
  }
  copy_from(source, done, part.subspan(done));
}

void copy_from(PlaneSource source, std::size_t offset, Bytes bytes) {
  if (source.bytes == nullptr) {
    std::ranges::fill(bytes, source.addend);
  } else {
    copy_adding({source.bytes + offset, bytes.size()}, bytes.data(), source.addend);
  }
}

void gather_ends(ConstBytes block, std::size_t head_size, Bytes ends) {
  std::ranges::copy(block.first(head_size), take_front(ends, head_size).begin());
  std::ranges::copy(block.last(ends.size()), ends.begin());
}

void scatter_ends(ConstBytes ends, std::size_t head_size, Bytes block) {
  std::ranges::copy(take_front(ends, head_size), block.begin());
  std::ranges::copy(ends, block.last(ends.size()).begin());
}

}  // namespace huff::core
