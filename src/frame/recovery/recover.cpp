#include "frame/recovery/recover.hpp"

#include "base/fail.hpp"
#include "frame/parser.hpp"
#include "frame/recovery/salvage.hpp"

namespace huff::core {

RecoveryResult recover(const Kernel& kernel, const Source& source, const Sink& sink,
                       const OptionValues& options) {
  std::optional<Error> fault;
  try {
    FrameParser({.zero_padding = options.rules.zero_padding}).walk(source);
  } catch (const Error& error) {
    // Zeros in place of what a later release can read would look like a loss.
    if (error.status() == Status::too_new) throw;
    fault = error;
  }
  RecoveredOutput output(sink, options);
  const std::optional<std::uint64_t> padding = salvage(kernel, source, options, output);
  if (!padding && fault) throw Error(*fault);

  Recovery report{output.take_losses(), {}};
  if (fault || !report.losses.empty()) {
    const bool says_more = fault && fault->status() != Status::foreign;
    report.fault = says_more ? fault->what() : status_text(HUFF_ERROR_DAMAGED);
  }
  return {std::move(report), padding.value_or(0)};
}

}  // namespace huff::core
