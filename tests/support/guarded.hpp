#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <new>
#include <span>

namespace huff::test {

/// Bytes that touch a forbidden page, so that a step outside them crashes even in vector code.
class Guarded {
 public:
  enum class Side { before, after };

  Guarded(std::size_t size, Side side) {
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    const std::size_t usable = (size + page - 1) / page * page;
    void* memory = mmap(nullptr, usable + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
    mapping_ = {static_cast<std::uint8_t*>(memory), usable + 2 * page};
    if (usable > 0) mprotect(&mapping_[page], usable, PROT_READ | PROT_WRITE);
    bytes_ = mapping_.subspan(side == Side::before ? page : page + usable - size, size);
  }
  Guarded(std::span<const std::uint8_t> content, Side side) : Guarded(content.size(), side) {
    std::ranges::copy(content, bytes_.begin());
  }
  Guarded(const Guarded&) = delete;
  Guarded& operator=(const Guarded&) = delete;
  ~Guarded() { munmap(mapping_.data(), mapping_.size()); }

  [[nodiscard]] std::span<std::uint8_t> bytes() const { return bytes_; }

 private:
  std::span<std::uint8_t> mapping_;
  std::span<std::uint8_t> bytes_;
};

}  // namespace huff::test
