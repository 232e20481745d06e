// A program as it could be written for release 1.0.0. `check` builds it against that release's
// headers, kept in v1.0.0/, and runs it on today's library. It also builds it against today's.
#include <boost/iostreams/copy.hpp>
#include <boost/iostreams/device/back_inserter.hpp>
#include <boost/iostreams/filtering_stream.hpp>
#include <huff/iostreams.hpp>

#include <algorithm>
#include <cstring>
#include <iostream>
#include <new>

namespace {

using Bytes = std::vector<std::byte>;

void expect(bool holds, const char* what) {
  if (!holds) throw std::runtime_error(what);
}

/// Holds a value between bytes that are not zero, as its padding is too. A library that took the
/// type for a larger one would read nonsense there, or overwrite them.
template <class T>
class Fenced {
 public:
  template <class Make>
  explicit Fenced(const Make& make) {
    memory_.fill(kFence);
    value_ = new (memory_.data()) T(make());
  }
  Fenced(const Fenced&) = delete;
  Fenced& operator=(const Fenced&) = delete;
  ~Fenced() { value_->~T(); }

  T& get() {
    expect(std::all_of(memory_.begin() + sizeof(T), memory_.end(),
                       [](std::byte byte) { return byte == kFence; }),
           "the library wrote past an object");
    return *value_;
  }

 private:
  static constexpr std::byte kFence{0xa5};
  alignas(T) std::array<std::byte, sizeof(T) + 256> memory_;
  T* value_;
};

huff::Source source_of(const Bytes& archive) {
  return {archive.size(), [&archive](std::uint64_t position, std::span<std::byte> buffer) {
            std::memcpy(buffer.data(), archive.data() + position, buffer.size());
          }};
}

Bytes pump(huff::Stream& stream, std::span<const std::byte> input) {
  Bytes output;
  const auto drain = [&] {
    std::array<std::byte, 100> first;
    output.insert(output.end(), first.begin(), first.begin() + stream.read(first));
    for (auto piece = stream.take(); !piece.empty(); piece = stream.take()) {
      output.insert(output.end(), piece.begin(), piece.end());
    }
  };
  stream.reset();
  stream.prepare()[0] = input[0];
  stream.commit(1);
  stream.flush();
  for (input = input.subspan(1); !input.empty(); drain()) {
    input = input.subspan(stream.write(input));
  }
  stream.finish();
  drain();
  return output;
}

void use_options_and_reader(const Bytes& original) {
  Fenced<huff::EncodeOptions> encode([] {
    return huff::EncodeOptions{.threads = 2, .width = 4, .transform = huff::Transform::delta};
  });
  Fenced<huff::DecodeOptions> decode([&] { return huff::DecodeOptions{2, original.size()}; });
  const Bytes archive = huff::compress(original, encode.get());
  expect(huff::decompress(archive, decode.get()) == original, "a round trip");
  expect(huff::original_size(archive) == original.size(), "the original size");

  Fenced<huff::Reader> reader([&] { return huff::Reader(source_of(archive)); });
  Fenced<huff::BlockInfo> block([&] { return reader.get().block(1); });
  expect(reader.get().block_count() == 3 && block.get().offset == 1 << 20 &&
             block.get().width == 4 && block.get().transform == huff::Transform::delta,
         "a block's description");
  Bytes range(10);
  expect(huff::Reader(archive).read(77, range) == 10 && range[0] == original[77], "a range");

  huff::EncodeOptions whole;
  huff::count_bytes(original, whole.whole_input.emplace());
  expect(huff::Reader(huff::compress(original, whole)).block(0).tables == 1, "one code");
}

void use_streams_and_short_forms(const Bytes& original) {
  huff::Encoder encoder({.level = 1});
  huff::Decoder decoder({.threads = 2});
#ifdef __clang__  // GCC has always found this ambiguous, with the move constructor
  encoder = huff::Encoder({});
#endif
  expect(pump(decoder, pump(encoder, original)) == original, "streams");

  Bytes archive(huff::compress_bound(original.size()));
  Bytes restored(original.size());
  archive.resize(huff::Encoder({0, 2}).compress(original, archive));
  expect(decoder.decompress(archive, restored) == original.size(), "contexts");
  const auto compress = &huff::compress;  // an overload would make this ambiguous
  expect(compress(original, {}) == archive && huff::decompress(archive, {}) == original, "{}");

  namespace io = boost::iostreams;
  std::string text;
  io::filtering_ostream out(huff::compressor({.level = 1}) | huff::decompressor({.threads = 2}) |
                            io::back_inserter(text));
  out << huff::kernel_name();
  out.reset();
  expect(text == huff::kernel_name(), "the filters");
}

void use_errors_and_recovery(const Bytes& original) {
  Bytes archive = huff::compress(original);
  archive[100] ^= std::byte{1};
  try {
    expect(huff::decompress(archive).empty(), "damage is noticed");
  } catch (const huff::Error& error) {
    expect(
        error.status() == huff::Status::damaged && std::strstr(error.what(), "damaged") != nullptr,
        "an error's status and text");
  }
  const auto recover = &huff::recover;
  Fenced<huff::Recovery> recovery([&] {
    return recover(
        source_of(archive), [](auto /*bytes*/) {}, HUFF_NO_LIMIT);
  });
  expect(recovery.get().losses.size() == 1 && recovery.get().losses[0].size == 1 << 20 &&
             !recovery.get().fault.empty(),
         "a recovery's report");
}

}  // namespace

int main() try {
  Bytes original(2500000);
  for (std::size_t i = 0; i < original.size(); ++i) original[i] = std::byte(i * i % 1009 % 23);
  use_options_and_reader(original);
  use_streams_and_short_forms(original);
  use_errors_and_recovery(original);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "from_v1: " << error.what() << '\n';
  return 1;
}
