#include "plan/shortlist.hpp"

namespace huff::core {

void Shortlist::offer(const Shape& shape, std::uint64_t bits) {
  if (bits >= kUnusableBits || std::ranges::count(all(), shape) != 0) return;
  std::size_t place = count_;
  for (; place > 0 && bits < bits_[place - 1]; --place) {
    shapes_[place] = shapes_[place - 1];
    bits_[place] = bits_[place - 1];
  }
  shapes_[place] = shape;
  bits_[place] = bits;
  count_ = std::min(count_ + 1, most_);
  while (!is_within(bits_[count_ - 1], bits_[0], per_mille_)) --count_;
}

void Shortlist::keep(const Shape& shape) {
  if (std::ranges::count(all(), shape) == 0) shapes_[count_++] = shape;
}

}  // namespace huff::core
