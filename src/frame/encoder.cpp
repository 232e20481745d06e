#include "frame/encoder.hpp"

#include <algorithm>
#include <utility>

#include "base/fail.hpp"
#include "frame/encode_options.hpp"

namespace huff::core {
namespace {

[[noreturn]] void fail_changed_input() {
  fail(Status::misuse, "the input changed between the two passes");
}

}  // namespace

void add_byte_counts(const Kernel& kernel, ConstBytes input, ByteCounts& counts) {
  while (!input.empty()) {
    const Histogram part = kernel.count(take_up_to(input, kMaxBlockSize));
    for (unsigned symbol = 0; symbol < kAlphabetSize; ++symbol) counts[symbol] += part[symbol];
  }
}

FrameEncoder::FrameEncoder(const Kernel& kernel, const EncodeOptions& options)
    : kernel_(kernel),
      options_(options),
      settings_(settings_for(options)),
      pipeline_(
          options.threads,
          [this](unsigned workers) {
            while (workers_.size() < workers) workers_.emplace_back(kernel_, settings_);
          },
          [this](Job& job, unsigned worker) { encode_job(job, worker); }),
      counts_to_come_(options.whole_input) {
  workers_.emplace_back(kernel_, settings_);
}

void FrameEncoder::encode_job(Job& job, unsigned worker) {
  BlockEncoder& encoder = workers_[worker];
  const std::size_t size = encoder.plan(job.input, job.header.offset);
  // Sized for any block of this length, so that the buffer does not grow again for a later one.
  job.output = job.output_buffer.get(std::max(size, frame_bound(job.input.size()))).first(size);
  encoder.write(job.output);
}

Bytes FrameEncoder::input_space() {
  Job* job = pipeline_.vacant();
  if (job == nullptr) return {};
  return job->input_buffer.get(settings_.block_size).subspan(filled_);
}

void FrameEncoder::on_input(std::size_t size) {
  filled_ += size;
  if (filled_ == settings_.block_size) on_flush();
}

void FrameEncoder::on_flush() {
  if (filled_ == 0) return;
  Job& job = *pipeline_.vacant();
  job.input = job.input_buffer.get(std::exchange(filled_, 0));
  tick_off(job.input);
  job.header.offset = offset_;
  offset_ += job.input.size();
  pipeline_.submit();
}

void FrameEncoder::on_finish() {
  on_flush();
  check_all_ticked_off();
  input_ended_ = true;
}

void FrameEncoder::on_reset() {
  pipeline_.reset();
  counts_to_come_ = options_.whole_input;
  filled_ = 0;
  offset_ = 0;
  ending_.reset();
  input_ended_ = false;
  given_ = Given::nothing;
}

ConstBytes FrameEncoder::next_output(bool wait) {
  if (given_ == Given::ending) return {};
  if (given_ == Given::nothing) {
    if (pipeline_.empty() && !input_ended_) return {};
    given_ = Given::header;
    return kFrameHeader;
  }
  if (std::exchange(given_, Given::header) == Given::block) pipeline_.release();
  if (const Job* job = pipeline_.oldest(wait)) {
    given_ = Given::block;
    ending_.add({job->input.size(), job->output.size()});
    return job->output;
  }
  if (!input_ended_) return {};
  given_ = Given::ending;
  return ending_.finish();
}

bool FrameEncoder::can_code_directly(ConstBytes input) const {
  return options_.threads == 1 || input.size() <= settings_.block_size;
}

std::size_t FrameEncoder::code_directly(ConstBytes input, Bytes output) {
  Bytes rest = output;
  const auto claim = [&](std::size_t size) {
    if (size > rest.size()) fail_no_room(output.size());
    return take_front(rest, size);
  };
  std::ranges::copy(kFrameHeader, claim(kFrameHeader.size()).begin());
  for (std::size_t offset = 0; offset < input.size(); offset += settings_.block_size) {
    const ConstBytes block =
        input.subspan(offset, std::min(settings_.block_size, input.size() - offset));
    tick_off(block);
    const std::size_t record_size = workers_[0].plan(block, offset);
    workers_[0].write(claim(record_size));
    ending_.add({block.size(), record_size});
  }
  check_all_ticked_off();
  const ConstBytes ending = ending_.finish();
  std::ranges::copy(ending, claim(ending.size()).begin());
  return output.size() - rest.size();
}

/// In the whole-input mode, a block may hold only bytes that the first pass counted.
void FrameEncoder::tick_off(ConstBytes block) {
  if (!counts_to_come_) return;
  const Histogram counts = kernel_.count(block);
  for (unsigned symbol = 0; symbol < kAlphabetSize; ++symbol) {
    if (counts[symbol] > (*counts_to_come_)[symbol]) fail_changed_input();
    (*counts_to_come_)[symbol] -= counts[symbol];
  }
}

void FrameEncoder::check_all_ticked_off() const {
  if (counts_to_come_ && *counts_to_come_ != ByteCounts{}) fail_changed_input();
}

}  // namespace huff::core
