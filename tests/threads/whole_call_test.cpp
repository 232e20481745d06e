// The calls in which workers use the caller's buffers and functions. CI runs them under TSan too.
#include <gtest/gtest.h>

#include <thread>

#include "support/coding.hpp"
#include "support/guarded.hpp"

namespace huff::test {
namespace {

struct Stop {};

class WholeCall : public testing::TestWithParam<unsigned> {
 protected:
  static const Data& original() {
    static const Data data =
        join({text(kMiB + 5), weights(kMiB, 4), noise(kMiB), Data(4 * kMiB, 1)});
    return data;
  }
  static const Data& archive() {
    static const Data data = pack(original());
    return data;
  }

  Options options_ = Options().set(Option::threads, GetParam());
  Encoder encoder_{options_};
  Decoder decoder_{options_};
};
INSTANTIATE_TEST_SUITE_P(Threads, WholeCall, testing::Values(1, 3),
                         testing::PrintToStringParamName());

TEST_P(WholeCall, ATransferGivesTheSameBytes) {
  for (const std::size_t size :
       {original().size(), 3 * kMiB, kMiB, std::size_t{9}, std::size_t{0}}) {
    const Data data = slice(original(), 0, size);
    const Data packed = transfer_all(encoder_, data);
    ASSERT_TRUE(packed == pack(data)) << size;
    ASSERT_TRUE(transfer_all(decoder_, packed) == data) << size;
  }
  const std::vector<Data> parts(700, text(50));
  EXPECT_EQ(transfer_all(decoder_, join({pack({}), pack_blocks(parts)})), join(parts));
}

TEST_P(WholeCall, ATransferEndsAtItsFirstShortRead) {
  // The file ended inside its fourth block when that was read, and has grown for all other reads.
  for (const std::size_t count : {0U, 77U}) {
    const ReadAt growing = [&](std::uint64_t position, std::span<std::byte> buffer) {
      return read_at_of(original())(position, position == 3 * kMiB ? buffer.first(count) : buffer);
    };
    Data packed;
    EXPECT_EQ(encoder_.transfer(growing, sink_to(packed)), 3 * kMiB + count);
    EXPECT_TRUE(packed == pack(slice(original(), 0, 3 * kMiB + count)));
  }
}

TEST_P(WholeCall, ATransferRefusesACutAfterTheGoodBlocks) {
  const std::vector<BlockInfo> blocks = blocks_of(archive());
  const std::size_t third = 6 + blocks[0].compressed_size + blocks[1].compressed_size;
  for (const std::size_t size : {third, third + 3, third + 50000}) {
    Data output;
    const Data cut = slice(archive(), 0, size);
    EXPECT_EQ(failure_of([&] { decoder_.transfer(read_at_of(cut), sink_to(output)); }),
              Status::truncated);
    EXPECT_EQ(output.size(), 2 * kMiB);
    output.resize(original().size());
    EXPECT_EQ(failure_of([&] { return decoder_.decompress(view(cut), writable(output)); }),
              Status::truncated);
  }
}

TEST_P(WholeCall, AFailedReadArrivesInOrderAndNoEndIsWritten) {
  const ReadAt failing = [&](std::uint64_t position, std::span<std::byte> buffer) {
    if (position >= 3 * kMiB) throw Stop();
    return read_at_of(original())(position, buffer);
  };
  Data packed;
  EXPECT_THROW(encoder_.transfer(failing, sink_to(packed)), Stop);
  Data restored;
  EXPECT_EQ(failure_of([&] { decoder_.transfer(read_at_of(packed), sink_to(restored)); }),
            Status::truncated);
  EXPECT_EQ(restored.size(), 3 * kMiB);
  EXPECT_THROW(encoder_.transfer(read_at_of(original()), [](auto /*bytes*/) { throw Stop(); }),
               Stop);
  EXPECT_TRUE(transfer_all(encoder_, original()) == archive());
}

TEST_P(WholeCall, NeedsNoMoreRoomThanItWritesAndStaysInsideLess) {
  const auto check = [](const Data& expected, const auto& code) {
    for (const std::size_t capacity : {expected.size(), expected.size() - 1, expected.size() / 2}) {
      const Guarded output(capacity, Guarded::Side::after);
      const auto failure = failure_of([&] { return code(std::as_writable_bytes(output.bytes())); });
      EXPECT_EQ(failure,
                capacity < expected.size() ? std::optional(Status::too_large) : std::nullopt);
      EXPECT_TRUE(failure || std::ranges::equal(output.bytes(), expected));
    }
  };
  check(archive(), [&](auto output) { return encoder_.compress(view(original()), output); });
  check(original(), [&](auto output) { return decoder_.decompress(view(archive()), output); });
}

TEST_P(WholeCall, TheReaderDecodesWholeBlocksAndTheirEdges) {
  Reader reader(source_of(archive()), options_);
  for (const std::size_t offset : {std::size_t{0}, kMiB - 1, kMiB}) {
    Data range(6 * kMiB + 5);
    ASSERT_EQ(reader.read(offset, writable(range)), range.size());
    EXPECT_TRUE(range == slice(original(), offset, range.size()));
  }
  Data damaged = archive();
  damaged[damaged.size() / 2] ^= 1;
  Data all(original().size());
  EXPECT_EQ(failure_of([&] { return Reader(view(damaged), options_).read(0, writable(all)); }),
            Status::damaged);
}

TEST_P(WholeCall, EveryLongCallCanBeInterruptedAndRepeated) {
  int calls_left = 0;
  options_.set_interrupt_check([&, caller = std::this_thread::get_id()] {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    if (--calls_left == 0) throw Stop();
  });
  encoder_.configure(options_);
  decoder_.configure(options_);
  Reader reader(view(archive()), options_);
  Data output(original().size());
  const Sink discard = [](auto /*bytes*/) {};
  const std::vector<std::function<bool()>> calls{
      [&] { return encoder_.compress(view(original()), writable(output)) == archive().size(); },
      [&] { return decoder_.decompress(view(archive()), writable(output)) == output.size(); },
      [&] { return transfer_all(encoder_, original()) == archive(); },
      [&] { return decoder_.recover(source_of(archive()), discard).fault.empty(); },
      [&] { return reader.read(0, writable(output)) == output.size() && output == original(); }};
  for (const auto& call : calls) {
    calls_left = 3;
    EXPECT_THROW(call(), Stop);
    EXPECT_TRUE(call());
  }
}

TEST_P(WholeCall, EveryThreadFollowsAChangeOfOptions) {
  EXPECT_TRUE(transfer_all(encoder_, original()) == archive());
  encoder_.configure(options_.set(Option::level, 1));
  EXPECT_TRUE(transfer_all(encoder_, original()) == pack(original(), {.level = 1}));
  encoder_.configure(Options().set(Option::threads, 2).count_input(view(original())));
  EXPECT_TRUE(transfer_all(encoder_, original()) == pack(original(), whole_input_of(original())));
}

}  // namespace
}  // namespace huff::test
