#pragma once

#include "frame/options.hpp"
#include "kernels/kernel.hpp"

namespace huff::core {

struct RecoveryResult {
  Recovery report;
  std::uint64_t padding = 0;
};

/// See huff::recover.
RecoveryResult recover(const Kernel& kernel, const Source& source, const Sink& sink,
                       const OptionValues& options);

}  // namespace huff::core
