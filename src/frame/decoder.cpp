#include "frame/decoder.hpp"

#include <algorithm>
#include <utility>

namespace huff::core {

FrameDecoder::FrameDecoder(const Kernel& kernel, const DecodeOptions& options)
    : options_(options),
      pipeline_(
          options.threads,
          [this, &kernel](unsigned workers) {
            while (workers_.size() < workers) workers_.emplace_back(kernel);
          },
          [this](Job& job, unsigned worker) {
            job.output = job.output_buffer.get(job.header.original_size);
            workers_[worker].decode(job.header, job.input, job.output);
          }),
      parser_(options.max_output) {
  workers_.emplace_back(kernel);
}

Bytes FrameDecoder::input_space() {
  const BlockHeader* block = parser_.block();
  if (block == nullptr) return Bytes(small_piece_).first(parser_.wanted()).subspan(filled_);
  Job* job = pipeline_.vacant();
  if (job == nullptr) return {};
  // Sized for a stored block of this length, so that the buffer does not grow again for one.
  const std::size_t capacity = std::max(block->body_size, block->original_size + 1);
  job->input = job->input_buffer.get(capacity).first(block->body_size);
  return job->input.subspan(filled_);
}

void FrameDecoder::on_input(std::size_t size) {
  filled_ += size;
  if (filled_ < parser_.wanted()) return;
  filled_ = 0;
  if (const BlockHeader* block = parser_.block()) {
    pipeline_.vacant()->header = *block;
    pipeline_.submit();
    parser_.consume({});
  } else {
    parser_.consume(ConstBytes(small_piece_).first(parser_.wanted()));
  }
}

void FrameDecoder::on_finish() {
  parser_.finish(ConstBytes(small_piece_).first(parser_.block() == nullptr ? filled_ : 0));
}

void FrameDecoder::on_reset() {
  pipeline_.reset();
  parser_ = FrameParser(options_.max_output);
  filled_ = 0;
  oldest_given_ = false;
}

ConstBytes FrameDecoder::next_output(bool wait) {
  if (std::exchange(oldest_given_, false)) pipeline_.release();
  const Job* job = pipeline_.oldest(wait);
  if (job == nullptr) return {};
  oldest_given_ = true;
  return job->output;
}

bool FrameDecoder::can_code_directly(ConstBytes /*input*/) const { return options_.threads == 1; }

std::size_t FrameDecoder::code_directly(ConstBytes input, Bytes output) {
  Bytes rest = output;
  parser_.walk(input, [&](const BlockHeader& header, ConstBytes body) {
    if (header.original_size > rest.size()) fail_no_room(output.size());
    workers_[0].decode(header, body, take_front(rest, header.original_size));
  });
  return output.size() - rest.size();
}

}  // namespace huff::core
