#ifdef _WIN32

#include <new>

#include "support/guarded.hpp"
#include "text/system/windows/win32.hpp"

namespace huff::test {

constexpr std::size_t kGuardSize = 4096;

std::span<std::uint8_t> map_between_guards(std::size_t size) {
  const std::size_t usable = (size + kGuardSize - 1) / kGuardSize * kGuardSize;
  void* memory = VirtualAlloc(nullptr, usable + 2 * kGuardSize, MEM_RESERVE, PAGE_NOACCESS);
  if (memory == nullptr) throw std::bad_alloc();
  const std::span pages(static_cast<std::uint8_t*>(memory) + kGuardSize, usable);
  if (usable > 0) VirtualAlloc(pages.data(), usable, MEM_COMMIT, PAGE_READWRITE);
  return pages;
}

void unmap_with_guards(std::span<std::uint8_t> pages) {
  VirtualFree(pages.data() - kGuardSize, 0, MEM_RELEASE);
}

}  // namespace huff::test

#endif
