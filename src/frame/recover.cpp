#include "frame/recover.hpp"

#include <algorithm>

#include "frame/parser.hpp"
#include "frame/salvage.hpp"

namespace huff::core {
namespace {

/// Gives the sink blocks and holes in order, and lists the holes.
class Restorer {
 public:
  Restorer(const Sink& sink, std::uint64_t max_output) : sink_(sink), max_output_(max_output) {}

  void restore(const FoundFrame& frame, RecordReader& records) {
    std::uint64_t end = 0;  // of what has been written, within the frame
    for (const auto& [offset, block] : frame.blocks) {
      if (offset < end) continue;
      write_hole(offset - end);
      check_limit(block.original_size);
      write(records.decode(records.fetch(block.position, block.record_size)).bytes);
      end = offset + block.original_size;
    }
    if (!frame.original_size) {
      losses_.push_back({written_, std::nullopt});
    } else if (*frame.original_size > end) {
      write_hole(*frame.original_size - end);
    }
  }

  [[nodiscard]] const std::vector<Recovery::Loss>& losses() const { return losses_; }

 private:
  void check_limit(std::uint64_t size) const {
    if (size > max_output_ - written_) fail_output_limit(max_output_);
  }

  void write(ConstBytes bytes) {
    sink_(std::as_bytes(bytes));
    written_ += bytes.size();
  }

  void write_hole(std::uint64_t size) {
    if (size == 0) return;
    check_limit(size);
    losses_.push_back({written_, size});
    const std::vector<std::uint8_t> zeros(
        static_cast<std::size_t>(std::min<std::uint64_t>(size, kMiB)));
    for (const std::uint64_t end = written_ + size; written_ < end;) {
      write(ConstBytes(zeros).first(
          static_cast<std::size_t>(std::min<std::uint64_t>(zeros.size(), end - written_))));
    }
  }

  const Sink& sink_;
  std::uint64_t max_output_;
  std::uint64_t written_ = 0;
  std::vector<Recovery::Loss> losses_;
};

}  // namespace

Recovery recover(const Kernel& kernel, const Source& source, const Sink& sink,
                 std::uint64_t max_output) {
  std::optional<Error> fault;
  try {
    FrameParser().walk(source);
  } catch (const Error& error) {
    // Zeros in place of what a later release can read would look like a loss.
    if (error.status() == Status::too_new) throw;
    fault = error;
  }
  RecordReader records(kernel, source);
  const std::vector<FoundFrame> frames = salvage(records);
  if (frames.empty() && fault) throw Error(*fault);

  Restorer restorer(sink, max_output);
  for (const FoundFrame& frame : frames) restorer.restore(frame, records);
  Recovery recovery{restorer.losses(), {}};
  if (fault || !recovery.losses.empty()) {
    const bool says_more = fault && fault->status() != Status::foreign;
    recovery.fault = says_more ? fault->what() : status_text(HUFF_ERROR_DAMAGED);
  }
  return recovery;
}

}  // namespace huff::core
