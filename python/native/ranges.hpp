// Reading at any offset, through the index.
#pragma once

#include <huff/huff.hpp>

#include "gil.hpp"

namespace huff::python {

/// Any number of threads can read at once, and so can a forked child. There is no lock: each call
/// borrows an idle Reader, or makes one, and the GIL guards the list.
class Ranges {
 public:
  /// Reads a regular file through its own copy of `descriptor`, and never moves the file's offset.
  Ranges(int descriptor, std::uint64_t threads);
  /// `read_at(position, size)` returns up to so many bytes, and none only at the end.
  Ranges(nb::callable read_at, std::uint64_t archive_size);
  Ranges(const Ranges&) = delete;
  Ranges& operator=(const Ranges&) = delete;
  ~Ranges() = default;

  /// Of the original data.
  [[nodiscard]] std::uint64_t size() const { return size_; }

  /// Each gives fewer bytes than asked only at the data's end.
  std::size_t read_into(std::uint64_t offset, nb::handle out);
  nb::bytes read(std::uint64_t offset, std::uint64_t size);

 private:
  void read_index();
  std::unique_ptr<Reader> borrow();
  std::size_t fill(std::uint64_t offset, std::span<std::byte> output);

  nb::callable read_at_;  // kept here, because the source is copied without the GIL
  Source source_;
  Options options_;
  std::uint64_t size_ = 0;
  std::vector<std::unique_ptr<Reader>> idle_;
};

}  // namespace huff::python
