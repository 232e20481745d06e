// The coders behind a file object that is written, or read in order.
#pragma once

#include <huff/huff.hpp>

#include <atomic>

#include "gil.hpp"

namespace huff::python {

/// Writes one archive through a Python function. A second call while one runs is misuse.
class Writer {
 public:
  /// `sink` takes bytes, and returns how many of them it wrote, or None for all.
  Writer(nb::object sink, std::uint64_t level, std::uint64_t threads, std::uint64_t record_size,
         std::uint64_t row_size);

  /// A signal stops it between blocks, where the archive can still be ended.
  std::size_t write(nb::handle data);
  void flush();
  /// Does nothing once output has been lost, so that the archive does not look whole.
  void finish();

  /// The bytes taken so far.
  [[nodiscard]] std::uint64_t position() const { return position_; }

 private:
  void check_usable() const;
  void drain();
  void deliver(std::span<const std::byte> piece);

  nb::object sink_;
  Encoder encoder_;
  std::atomic<std::uint64_t> position_ = 0;
  bool lost_output_ = false;
  bool busy_ = false;
};

/// Decodes from the front, for what has no usable index. A second call while one runs is misuse.
class Scanner {
 public:
  /// `source` returns up to so many bytes, and none only at the end.
  explicit Scanner(nb::object source) : source_(std::move(source)) {}

  /// Waits for input only while it has nothing to give. Returns 0 at the end of a whole archive.
  std::size_t read_into(nb::handle out);

 private:
  void fill();

  nb::object source_;
  Decoder decoder_;
  bool input_ended_ = false;
  bool busy_ = false;
};

}  // namespace huff::python
