// Replaces operator new for the test program, to count and to refuse allocations.
#include <gtest/gtest.h>

#include <atomic>

#include "support/builder.hpp"
#include "support/coding.hpp"

namespace {

std::atomic<std::size_t> allocated_bytes;
std::atomic<bool> out_of_memory;

}  // namespace

// Not inlined, or GCC takes the free below for a mismatch.
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  allocated_bytes += size;
  return out_of_memory ? nullptr : std::malloc(std::max<std::size_t>(size, 1));
}
void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}
void* operator new[](std::size_t size) { return operator new(size); }
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { operator delete(memory); }
void operator delete[](void* memory) noexcept { operator delete(memory); }
void operator delete[](void* memory, std::size_t /*size*/) noexcept { operator delete(memory); }

namespace huff::test {
namespace {

template <class Call>
std::size_t bytes_allocated_by(const Call& call) {
  const std::size_t before = allocated_bytes;
  call();
  return allocated_bytes - before;
}

/// Uses no memory of its own. Returns the output's size.
std::size_t stream_through(Stream& stream, std::span<const std::byte> input) {
  std::size_t size = 0;
  stream.reset();
  while (!input.empty()) {
    input = input.subspan(stream.write(input));
    if (input.empty()) stream.finish();
    while (const std::size_t count = stream.take().size()) size += count;
  }
  return size;
}

TEST(Allocation, WarmContextsAllocateNothing) {
  for (const int level : {1, 0, 9}) {
    Encoder encoder({.level = level});
    Decoder decoder;
    const std::vector<Data> messages{text(kKiB), weights(16 * kKiB, 4),
                                     join({signal(kMiB, 2, 2), text(99999)})};
    Data archive(2 * kMiB);
    Data restored(2 * kMiB);
    const auto code_all = [&] {
      for (const Data& message : messages) {
        const auto packed = view(archive).first(encoder.compress(view(message), writable(archive)));
        EXPECT_EQ(decoder.decompress(packed, writable(restored)), message.size());
        EXPECT_EQ(stream_through(encoder, view(message)), packed.size());
        EXPECT_EQ(stream_through(decoder, packed), message.size());
      }
    };
    EXPECT_GT(bytes_allocated_by(code_all), 0);
    EXPECT_EQ(bytes_allocated_by(code_all), 0) << "level " << level;
  }
}

TEST(Allocation, ClaimedSizesAreCheckedBeforeAnythingIsAllocated) {
  BlockSpec block = block_of({{kRun, Data(3, 0)}}, 0);
  block.original_size = block.body_size = 0xffffff;
  const Data huge_block = build_archive({block});
  const Data huge_index = join({slice(pack({}), 0, 7), build_trailer(1ULL << 59, 1ULL << 39, 0)});
  for (const Data& archive : {huge_block, huge_index}) {
    const std::size_t bytes = bytes_allocated_by([&] {
      Decoder decoder;
      EXPECT_EQ(failure_of([&] { return stream_through(decoder, view(archive)); }),
                Status::damaged);
      EXPECT_EQ(failure_of([&] { return decompress(view(archive)); }), Status::damaged);
      EXPECT_EQ(failure_of([&] { return Reader(view(archive)); }), Status::damaged);
    });
    EXPECT_LT(bytes, 32 * kKiB);
  }
}

TEST(Allocation, FailureReachesCAsAStatus) {
  Data buffer(100);
  std::size_t written = 0;
  out_of_memory = true;
  const huff_status status = huff_compress("a", 1, buffer.data(), buffer.size(), &written, 0);
  out_of_memory = false;
  EXPECT_EQ(status, HUFF_ERROR_MEMORY);
}

}  // namespace
}  // namespace huff::test
