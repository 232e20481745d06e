#include "one_call.hpp"

#include <cstring>

#include "new_bytes.hpp"

namespace huff::python {
namespace {

// The library reads its input more than once, and needs the same bytes each time. Any buffer but a
// bytes object can change meanwhile: through a thread that Python has never seen, a signal handler
// or another process. So such a buffer is read once, into memory that only this call knows.

/// Up to this size one copy of everything is cheapest. Beyond it, blocks are copied one by one.
constexpr std::size_t kMaxWholeCopy = 1 << 20;

/// A call's input. The library's threads use it, so it must be on the heap: see gil.hpp.
class CallInput {
 public:
  explicit CallInput(nb::handle data)
      : buffer_(data, Buffer::Access::read),
        is_immutable_(PyBytes_CheckExact(data.ptr()) != 0),
        read_at_([this](std::uint64_t position, std::span<std::byte> to) {
          return buffer_.gather(position, to);
        }) {}

  [[nodiscard]] const Buffer& buffer() const { return buffer_; }
  [[nodiscard]] const ReadAt& read_at() const { return read_at_; }

  /// All of it, where it cannot change. Empty if that would take a large copy.
  std::optional<std::span<const std::byte>> steady() {
    if (is_immutable_) return buffer_.bytes();
    const std::size_t size = buffer_.size();
    if (size > kMaxWholeCopy) return std::nullopt;
    copy_ = std::make_unique_for_overwrite<Memory>(size);
    return std::span(copy_.get(), buffer_.gather(0, {copy_.get(), size}));
  }

 private:
  using Memory = std::byte[];  // NOLINT(modernize-avoid-c-arrays): a vector would be cleared

  Buffer buffer_;
  bool is_immutable_;
  ReadAt read_at_;
  std::unique_ptr<Memory> copy_;
};

Options interruptible(Options options, WithoutGil& released) {
  options.set_interrupt_check([&released] { released.check_signals(); });
  return options;
}

std::size_t encode(CallInput& input, const Options& options, std::span<std::byte> output) {
  WithoutGil released;
  Encoder encoder(interruptible(options, released));
  if (const auto bytes = input.steady()) return encoder.compress(*bytes, output);

  std::size_t size = 0;
  encoder.transfer(input.read_at(), [&](std::span<const std::byte> piece) {
    if (piece.size() > output.size() - size) throw Error(Status::too_large, "no room for output");
    // GCC 12's std::ranges::copy would go a byte at a time.
    std::memcpy(&output[size], piece.data(), piece.size());
    size += piece.size();
  });
  return size;
}

/// An archive whose structure has been checked.
class CheckedArchive {
 public:
  CheckedArchive(CallInput& input, std::uint64_t threads)
      : options_(Options().set(Option::threads, threads).set_interrupt_check([this] {
          released_->check_signals();
        })) {
    if (const auto bytes = input.steady()) {
      bytes_ = *bytes;
    } else {
      // A Reader copies each block once, and still decodes straight into the output.
      reader_ = std::make_unique<Reader>(Source{input.buffer().size(), input.read_at()}, options_);
    }
  }
  CheckedArchive(const CheckedArchive&) = delete;
  CheckedArchive& operator=(const CheckedArchive&) = delete;
  ~CheckedArchive() = default;

  /// Of the original data.
  [[nodiscard]] std::uint64_t size_within(std::uint64_t limit) const {
    const std::uint64_t size = reader_ ? reader_->original_size() : original_size(bytes_);
    if (size <= limit) return size;
    throw Error(Status::too_large, "output is too large: the archive holds " +
                                       std::to_string(size) + " bytes, and the limit is " +
                                       std::to_string(limit));
  }

  std::size_t decode(std::span<std::byte> output) {
    WithoutGil released;
    released_ = &released;
    const std::size_t size =
        reader_ ? reader_->read(0, output) : Decoder(options_).decompress(bytes_, output);
    released_ = nullptr;
    return size;
  }

 private:
  Options options_;
  WithoutGil* released_ = nullptr;
  std::span<const std::byte> bytes_;
  std::unique_ptr<Reader> reader_;
};

}  // namespace

Options encoder_options(std::uint64_t level, std::uint64_t threads, hints::Hints hints) {
  return Options()
      .set(Option::threads, threads)
      .set(Option::level, level)
      .set(Option::record_size, hints.record_size)
      .set(Option::row_size, hints.row_size);
}

nb::bytes compress(nb::handle data, std::uint64_t level, std::uint64_t threads,
                   std::optional<std::uint64_t> record_size,
                   std::optional<std::uint64_t> row_size) {
  const auto input = std::make_unique<CallInput>(data);
  // The shape's rows go with the shape's records.
  hints::Hints hints =
      record_size ? hints::Hints{.record_size = *record_size} : input->buffer().hints(level);
  if (row_size) hints.row_size = *row_size;

  NewBytes archive(compress_bound(input->buffer().size()));
  return archive.finish(encode(*input, encoder_options(level, threads, hints), archive.bytes()));
}

nb::bytes decompress(nb::handle data, std::uint64_t max_output, std::uint64_t threads) {
  const auto input = std::make_unique<CallInput>(data);
  CheckedArchive archive(*input, threads);
  NewBytes original(archive.size_within(max_output));
  return original.finish(archive.decode(original.bytes()));
}

std::size_t decompress_into(nb::handle data, nb::handle out, std::uint64_t max_output,
                            std::uint64_t threads) {
  const auto input = std::make_unique<CallInput>(data);
  const Buffer output(out, Buffer::Access::write);
  if (input->buffer().overlaps(output)) throw Error(Status::misuse, "out overlaps the archive");
  const std::uint64_t limit = std::min<std::uint64_t>(max_output, output.size());
  if (output.is_contiguous()) {
    CheckedArchive archive(*input, threads);
    return archive.decode(output.bytes().first(archive.size_within(limit)));
  }

  WithoutGil released;
  Decoder decoder(interruptible(
      Options().set(Option::threads, threads).set(Option::max_output, limit), released));
  std::size_t size = 0;
  decoder.transfer(input->read_at(),
                   [&](std::span<const std::byte> piece) { size += output.scatter(size, piece); });
  return size;
}

}  // namespace huff::python
