// Splitting elements into byte planes, and joining them again. For width 2:
//
//   elements   a0 a1  b0 b1  c0 c1      after their transform
//   planes     a0 b0 c0  a1 b1 c1
#pragma once

#include <huff/types.hpp>

#include "base/bytes.hpp"

namespace huff::core {

inline constexpr std::array<unsigned, 4> kWidths{1, 2, 4, 8};
inline constexpr std::array kTransforms{Transform::none, Transform::rotate, Transform::delta,
                                        Transform::delta2};

/// A table with an entry for each width and transform: Entry<Element, transform>::kValue.
template <class Value>
class ShapeTable {
 public:
  template <template <class, Transform> class Entry>
  static constexpr ShapeTable of() {
    return ShapeTable({row<Entry, std::uint8_t>(), row<Entry, std::uint16_t>(),
                       row<Entry, std::uint32_t>(), row<Entry, std::uint64_t>()});
  }

  [[nodiscard]] const Value& at(unsigned width, Transform transform) const {
    return rows_[bits_for(width) - 1][static_cast<std::size_t>(transform)];
  }

 private:
  using Row = std::array<Value, kTransforms.size()>;
  using Rows = std::array<Row, kWidths.size()>;
  explicit constexpr ShapeTable(const Rows& rows) : rows_(rows) {}

  template <template <class, Transform> class Entry, class Element>
  static constexpr Row row() {
    return {Entry<Element, Transform::none>::kValue, Entry<Element, Transform::rotate>::kValue,
            Entry<Element, Transform::delta>::kValue, Entry<Element, Transform::delta2>::kValue};
  }

  Rows rows_;
};

/// Where a decoder finds a plane: each of its bytes is one of these plus the addend. That lets it
/// take a stored plane straight from the archive.
struct PlaneSource {
  const std::uint8_t* bytes;  ///< null for a run, which has only the addend
  std::uint8_t addend;

  [[nodiscard]] std::uint8_t at(std::size_t index) const {
    return bytes != nullptr ? low_byte(bytes[index] + addend) : addend;
  }
};

struct PlaneKernel {
  /// Both spans have the same size, a multiple of the width.
  void (*split)(ConstBytes elements, Bytes planes);
  void (*join)(std::span<const PlaneSource> planes, Bytes elements);
};
using PlaneKernels = ShapeTable<PlaneKernel>;

/// How many elements back a transform subtracts; 0 if it does not.
constexpr std::size_t lag_of(Transform transform) {
  if (transform == Transform::delta) return 1;
  return transform == Transform::delta2 ? 2 : 0;
}

/// One element at a time: the definition, and the ends of the vector kernels.
template <class Element, Transform kTransform>
struct ScalarPlanes {
  static constexpr std::size_t kWidth = sizeof(Element);
  static constexpr std::size_t kLag = lag_of(kTransform);

  /// What element `index` is a difference from. Elements before the first count as 0.
  static Element base(const std::uint8_t* elements, std::size_t index) {
    return index < kLag ? Element{0} : load<Element>(elements + (index - kLag) * kWidth);
  }

  /// Zigzag, for differences, maps 0, -1, 1, -2 to 0, 1, 2, 3. That keeps high planes near 0.
  static Element forward(Element value, Element base) {
    if constexpr (kTransform == Transform::none) return value;
    if constexpr (kTransform == Transform::rotate) return std::rotl(value, 1);
    const auto difference = static_cast<Element>(value - base);
    const auto sign = static_cast<Element>(0 - (difference >> (8 * kWidth - 1)));
    return static_cast<Element>(difference << 1 ^ sign);
  }

  static Element backward(Element value, Element base) {
    if constexpr (kTransform == Transform::none) return value;
    if constexpr (kTransform == Transform::rotate) return std::rotr(value, 1);
    const auto sign = static_cast<Element>(0 - (value & 1));
    return static_cast<Element>(base + (value >> 1 ^ sign));
  }

  static void split_range(ConstBytes elements, Bytes planes, std::size_t begin, std::size_t end) {
    const std::size_t count = elements.size() / kWidth;
    for (std::size_t i = begin; i < end; ++i) {
      const Element value = forward(load<Element>(&elements[i * kWidth]), base(elements.data(), i));
      for (std::size_t p = 0; p < kWidth; ++p) planes[p * count + i] = low_byte(value >> 8 * p);
    }
  }

  static void join_from(std::span<const PlaneSource> planes, Bytes elements, std::size_t begin) {
    const std::size_t count = elements.size() / kWidth;
    // Kept in registers: reloading them would put a trip through memory in every step.
    Element nearer = base(elements.data(), begin + (kLag == 2 ? 1 : 0));
    Element further = base(elements.data(), begin);
    for (std::size_t i = begin; i < count; ++i) {
      Element value = 0;
      for (std::size_t p = 0; p < kWidth; ++p) {
        const Element byte = planes[p].at(i);
        value |= static_cast<Element>(byte << 8 * p);
      }
      value = backward(value, kLag == 2 ? further : nearer);
      store(&elements[i * kWidth], value);
      further = nearer;
      nearer = value;
    }
  }
};

}  // namespace huff::core
