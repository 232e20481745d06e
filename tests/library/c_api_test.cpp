#include <gtest/gtest.h>
#include <huff/huff.h>

#include <set>

#include "support/coding.hpp"
#include "support/guarded.hpp"

namespace huff::test {
namespace {

using StreamHandle = std::unique_ptr<huff_stream, decltype(&huff_stream_free)>;

huff_status drain(huff_stream* stream, Data& output) {
  Data buffer(777);
  for (std::size_t count = 0;;) {
    const huff_status status = huff_stream_read(stream, buffer.data(), buffer.size(), &count);
    if (status != HUFF_OK || count == 0) return status;
    append(output, view(buffer).first(count));
  }
}

huff_status run(huff_stream* stream, const Data& input, Data& output) {
  for (std::size_t at = 0, taken = 0; at < input.size(); at += taken) {
    EXPECT_EQ(huff_stream_write(stream, &input[at], input.size() - at, &taken), HUFF_OK);
    if (const huff_status status = drain(stream, output); status != HUFF_OK) return status;
  }
  EXPECT_EQ(huff_stream_finish(stream), HUFF_OK);
  return drain(stream, output);
}

TEST(CApi, RoundTripsWithBuffersOfExactlyTheBound) {
  std::vector<std::size_t> sizes{kMiB - 16, kMiB - 1, kMiB, kMiB + 1, kMiB + 16};
  for (std::size_t size = 0; size <= 300; ++size) sizes.push_back(size);
  for (const std::size_t size : sizes) {
    const Data original = noise(size);
    const Guarded archive(huff_compress_bound(size), Guarded::Side::after);
    std::size_t packed = 0;
    ASSERT_EQ(huff_compress(original.data(), size, archive.bytes().data(), archive.bytes().size(),
                            &packed, 0),
              HUFF_OK);
    std::uint64_t claimed = 0;
    ASSERT_EQ(huff_original_size(archive.bytes().data(), packed, &claimed), HUFF_OK);
    Data restored(claimed);
    std::size_t written = 0;
    ASSERT_EQ(
        huff_decompress(archive.bytes().data(), packed, restored.data(), restored.size(), &written),
        HUFF_OK);
    ASSERT_EQ(written, size);
    ASSERT_TRUE(restored == original);
  }
}

TEST(CApi, NeedsNoMoreRoomThanItWritesAndStaysInsideLess) {
  const Data original = text(150000);
  const Data archive = pack(original);
  std::size_t written = 1;
  for (const std::size_t capacity :
       {std::size_t{0}, std::size_t{5}, archive.size() / 2, archive.size() - 1, archive.size()}) {
    const Guarded output(capacity, Guarded::Side::after);
    const bool fits = capacity == archive.size();
    EXPECT_EQ(huff_compress(original.data(), original.size(), output.bytes().data(), capacity,
                            &written, 0),
              fits ? HUFF_OK : HUFF_ERROR_TOO_LARGE);
    EXPECT_EQ(written, fits ? capacity : 0);
  }
  const Guarded output(original.size() - 1, Guarded::Side::after);
  EXPECT_EQ(huff_decompress(archive.data(), archive.size(), output.bytes().data(),
                            original.size() - 1, &written),
            HUFF_ERROR_TOO_LARGE);
  EXPECT_EQ(written, 0);
}

TEST(CApi, RefusesBadArguments) {
  Data buffer(100);
  std::size_t written = 0;
  huff_stream* stream = nullptr;
  EXPECT_EQ(huff_compress("a", 1, buffer.data(), 100, &written, 10), HUFF_ERROR_MISUSE);
  EXPECT_EQ(huff_compress("a", 1, buffer.data(), 100, &written, -1), HUFF_ERROR_MISUSE);
  EXPECT_EQ(huff_compress(nullptr, 1, buffer.data(), 100, &written, 0), HUFF_ERROR_MISUSE);
  EXPECT_EQ(huff_compress("a", 1, nullptr, 100, &written, 0), HUFF_ERROR_MISUSE);
  EXPECT_EQ(huff_compress("a", 1, buffer.data(), 100, nullptr, 0), HUFF_ERROR_MISUSE);
  EXPECT_EQ(huff_encoder_create(&stream, 10), HUFF_ERROR_MISUSE);
  EXPECT_EQ(stream, nullptr);
  EXPECT_EQ(huff_stream_finish(nullptr), HUFF_ERROR_MISUSE);
  EXPECT_EQ(huff_compress_bound(SIZE_MAX), 0);
}

TEST(CApi, EachStatusHasItsOwnText) {
  std::set<std::string> texts;
  for (int status = HUFF_OK; status <= HUFF_ERROR_IO + 1; ++status) {
    texts.insert(huff_status_text(static_cast<huff_status>(status)));
  }
  EXPECT_EQ(texts.size(), HUFF_ERROR_IO + 2);
}

TEST(CApi, StreamsBothWaysAndRefusesEveryCut) {
  huff_stream* stream = nullptr;
  ASSERT_EQ(huff_encoder_create(&stream, 0), HUFF_OK);
  const StreamHandle encoder(stream, huff_stream_free);
  ASSERT_EQ(huff_decoder_create(&stream, HUFF_NO_LIMIT), HUFF_OK);
  const StreamHandle decoder(stream, huff_stream_free);

  const Data original = text(kMiB + 1000);
  Data archive;
  Data restored;
  ASSERT_EQ(run(encoder.get(), original, archive), HUFF_OK);
  EXPECT_TRUE(archive == pack(original));
  ASSERT_EQ(run(decoder.get(), archive, restored), HUFF_OK);
  EXPECT_TRUE(restored == original);

  archive = pack_blocks({text(200), text(200)});
  for (std::size_t size = 0, written = 0; size < archive.size(); ++size) {
    ASSERT_EQ(huff_stream_reset(decoder.get()), HUFF_OK);
    ASSERT_EQ(run(decoder.get(), slice(archive, 0, size), restored), HUFF_ERROR_TRUNCATED);
    ASSERT_EQ(huff_decompress(archive.data(), size, restored.data(), 400, &written),
              HUFF_ERROR_TRUNCATED);
  }
}

TEST(CApi, HuffKernelForcesAKernelOrFails) {
  const std::string before(kernel_name());
  Data buffer(100);
  std::size_t written = 0;
  setenv("HUFF_KERNEL", "portable", 1);
  EXPECT_EQ(kernel_name(), "portable");
  for (const char* unusable : {"mmx", before == "neon" ? "avx2" : "neon"}) {
    setenv("HUFF_KERNEL", unusable, 1);
    EXPECT_EQ(huff_compress("a", 1, buffer.data(), 100, &written, 0), HUFF_ERROR_KERNEL);
  }
  setenv("HUFF_KERNEL", before.c_str(), 1);
}

}  // namespace
}  // namespace huff::test
