#include "one_call.hpp"

namespace huff::python {
namespace {

ReadAt reader_of(const Buffer& input) {
  return
      [&](std::uint64_t position, std::span<std::byte> to) { return input.gather(position, to); };
}

/// A buffer's bytes in one piece, in memory of its own.
class Copy {
 public:
  explicit Copy(const Buffer& input)
      : memory_(std::make_unique_for_overwrite<Memory>(input.size())),
        size_(input.gather(0, {memory_.get(), input.size()})) {}

  [[nodiscard]] std::span<const std::byte> bytes() const { return {memory_.get(), size_}; }

 private:
  using Memory = std::byte[];  // NOLINT(modernize-avoid-c-arrays): a vector would be cleared

  std::unique_ptr<Memory> memory_;
  std::size_t size_;
};

/// Copies a block of the input at a time.
std::size_t compress_gathered(Encoder& encoder, const Buffer& input, std::span<std::byte> output) {
  constexpr std::size_t kBlockSize = 1 << 20;
  // This spares the copy of the output.
  if (input.size() <= kBlockSize) return encoder.compress(Copy(input).bytes(), output);

  std::size_t size = 0;
  encoder.transfer(reader_of(input), [&](std::span<const std::byte> piece) {
    if (piece.size() > output.size() - size) throw Error(Status::too_large, "no room for output");
    std::ranges::copy(piece, output.subspan(size).begin());
    size += piece.size();
  });
  return size;
}

}  // namespace

Options interruptible_options(std::uint64_t threads) {
  return Options().set(Option::threads, threads).set_interrupt_check(WithoutGil::check_signals);
}

Options encoder_options(std::uint64_t level, std::uint64_t threads, hints::Hints hints) {
  return interruptible_options(threads)
      .set(Option::level, level)
      .set(Option::record_size, hints.record_size)
      .set(Option::row_size, hints.row_size);
}

nb::bytes compress(nb::handle data, std::uint64_t level, std::uint64_t threads,
                   std::optional<std::uint64_t> record_size,
                   std::optional<std::uint64_t> row_size) {
  const Buffer input(data, Buffer::Access::read);
  // The shape's rows go with the shape's records.
  hints::Hints hints = record_size ? hints::Hints{.record_size = *record_size} : input.hints(level);
  if (row_size) hints.row_size = *row_size;
  const Options options = encoder_options(level, threads, hints);

  // The encoder reads a block twice, and would overrun its buffers if the bytes changed in between.
  const bool could_change = !nb::isinstance<nb::bytes>(data) && has_other_threads();
  const bool in_place = input.is_contiguous() && !could_change;

  NewBytes archive(compress_bound(input.size()));
  return archive.finish([&] {
    const WithoutGil released;
    Encoder encoder(options);
    return in_place ? encoder.compress(input.bytes(), archive.bytes())
                    : compress_gathered(encoder, input, archive.bytes());
  }());
}

nb::bytes decompress(nb::handle data, std::uint64_t max_output, std::uint64_t threads) {
  const Buffer input(data, Buffer::Access::read);
  std::optional<Copy> copy;
  const std::span<const std::byte> archive =
      input.is_contiguous() ? input.bytes() : copy.emplace(input).bytes();
  const std::uint64_t size = original_size(archive);
  if (size > max_output) {
    throw Error(Status::too_large, "output is too large: the archive holds " +
                                       std::to_string(size) + " bytes, and the limit is " +
                                       std::to_string(max_output));
  }
  NewBytes original(size);
  return original.finish([&] {
    const WithoutGil released;
    return Decoder(interruptible_options(threads)).decompress(archive, original.bytes());
  }());
}

std::size_t decompress_into(nb::handle data, nb::handle out, std::uint64_t max_output,
                            std::uint64_t threads) {
  const Buffer input(data, Buffer::Access::read);
  const Buffer output(out, Buffer::Access::write);
  if (input.overlaps(output)) throw Error(Status::misuse, "out overlaps the archive");

  const WithoutGil released;
  Decoder decoder(interruptible_options(threads).set(
      Option::max_output, std::min<std::uint64_t>(max_output, output.size())));
  if (input.is_contiguous() && output.is_contiguous()) {
    return decoder.decompress(input.bytes(), output.bytes());
  }
  std::size_t size = 0;
  decoder.transfer(reader_of(input),
                   [&](std::span<const std::byte> piece) { size += output.scatter(size, piece); });
  return size;
}

}  // namespace huff::python
