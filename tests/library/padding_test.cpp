#include <gtest/gtest.h>

#include "support/coding.hpp"

namespace huff::test {
namespace {

struct Unpadded {
  Data data;
  std::uint64_t padding = 0;
  bool operator==(const Unpadded&) const = default;
};

using Mode = Unpadded (*)(const Data& archive, const Options& options);

Unpadded by_stream(const Data& archive, const Options& options) {
  Decoder decoder(options);
  return {pump(decoder, archive, 7), decoder.padding()};
}

Unpadded by_transfer(const Data& archive, const Options& options) {
  Decoder decoder(options);
  return {transfer_all(decoder, archive), decoder.padding()};
}

template <unsigned Threads>
Unpadded by_one_call(const Data& archive, const Options& options) {
  Decoder decoder(Options(options).set(Option::threads, Threads));
  Data data(kMiB + 1);
  data.resize(decoder.decompress(view(archive), writable(data)));
  return {data, decoder.padding()};
}

Unpadded by_reader(const Data& archive, const Options& options) {
  Reader reader(source_of(archive), options);
  Data data(reader.original_size());
  EXPECT_EQ(reader.read(0, writable(data)), data.size());
  return {data, reader.padding()};
}

Unpadded by_recovery(const Data& archive, const Options& options) {
  Decoder decoder(options);
  Data data;
  const Recovery report = decoder.recover(source_of(archive), sink_to(data));
  if (!report.fault.empty()) throw Error(Status::damaged, report.fault);
  return {data, decoder.padding()};
}

class Padding : public testing::TestWithParam<std::size_t> {
 protected:
  static constexpr std::array<Mode, 6> kModes{by_stream,      by_transfer, by_one_call<1>,
                                              by_one_call<2>, by_reader,   by_recovery};
  const Mode read_ = kModes.at(GetParam());
  const Options lenient_ = Options().set(Option::zero_padding, 1);
  const Data archive_ = join({pack(text(100)), pack({})});
};
INSTANTIATE_TEST_SUITE_P(EveryMode, Padding, testing::Range<std::size_t>(0, 6));

TEST_P(Padding, IsCountedIfItIsAccepted) {
  for (const std::size_t size : {0U, 1U, 5U, 6U, 7U, 21U, 28U, 1542U, 4096U, 10240U}) {
    const Data padded = join({archive_, Data(size, 0)});
    EXPECT_EQ(read_(padded, lenient_), (Unpadded{text(100), size}));
    EXPECT_EQ(failure_of([&] { return read_(padded, Options()); }),
              size == 0 ? std::nullopt : std::optional(Status::damaged));
  }
}

TEST_P(Padding, IsToldFromAnArchivesOwnLastZeros) {
  Data original;
  while (pack(original).back() != 0) original.push_back(1);
  for (const std::size_t size : {0U, 3U}) {
    EXPECT_EQ(read_(join({pack(original), Data(size, 0)}), lenient_), (Unpadded{original, size}));
  }
}

TEST_P(Padding, MustBeAllZerosAfterAWholeArchive) {
  const auto failure = [&](const std::vector<Data>& parts) {
    return failure_of([&] { return read_(join(parts), lenient_); });
  };
  for (const std::size_t size : {1U, 6U, 5000U}) {
    EXPECT_EQ(failure({archive_, Data(size, 0), {1}}), Status::damaged);
    EXPECT_EQ(failure({archive_, {1}, Data(size, 0)}), Status::damaged);
    EXPECT_EQ(failure({archive_, Data(size, 0), archive_}), Status::damaged);
    EXPECT_EQ(failure({Data(size, 0)}), Status::foreign);
  }
  EXPECT_EQ(failure({slice(archive_, 0, 50), Data(5000, 0)}), Status::damaged);
}

}  // namespace
}  // namespace huff::test
