// These run with one thread and with several; CI runs them under TSan as well.
#include <gtest/gtest.h>

#include "support/coding.hpp"

namespace huff::test {
namespace {

class Streaming : public testing::TestWithParam<unsigned> {
 protected:
  Encoder encoder_{{.threads = GetParam()}};
  Decoder decoder_{{.threads = GetParam()}};
};
INSTANTIATE_TEST_SUITE_P(Threads, Streaming, testing::Values(0, 1, 2, 5),
                         testing::PrintToStringParamName());

TEST_P(Streaming, GivesTheSameBytesForAnyPieces) {
  const Data large = join({text(kMiB + 5), weights(kMiB, 4), noise(kMiB), Data(9 * kMiB, 1)});
  const Data archive = pack(large);
  for (const std::size_t piece : {std::size_t{4099}, 3 * kMiB}) {
    ASSERT_TRUE(pump(encoder_, large, piece) == archive);
    ASSERT_TRUE(pump(decoder_, archive, piece) == large);
  }
  EXPECT_TRUE(pack(large, {.threads = GetParam()}) == archive);
  EXPECT_TRUE(unpack(archive, {.threads = GetParam()}) == large);
  for (const Data& small : {Data(), text(3000)}) {
    EXPECT_EQ(pump(encoder_, small, 1), pack(small));
    EXPECT_EQ(pump(decoder_, pack(small), 1), small);
  }
}

TEST_P(Streaming, EverythingBeforeAFlushCanBeDecoded) {
  Data sent;
  Data received;
  for (std::size_t round = 0; round < 40; ++round) {
    const Data message = text(round * round, round);
    Data wire;
    feed(encoder_, message, wire);
    encoder_.flush();
    encoder_.flush();
    drain(encoder_, wire);
    feed(decoder_, wire, received);
    decoder_.flush();
    drain(decoder_, received);
    append(sent, view(message));
    ASSERT_EQ(received, sent);
  }
}

TEST_P(Streaming, WaitGivesEveryWholeBlockAndChangesNoByte) {
  const Data original = text(2 * kMiB + 10);
  Data archive;
  Data received;
  for (const Data& part : {slice(original, 0, kMiB + 5), slice(original, kMiB + 5)}) {
    Data wire;
    feed(encoder_, part, wire);
    encoder_.wait();
    drain(encoder_, wire);
    append(archive, view(wire));
    const std::size_t before = received.size();
    feed(decoder_, wire, received);
    decoder_.wait();
    drain(decoder_, received);
    EXPECT_EQ(received.size(), before + kMiB);
  }
  encoder_.finish();
  drain(encoder_, archive);
  EXPECT_TRUE(archive == pack(original));
}

TEST_P(Streaming, KeepsSmallAndLargeBlocksInOrder) {
  Random random(GetParam());
  std::vector<Data> parts(60);
  for (Data& part : parts) part = text(random.below(2) == 0 ? 50 : 50000, random.below(1000));
  const Data original = join(parts);
  const Data archive = pack_blocks(parts);
  EXPECT_TRUE(pack_blocks(parts, {.threads = GetParam()}) == archive);
  EXPECT_TRUE(pump(decoder_, archive, kMiB) == original);
  EXPECT_TRUE(transfer_all(decoder_, archive) == original);
  EXPECT_TRUE(unpack(archive, {.threads = GetParam()}) == original);
}

TEST_P(Streaming, ReadsConcatenatedArchivesAndLongIndexes) {
  const std::vector<Data> parts(600, text(10));
  const Data archive = join({pack({}), pack_blocks(parts), pack({}), pack(noise(50))});
  EXPECT_EQ(pump(decoder_, archive, 100), join({join(parts), noise(50)}));
}

TEST_P(Streaming, GivesTheGoodBlocksBeforeAFaultAndNothingAfter) {
  const std::vector<Data> parts{text(40000, 1), text(40000, 2), text(40000, 3), text(40000, 4)};
  const Data archive = pack_blocks(parts);
  const std::size_t third =
      6 + blocks_of(archive)[0].compressed_size + blocks_of(archive)[1].compressed_size;
  for (const std::size_t at : {third + 3, third + 300}) {  // in a header, and in a body
    Data damaged = archive;
    damaged[at] ^= 1;
    Data output;
    decoder_.reset();
    EXPECT_EQ(failure_of([&] {
                feed(decoder_, damaged, output);
                decoder_.finish();
                drain(decoder_, output);
              }),
              Status::damaged);
    EXPECT_EQ(output, join({parts[0], parts[1]}));
    EXPECT_EQ(failure_of([&] { return decoder_.take(); }), Status::damaged);
  }
  EXPECT_EQ(pump(decoder_, archive, 100), join(parts));
}

TEST_P(Streaming, RefusesEveryCut) {
  const Data archive = pack_blocks({text(100), noise(30), text(100)});
  for (std::size_t size = 0; size < archive.size(); ++size) {
    ASSERT_EQ(failure_of([&] { return pump(decoder_, slice(archive, 0, size), 64); }),
              Status::truncated)
        << size;
  }
}

TEST_P(Streaming, StopsAtTheOutputLimit) {
  const Data archive = join({pack(Data(kMiB, 0)), pack(Data(10, 0))});
  for (const std::uint64_t limit : {kMiB + 9, kMiB + 10}) {
    const DecodeOptions options{.threads = GetParam(), .max_output = limit};
    const auto expected = limit == kMiB + 10 ? std::nullopt : std::optional(Status::too_large);
    Decoder decoder(options);
    EXPECT_EQ(failure_of([&] { return pump(decoder, archive, 4096); }), expected);
    EXPECT_EQ(failure_of([&] { return unpack(archive, options); }), expected);
  }
}

TEST_P(Streaming, CanBeResetMovedAndDestroyedWithBlocksInFlight) {
  const Data input = text(3 * kMiB);
  EXPECT_GE(encoder_.write(view(input)), kMiB);
  encoder_.reset();
  EXPECT_GE(encoder_.write(view(input)), kMiB);
  Encoder moved = std::move(encoder_);
  EXPECT_EQ(pump(moved, text(100), 7), pack(text(100)));
  moved.reset();
  EXPECT_GE(moved.write(view(input)), kMiB);
}

TEST_P(Streaming, TakesOnlyABoundedAmountWhileNothingIsRead) {
  const Data input(kMiB, 1);
  std::size_t taken = 0;
  for (int round = 0; round < 100; ++round) taken += encoder_.write(view(input));
  EXPECT_GE(taken, kMiB);
  EXPECT_LE(taken, (2 * usable_threads(GetParam()) + 2) * kMiB);
}

TEST_P(Streaming, TheWholeInputModeRefusesOtherInputAndWritesNoEnd) {
  const Data counted = text(5000);
  EncodeOptions options = whole_input_of(counted);
  options.threads = GetParam();
  Encoder encoder(options);
  EXPECT_EQ(unpack(pump(encoder, counted, 100)), counted);
  for (const Data& other : {slice(counted, 1), join({counted, {counted[0]}}), noise(5000)}) {
    Data output;
    encoder.reset();
    EXPECT_EQ(failure_of([&] {
                feed(encoder, other, output);
                encoder.finish();
                drain(encoder, output);
              }),
              Status::misuse);
    EXPECT_EQ(failure_of([&] { return unpack(output); }), Status::truncated);
    EXPECT_EQ(failure_of([&] { return transfer_all(encoder, other); }), Status::misuse);
    EXPECT_EQ(failure_of([&] { return pack(other, options); }), Status::misuse);
  }
}

TEST(Misuse, IsReportedAsSuch) {
  Encoder encoder;
  EXPECT_EQ(failure_of([&] { encoder.commit(1); }), Status::misuse);
  EXPECT_EQ(failure_of([&] { encoder.commit(encoder.prepare().size() + 1); }), Status::misuse);
  encoder.finish();
  EXPECT_EQ(failure_of([&] { return encoder.write(view(text(1))); }), Status::misuse);
  for (const EncodeOptions& options : {EncodeOptions{.level = 10},
                                       {.width = 3},
                                       {.transform = static_cast<Transform>(9)},
                                       {.width = 2, .whole_input = ByteCounts{}}}) {
    EXPECT_EQ(failure_of([&] { return Encoder(options); }), Status::misuse);
  }
  EXPECT_EQ(failure_of([] { return Reader(Source{}); }), Status::misuse);
}

}  // namespace
}  // namespace huff::test
