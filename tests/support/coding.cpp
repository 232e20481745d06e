#include "support/coding.hpp"

#include <algorithm>

namespace huff::test {

Data pack(const Data& original, const EncodeOptions& options) {
  Data archive;
  append(archive, compress(view(original), options));
  return archive;
}

Data unpack(const Data& archive, const DecodeOptions& options) {
  Data original;
  append(original, decompress(view(archive), options));
  return original;
}

Data pack_blocks(const std::vector<Data>& parts, const EncodeOptions& options) {
  Encoder encoder(options);
  Data archive;
  for (const Data& part : parts) {
    feed(encoder, part, archive);
    encoder.flush();
  }
  encoder.finish();
  drain(encoder, archive);
  return archive;
}

std::vector<BlockInfo> blocks_of(const Data& archive) {
  Reader reader(view(archive));
  std::vector<BlockInfo> blocks;
  for (std::size_t i = 0; i < reader.block_count(); ++i) blocks.push_back(reader.block(i));
  return blocks;
}

EncodeOptions whole_input_of(const Data& original) {
  EncodeOptions options;
  count_bytes(view(original), options.whole_input.emplace());
  return options;
}

void drain(Stream& stream, Data& output, std::size_t piece) {
  std::vector<std::byte> buffer(piece);
  while (const std::size_t count = stream.read(buffer)) {
    append(output, std::span(buffer).first(count));
  }
}

void feed(Stream& stream, const Data& input, Data& output, std::size_t piece) {
  for (auto rest = view(input); !rest.empty(); drain(stream, output, piece)) {
    rest = rest.subspan(stream.write(rest.first(std::min(piece, rest.size()))));
  }
}

Data pump(Stream& stream, const Data& input, std::size_t piece) {
  Data output;
  stream.reset();
  feed(stream, input, output, piece);
  stream.finish();
  drain(stream, output, piece);
  return output;
}

Source source_of(const Data& archive) {
  return {archive.size(), [&archive](std::uint64_t position, std::span<std::byte> buffer) {
            if (position > archive.size() || buffer.size() > archive.size() - position) {
              throw std::logic_error("a read past the source's end");
            }
            std::ranges::copy(view(archive).subspan(position, buffer.size()), buffer.begin());
          }};
}

ReadAt read_at_of(const Data& data) {
  return [&data](std::uint64_t position, std::span<std::byte> buffer) {
    const auto rest = view(data).subspan(std::min<std::uint64_t>(position, data.size()));
    const std::size_t count = std::min(rest.size(), buffer.size());
    std::ranges::copy(rest.first(count), buffer.begin());
    return count;
  };
}

Sink sink_to(Data& output) {
  return [&output](std::span<const std::byte> bytes) { append(output, bytes); };
}

Data transfer_all(Stream& stream, const Data& input) {
  Data output;
  if (stream.transfer(read_at_of(input), sink_to(output)) != input.size()) {
    throw std::logic_error("transfer() miscounted its input");
  }
  return output;
}

Recovered recover_all(const Data& archive, std::uint64_t max_output) {
  Recovered result;
  result.report = recover(source_of(archive), sink_to(result.data), max_output);
  return result;
}

}  // namespace huff::test
