#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "gil.hpp"

namespace huff::python {

/// A bytes object that is filled before Python sees it. Only bytes() works without the GIL.
class NewBytes {
 public:
  /// Must be called whenever the module is imported.
  static void set_up();

  explicit NewBytes(std::uint64_t capacity);

  [[nodiscard]] std::span<std::byte> bytes() const { return bytes_; }
  /// What to grow to when the final size is not known.
  [[nodiscard]] std::uint64_t next_capacity() const;
  /// Keeps the content, but may move it.
  void grow(std::uint64_t capacity);
  /// Gives up the object, cut to `size`.
  [[nodiscard]] nb::bytes finish(std::size_t size);

 private:
  void resize(std::size_t size);

  nb::object object_;
  std::span<std::byte> bytes_;
};

}  // namespace huff::python
