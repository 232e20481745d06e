#include <huff/huff.hpp>

#include "frame/decoder.hpp"
#include "frame/encoder.hpp"
#include "frame/range_reader.hpp"
#include "frame/recover.hpp"

namespace huff {

using core::as_u8;
using core::select_kernel;

namespace {

std::uint64_t checked_size(std::span<const std::byte> archive, std::uint64_t max_output) {
  core::FrameParser parser(max_output);
  parser.walk(as_u8(archive),
              [](const core::BlockHeader& /*header*/, core::ConstBytes /*body*/) {});
  return parser.original_size();
}

void check_source(const Source& source) {
  if (!source.read_at) core::fail(Status::misuse, "the source has no read_at");
}

}  // namespace

std::string_view kernel_name() { return select_kernel().name; }

std::vector<std::byte> compress(std::span<const std::byte> input, const EncodeOptions& options) {
  std::vector<std::byte> archive(compress_bound(input.size()));
  archive.resize(Encoder(options).compress(input, archive));
  return archive;
}

std::vector<std::byte> decompress(std::span<const std::byte> archive,
                                  const DecodeOptions& options) {
  const std::uint64_t size =
      checked_size(archive, std::min<std::uint64_t>(options.max_output, PTRDIFF_MAX));
  std::vector<std::byte> original(static_cast<std::size_t>(size));
  original.resize(Decoder(options).decompress(archive, original));
  return original;
}

std::size_t compress_bound(std::size_t size) { return core::frame_bound(size); }

std::uint64_t original_size(std::span<const std::byte> archive) {
  return checked_size(archive, HUFF_NO_LIMIT);
}

void count_bytes(std::span<const std::byte> input, ByteCounts& counts) {
  core::add_byte_counts(select_kernel(), as_u8(input), counts);
}

Stream::Stream(std::unique_ptr<core::Stream> stream) : stream_(std::move(stream)) {}
Stream::Stream(Stream&& other) noexcept = default;
Stream& Stream::operator=(Stream&& other) noexcept = default;
Stream::~Stream() = default;

std::size_t Stream::write(std::span<const std::byte> input) { return stream_->write(as_u8(input)); }
std::size_t Stream::read(std::span<std::byte> output) { return stream_->read(as_u8(output)); }
void Stream::flush() { stream_->flush(); }
void Stream::finish() { stream_->finish(); }
void Stream::reset() { stream_->reset(); }
std::span<std::byte> Stream::prepare() { return std::as_writable_bytes(stream_->prepare()); }
void Stream::commit(std::size_t size) { stream_->commit(size); }

std::span<const std::byte> Stream::take(std::size_t max_size) {
  return std::as_bytes(stream_->take(max_size));
}

Encoder::Encoder(const EncodeOptions& options)
    : Stream(std::make_unique<core::FrameEncoder>(select_kernel(), options)) {}

std::size_t Encoder::compress(std::span<const std::byte> input, std::span<std::byte> output) {
  return stream_->code_all(as_u8(input), as_u8(output));
}

Decoder::Decoder(const DecodeOptions& options)
    : Stream(std::make_unique<core::FrameDecoder>(select_kernel(), options)) {}

std::size_t Decoder::decompress(std::span<const std::byte> archive, std::span<std::byte> output) {
  return stream_->code_all(as_u8(archive), as_u8(output));
}

Reader::Reader(Source source) {
  check_source(source);
  reader_ = std::make_unique<core::RangeReader>(select_kernel(), std::move(source));
}

Reader::Reader(std::span<const std::byte> archive)
    : Reader(Source{archive.size(), [archive](std::uint64_t position, std::span<std::byte> buffer) {
                      std::memcpy(buffer.data(), archive.data() + position, buffer.size());
                    }}) {}

Reader::Reader(Reader&& other) noexcept = default;
Reader& Reader::operator=(Reader&& other) noexcept = default;
Reader::~Reader() = default;

std::uint64_t Reader::original_size() const { return reader_->original_size(); }
std::size_t Reader::block_count() const { return reader_->block_count(); }
BlockInfo Reader::block(std::size_t index) { return reader_->describe(index); }

std::size_t Reader::read(std::uint64_t offset, std::span<std::byte> output) {
  return reader_->read(offset, as_u8(output));
}

Recovery recover(const Source& source, const Sink& sink, std::uint64_t max_output) {
  check_source(source);
  if (!sink) core::fail(Status::misuse, "the sink is empty");
  return core::recover(select_kernel(), source, sink, max_output);
}

}  // namespace huff
