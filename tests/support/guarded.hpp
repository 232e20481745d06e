#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

namespace huff::test {

/// Memory of at least `size` bytes, with a forbidden page on each side.
std::span<std::uint8_t> map_between_guards(std::size_t size);
void unmap_with_guards(std::span<std::uint8_t> pages);

/// Bytes that touch a forbidden page, so that a step outside them crashes even in vector code.
class Guarded {
 public:
  enum class Side { before, after };

  Guarded(std::size_t size, Side side)
      : pages_(map_between_guards(size)),
        bytes_(side == Side::before ? pages_.first(size) : pages_.last(size)) {}
  Guarded(std::span<const std::uint8_t> content, Side side) : Guarded(content.size(), side) {
    std::ranges::copy(content, bytes_.begin());
  }
  Guarded(const Guarded&) = delete;
  Guarded& operator=(const Guarded&) = delete;
  ~Guarded() { unmap_with_guards(pages_); }

  [[nodiscard]] std::span<std::uint8_t> bytes() const { return bytes_; }

 private:
  std::span<std::uint8_t> pages_;
  std::span<std::uint8_t> bytes_;
};

}  // namespace huff::test
