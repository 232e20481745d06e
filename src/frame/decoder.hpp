#pragma once

#include "block/decoder.hpp"
#include "frame/parser.hpp"
#include "frame/pipeline.hpp"
#include "frame/stream.hpp"

namespace huff::core {

/// Reads frames, one after another.
class FrameDecoder final : public Stream {
 public:
  FrameDecoder(const Kernel& kernel, const DecodeOptions& options);

 private:
  Bytes input_space() override;
  void on_input(std::size_t size) override;
  void on_flush() override {}
  void on_finish() override;
  void on_reset() override;
  ConstBytes next_output(bool wait) override;
  [[nodiscard]] bool can_code_directly(ConstBytes input) const override;
  std::size_t code_directly(ConstBytes input, Bytes output) override;

  DecodeOptions options_;
  std::vector<BlockDecoder> workers_;
  Pipeline pipeline_;  // after the workers, so that its threads stop before they go

  FrameParser parser_;
  std::array<std::uint8_t, FrameParser::kMaxSmallPiece> small_piece_;
  std::size_t filled_ = 0;  // of the piece that the parser wants
  bool oldest_given_ = false;
};

}  // namespace huff::core
