// Reading input at any position.
#pragma once

#include <algorithm>

#include "base/buffer.hpp"
#include "base/fail.hpp"

namespace huff::core {

/// The start of `buffer` that `read_at` fills from `position`.
inline Bytes read_into(const ReadAt& read_at, std::uint64_t position, Bytes buffer) {
  const std::size_t count = read_at(position, std::as_writable_bytes(buffer));
  if (count > buffer.size()) fail(Status::misuse, "a read gave more than was asked for");
  return buffer.first(count);
}

/// Reads `source`, which must outlive the result, and never asks it for bytes past its end.
inline ReadAt reader_of(const Source& source) {
  return [&source](std::uint64_t position, std::span<std::byte> buffer) {
    const std::uint64_t left = source.size - std::min(position, source.size);
    const auto count = static_cast<std::size_t>(std::min<std::uint64_t>(buffer.size(), left));
    if (count > 0) source.read_at(position, buffer.first(count));
    return count;
  };
}

/// Holds the bytes last read, so that small reads close together cost one call.
class Window {
 public:
  /// Takes in many tiny blocks at once, and wastes little before a large one.
  static constexpr std::size_t kForHeaders = 4 * kKiB;

  /// Each read asks for at least `read_size` bytes.
  Window(ReadAt read_at, std::size_t read_size)
      : read_at_(std::move(read_at)), read_size_(read_size) {}

  /// `size` bytes, or fewer at the input's end. They are valid until the next call.
  ConstBytes view(std::uint64_t position, std::size_t size) {
    if (!holds(position, size) && !(reaches_end_ && holds(position, 0))) {
      forget();
      const Bytes space = buffer_.get(std::max(size, read_size_));
      held_ = read_into(read_at_, position, space);
      start_ = position;
      reaches_end_ = held_.size() < space.size();
    }
    ConstBytes rest = held_.subspan(static_cast<std::size_t>(position - start_));
    return take_up_to(rest, size);
  }

  [[nodiscard]] bool holds(std::uint64_t position, std::size_t size) const {
    return position >= start_ && position - start_ + size <= held_.size();
  }

  void forget() {
    held_ = {};
    reaches_end_ = false;
  }

 private:
  ReadAt read_at_;
  std::size_t read_size_;
  Buffer buffer_;
  ConstBytes held_;
  std::uint64_t start_ = 0;
  bool reaches_end_ = false;
};

}  // namespace huff::core
