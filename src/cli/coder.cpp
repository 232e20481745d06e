#include "cli/coder.hpp"

#include "cli/progress.hpp"
#include "cli/report.hpp"
#include "cli/verifier.hpp"

namespace huff::cli {
namespace {

using ConstBytes = std::span<const std::byte>;

constexpr std::size_t kPieceSize = std::size_t{1} << 20;
constexpr int kIdleMilliseconds = 20;

std::string loss_text(const Recovery::Loss& loss) {
  const std::string offset = std::to_string(loss.offset);
  if (!loss.size) {
    return "an archive's end is missing: any bytes from offset " + offset + " to that end are lost";
  }
  return "lost " + std::to_string(*loss.size) + " bytes at offset " + offset + " (up to " +
         std::to_string(loss.offset + *loss.size) + "), filled with zeros";
}

}  // namespace

bool Coder::shows_progress(const Output* output) const {
  return options_.verbosity != Verbosity::quiet && terminal_can_show_progress() &&
         (output == nullptr || !output->file().is_terminal());
}

/// Reads straight into the stream's buffers, and writes straight from them.
Transfer Coder::pump(Stream& stream, const Input& input, const Output* output, const Sink& on_read,
                     const Sink& on_written) const {
  Transfer transfer;
  const auto drain = [&] {
    for (ConstBytes piece = stream.take(); !piece.empty(); piece = stream.take()) {
      if (output != nullptr) output->file().write(piece);
      if (on_written) on_written(piece);
      transfer.written += piece.size();
    }
  };
  Progress progress(shows_progress(output), input.name(),
                    static_cast<std::uint64_t>(input.file().status().st_size));
  // What threads have decoded must not wait for a slow pipe. An encoder is not flushed, since its
  // output would then depend on timing.
  const bool flushes_when_idle = options_.reads_archives() && !input.is_regular();
  stream.reset();
  for (;; drain()) {
    if (flushes_when_idle && !input.file().is_readable_within(kIdleMilliseconds)) {
      stream.flush();
      drain();
    }
    const std::span<std::byte> space = stream.prepare();
    if (space.empty()) continue;
    const std::size_t count = input.file().read_some(space);
    if (count == 0) break;
    if (on_read) on_read(space.first(count));
    stream.commit(count);
    transfer.read += count;
    progress.advance(count);
  }
  stream.finish();
  drain();
  return transfer;
}

ByteCounts Coder::count_whole_file(Input& input, const Output& output) const {
  const Source source = input.seekable();
  Progress progress(shows_progress(&output), "counting " + input.name(), source.size);
  std::vector<std::byte> buffer(std::min<std::uint64_t>(kPieceSize, source.size));
  ByteCounts counts{};
  for (std::uint64_t position = 0; position < source.size; position += buffer.size()) {
    buffer.resize(std::min<std::uint64_t>(buffer.size(), source.size - position));
    source.read_at(position, buffer);
    count_bytes(buffer, counts);
    progress.advance(buffer.size());
  }
  return counts;
}

Transfer Coder::compress(Input& input, const Output& output) {
  if (options_.whole_file || !encoder_) {
    EncodeOptions encode = options_.encode;
    if (options_.whole_file) encode.whole_input = count_whole_file(input, output);
    encoder_.emplace(encode);
  }
  std::optional<Verifier> verifier;
  if (options_.verify) verifier.emplace(output);
  const FileError changed(input.name(), "the file changed between the two passes of --whole-file");
  try {
    const Transfer transfer = pump(
        *encoder_, input, &output,
        [&](ConstBytes bytes) {
          // Checked before the end is written, so that piped output fails its test too.
          if (options_.whole_file && input.has_changed()) throw FileError(changed);
          if (verifier) verifier->on_source(bytes);
        },
        [&](ConstBytes bytes) {
          if (verifier) verifier->on_written(bytes);
        });
    if (verifier) verifier->finish();
    return transfer;
  } catch (const Error& error) {
    if (options_.whole_file && error.status() == Status::misuse) throw FileError(changed);
    throw;
  }
}

Transfer Coder::decompress(Input& input, const Output* output) {
  if (!decoder_) decoder_.emplace(options_.decode);
  return pump(*decoder_, input, output, {}, {});
}

Transfer Coder::extract_range(Input& input, const Output& output, ByteRange range) const {
  Transfer transfer;
  const Source source = input.seekable();
  Reader reader({source.size, [&](std::uint64_t position, std::span<std::byte> buffer) {
                   source.read_at(position, buffer);
                   transfer.read += buffer.size();
                 }});
  const std::string end = "the data ends at " + std::to_string(reader.original_size());
  if (range.offset > reader.original_size()) {
    throw FileError(input.name(), "the range starts too late: " + end);
  }
  const std::uint64_t size =
      std::min(range.length.value_or(UINT64_MAX), reader.original_size() - range.offset);
  if (size > options_.decode.max_output) {
    throw FileError(input.name(), "the range is too large: it exceeds the limit of --max-output");
  }
  if (size < range.length.value_or(0) && options_.verbosity != Verbosity::quiet) {
    report(input.name() + ": the range is cut short: " + end);
  }

  Progress progress(shows_progress(&output), input.name(), size);
  std::vector<std::byte> buffer(std::min<std::uint64_t>(kPieceSize, size));
  for (; transfer.written < size; transfer.written += buffer.size()) {
    buffer.resize(std::min<std::uint64_t>(buffer.size(), size - transfer.written));
    buffer.resize(reader.read(range.offset + transfer.written, buffer));
    output.file().write(buffer);
    progress.advance(buffer.size());
  }
  return transfer;
}

Transfer Coder::recover(Input& input, const Output& output) const {
  const Source source = input.seekable();
  Transfer transfer{.read = source.size};
  const Recovery recovery = [&] {
    Progress progress(shows_progress(&output), input.name(), 0);
    const auto write = [&](ConstBytes bytes) {
      output.file().write(bytes);
      transfer.written += bytes.size();
      progress.advance(bytes.size());
    };
    return huff::recover(source, write, options_.decode.max_output);
  }();
  transfer.is_intact = recovery.fault.empty();
  if (transfer.is_intact) return transfer;
  report(input.name() + ": " + recovery.fault);
  for (const Recovery::Loss& loss : recovery.losses) report(input.name() + ": " + loss_text(loss));
  if (recovery.losses.empty()) report(input.name() + ": all of the data was recovered");
  return transfer;
}

}  // namespace huff::cli
