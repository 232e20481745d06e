#pragma once

#include "base/bytes.hpp"
#include "frame/options.hpp"

namespace huff::core {

/// Gives the sink data and zeros within the output limit, and keeps a bounded list of the losses.
class RecoveredOutput {
 public:
  RecoveredOutput(const Sink& sink, const OptionValues& options) : sink_(sink), options_(options) {}

  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] bool has_room(std::uint64_t size) const {
    return size <= options_.rules.max_output - size_;
  }
  /// Fails as too_large unless has_room(size).
  void require_room(std::uint64_t size) const;

  void write(ConstBytes bytes);
  /// Zeros in place of bytes whose number is known.
  void write_hole(std::uint64_t size);
  /// Notes that an unknown number of bytes, perhaps none, is missing here.
  void note_doubt();

  std::vector<Recovery::Loss> take_losses();

 private:
  const Sink& sink_;
  const OptionValues& options_;
  std::uint64_t size_ = 0;
  std::vector<std::uint8_t> zeros_;
  std::vector<Recovery::Loss> losses_;
};

}  // namespace huff::core
