#pragma once

#include "frame/format.hpp"
#include "frame/pipeline.hpp"
#include "frame/stream.hpp"
#include "plan/block_encoder.hpp"

namespace huff::core {

/// Cuts its input into blocks and writes one frame.
class FrameEncoder final : public Stream {
 public:
  FrameEncoder(const Kernel& kernel, const EncodeOptions& options);

 private:
  Bytes input_space() override;
  void on_input(std::size_t size) override;
  void on_flush() override;
  void on_finish() override;
  void on_reset() override;
  ConstBytes next_output(bool wait) override;
  [[nodiscard]] bool can_code_directly(ConstBytes input) const override;
  std::size_t code_directly(ConstBytes input, Bytes output) override;

  void encode_job(Job& job, unsigned worker);
  void tick_off(ConstBytes block);
  void check_all_ticked_off() const;

  const Kernel& kernel_;
  EncodeOptions options_;
  EncodeSettings settings_;
  std::vector<BlockEncoder> workers_;
  Pipeline pipeline_;  // after the workers, so that its threads stop before they go

  std::optional<ByteCounts> counts_to_come_;
  std::size_t filled_ = 0;  // of the vacant job
  std::uint64_t offset_ = 0;
  FrameEnding ending_;
  bool input_ended_ = false;
  enum class Given { nothing, header, block, ending } given_ = Given::nothing;  // the last output
};

/// Adds the bytes of `input`, which can have any size, to `counts`.
void add_byte_counts(const Kernel& kernel, ConstBytes input, ByteCounts& counts);

}  // namespace huff::core
