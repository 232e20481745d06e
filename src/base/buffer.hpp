#pragma once

#include <memory>

#include "base/bytes.hpp"

namespace huff::core {

/// Scratch memory that only grows. It is never cleared, so pages that a small input does not reach
/// cost nothing.
class Buffer {
 public:
  /// Returns `size` bytes at the start of a cache line. Growing drops the old content.
  Bytes get(std::size_t size) {
    if (size > bytes_.size()) {
      // A power of two, so that blocks of slightly different sizes do not each reallocate.
      const std::size_t capacity = std::bit_ceil(size);
      *this = {};  // first, so that the old and the new memory are never held together
      memory_ = std::make_unique_for_overwrite<Memory>(capacity + kCacheLine);
      const std::size_t gap = -reinterpret_cast<std::uintptr_t>(memory_.get()) % kCacheLine;
      bytes_ = {memory_.get() + gap, capacity};
    }
    return bytes_.first(size);
  }

 private:
  using Memory = std::uint8_t[];  // NOLINT(modernize-avoid-c-arrays): a vector would be cleared
  static constexpr std::size_t kCacheLine = 64;

  std::unique_ptr<Memory> memory_;
  Bytes bytes_;
};

}  // namespace huff::core
