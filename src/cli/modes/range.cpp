#include "cli/modes/range.hpp"

#include "cli/modes/coder.hpp"

namespace huff::cli {

void extract_range(Transfer& transfer, ByteRange range) {
  const std::string& name = transfer.input.name();
  const Source source = transfer.input.seekable();
  const auto read_and_count = [&](std::uint64_t position, std::span<std::byte> buffer) {
    source.read_at(position, buffer);
    transfer.read += buffer.size();
  };
  Reader reader({source.size, read_and_count}, Options().set(Option::zero_padding, 1));
  transfer.padding = reader.padding();

  const std::string end = "the data ends at " + std::to_string(reader.original_size());
  if (range.offset > reader.original_size()) {
    throw FileError(name, "the range starts too late: " + end);
  }
  const std::uint64_t size =
      std::min(range.length.value_or(UINT64_MAX), reader.original_size() - range.offset);
  if (size > transfer.settings.max_output) {
    throw FileError(name, "the range is too large: it exceeds the limit of --max-output");
  }
  if (size < range.length.value_or(0)) {
    transfer.messages.warn(name, "the range is cut short: " + end);
  }

  Progress progress = transfer.progress(size);
  std::vector<std::byte> buffer(std::min<std::uint64_t>(kBlockSize, size));
  while (transfer.written < size) {
    buffer.resize(std::min<std::uint64_t>(buffer.size(), size - transfer.written));
    buffer.resize(reader.read(range.offset + transfer.written, buffer));
    transfer.write(buffer);
    progress.reach(transfer.written);
  }
  progress.finish();
}

}  // namespace huff::cli
