#pragma once

#include "huffcode/options.hpp"

namespace huff::teach {

/// Writes to standard output, and notes to standard error. Returns the exit status, or throws
/// InputError.
int run_command(const Options& options);

}  // namespace huff::teach
