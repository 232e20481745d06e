// Python's memory, as the library sees it. Making and destroying these objects needs the GIL; using
// their bytes does not.
#pragma once

#include <cstddef>
#include <span>

#include "gil.hpp"
#include "hints/array_hints.hpp"

namespace huff::python {

/// Any object with the buffer protocol, as its bytes in C order. The object cannot be resized or
/// freed meanwhile.
///
/// Two types mean other bytes than the protocol gives. A masked array is read with its fill value
/// where it is masked, as by its tobytes(). A PickleBuffer in Fortran order is taken as it lies in
/// memory, which is how pickle restores it.
class Buffer {
 public:
  enum class Access { read, write };

  /// Refuses, as misuse, what is no buffer and what holds pointers to Python objects.
  Buffer(nb::handle object, Access access);
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { PyBuffer_Release(&view_); }

  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(view_.len); }
  [[nodiscard]] hints::Hints hints(std::uint64_t level) const;
  /// Whether the two lie in the same stretch of memory.
  [[nodiscard]] bool overlaps(const Buffer& other) const;

  [[nodiscard]] bool is_contiguous() const { return is_contiguous_; }
  /// Misuse unless the buffer is contiguous.
  [[nodiscard]] std::span<std::byte> bytes() const;

  /// Each copies from `position` on, as much as there is room for, and returns how much that was.
  [[nodiscard]] std::size_t gather(std::uint64_t position, std::span<std::byte> to) const;
  [[nodiscard]] std::size_t scatter(std::uint64_t position, std::span<const std::byte> from) const;

 private:
  [[nodiscard]] bool acquire(nb::handle object, int flags);
  template <class Copy>
  std::size_t for_each_run(std::uint64_t position, std::size_t limit, const Copy& copy) const;
  [[nodiscard]] std::span<const std::byte> extent() const;

  Py_buffer view_{};
  bool is_contiguous_ = false;
  bool is_transposed_ = false;
};

}  // namespace huff::python
