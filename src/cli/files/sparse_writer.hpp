#pragma once

#include "cli/system/file.hpp"

namespace huff::cli {

/// Fills a new, empty regular file, and leaves a hole wherever a page is all zeros. Anywhere else,
/// seeking would fail or leave old bytes.
class SparseWriter {
 public:
  explicit SparseWriter(const File& file) : file_(file) {}

  void write(std::span<const std::byte> bytes);
  /// Gives the file its full size if it ends in a hole.
  void finish() const;

 private:
  /// The bytes at the front that are in pages of zeros, or in pages of data.
  [[nodiscard]] std::size_t run_length(std::span<const std::byte> bytes, bool of_zeros) const;

  const File& file_;
  std::uint64_t size_ = 0;
  bool is_in_hole_ = false;  // the file's position is behind size_
};

}  // namespace huff::cli
