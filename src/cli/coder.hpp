#pragma once

#include <huff/huff.hpp>

#include "cli/output.hpp"

namespace huff::cli {

struct Transfer {
  std::uint64_t read = 0;
  std::uint64_t written = 0;
  /// False if recovery met damage. The output is kept, but the run has failed.
  bool is_intact = true;
};

/// Moves one input's data through the library. Its threads and memory serve file after file.
class Coder {
 public:
  explicit Coder(const Options& options) : options_(options) {}

  Transfer compress(Input& input, const Output& output);
  /// A null `output` tests the archive.
  Transfer decompress(Input& input, const Output* output);
  Transfer extract_range(Input& input, const Output& output, ByteRange range) const;
  Transfer recover(Input& input, const Output& output) const;

 private:
  [[nodiscard]] bool shows_progress(const Output* output) const;
  ByteCounts count_whole_file(Input& input, const Output& output) const;
  Transfer pump(Stream& stream, const Input& input, const Output* output, const Sink& on_read,
                const Sink& on_written) const;

  const Options& options_;
  std::optional<Encoder> encoder_;
  std::optional<Decoder> decoder_;
};

}  // namespace huff::cli
