#pragma once

#include <algorithm>

#include "block/shape.hpp"
#include "plan/settings.hpp"

namespace huff::core {

/// The shapes that are worth planning in full: one, unless a sample cannot tell.
struct Shortlist {
  std::array<Shape, 6> shapes;
  std::size_t count = 0;

  void add(Shape shape) {
    if (std::ranges::count(all(), shape) == 0) shapes[count++] = shape;
  }
  [[nodiscard]] std::span<const Shape> all() const { return std::span(shapes).first(count); }
};

/// Looks at a sample of the block's content. Obeys a width or transform that the settings force.
Shortlist detect_shapes(ConstBytes block, const EncodeSettings& settings);

}  // namespace huff::core
