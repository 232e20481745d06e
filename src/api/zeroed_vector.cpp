#include "api/zeroed_vector.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

#include <algorithm>
#include <list>

#include "frame/thread.hpp"
#include "frame/thread_count.hpp"

namespace huff::core {
namespace {

#ifdef MADV_POPULATE_WRITE
/// Less is not worth a thread. Shares start at multiples of it, and so of any page size.
constexpr std::size_t kMinShare = 2 * kMiB;

/// Only a hint: any page that is left out arrives when it is first written.
void fetch_pages(std::byte* start, std::size_t size, unsigned requested_threads) try {
  const std::size_t gap = -reinterpret_cast<std::uintptr_t>(start) % kMinShare;
  const std::size_t units = (size - std::min(size, gap)) / kMinShare;
  if (units < 2) return;
  const std::size_t shares = std::min<std::size_t>(units, resolve_threads(requested_threads));
  const auto fetch = [=](std::size_t share) {
    const std::size_t first = units * share / shares;
    const std::size_t end = units * (share + 1) / shares;
    madvise(start + gap + first * kMinShare, (end - first) * kMinShare, MADV_POPULATE_WRITE);
  };
  std::list<Thread> threads;
  for (std::size_t share = 1; share < shares; ++share) threads.emplace_back([=] { fetch(share); });
  fetch(0);
} catch (const std::exception&) {
  return;  // the system allows no more threads
}
#else
void fetch_pages(std::byte* /*start*/, std::size_t /*size*/, unsigned /*requested_threads*/) {}
#endif

}  // namespace

std::vector<std::byte> zeroed_vector(std::size_t size, unsigned requested_threads) {
  std::vector<std::byte> bytes;
  bytes.reserve(size);
  fetch_pages(bytes.data(), size, requested_threads);
  bytes.resize(size);
  return bytes;
}

}  // namespace huff::core
