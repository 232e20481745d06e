#include "cli/files/sparse_writer.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace huff::cli {
namespace {

/// The smallest hole that common file systems make.
constexpr std::size_t kPageSize = 4096;
constexpr std::array<std::byte, kPageSize> kZeroPage{};

}  // namespace

std::size_t SparseWriter::run_length(std::span<const std::byte> bytes, bool of_zeros) const {
  std::size_t length = 0;
  while (length < bytes.size()) {
    const std::size_t to_page_end = kPageSize - (size_ + length) % kPageSize;
    const std::size_t part = std::min(to_page_end, bytes.size() - length);
    // On other data this stops within the first few bytes of each page.
    if ((std::memcmp(&bytes[length], kZeroPage.data(), part) == 0) != of_zeros) break;
    length += part;
  }
  return length;
}

void SparseWriter::write(std::span<const std::byte> bytes) {
  for (bool zeros = false; !bytes.empty(); zeros = !zeros) {
    const std::size_t length = run_length(bytes, zeros);
    if (length == 0) continue;
    if (!zeros) {
      if (is_in_hole_) file_.seek(size_);
      file_.write(bytes.first(length));
    }
    is_in_hole_ = zeros;
    size_ += length;
    bytes = bytes.subspan(length);
  }
}

void SparseWriter::finish() const {
  if (is_in_hole_) file_.resize(size_);
}

}  // namespace huff::cli
