#pragma once

#include <huff/huff.hpp>

#include "cli/modes/transfer.hpp"

namespace huff::cli {

/// The input that a thread codes at a time.
inline constexpr std::size_t kBlockSize = std::size_t{1} << 20;

/// Moves whole inputs through the library. Its threads and memory serve file after file.
class Coder {
 public:
  explicit Coder(const Options& options) : options_(options) {}

  void compress(Transfer& transfer);
  /// Also tests, and passes other files through.
  void decompress(Transfer& transfer);

 private:
  Options options_;
  std::optional<Encoder> encoder_;
  std::optional<Decoder> decoder_;
};

}  // namespace huff::cli
