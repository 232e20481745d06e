#ifndef _WIN32

#include <sys/mman.h>
#include <unistd.h>

#include <new>

#include "support/guarded.hpp"

namespace huff::test {

std::span<std::uint8_t> map_between_guards(std::size_t size) {
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const std::size_t usable = (size + page - 1) / page * page;
  void* memory = mmap(nullptr, usable + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  const std::span pages(static_cast<std::uint8_t*>(memory) + page, usable);
  if (usable > 0) mprotect(pages.data(), usable, PROT_READ | PROT_WRITE);
  return pages;
}

void unmap_with_guards(std::span<std::uint8_t> pages) {
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  munmap(pages.data() - page, pages.size() + 2 * page);
}

}  // namespace huff::test

#endif
