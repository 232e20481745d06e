#pragma once

#include "cli/options.hpp"

namespace huff::cli {

/// Does what the options ask for each file. One that fails is reported, and does not stop the
/// rest. Returns whether all succeeded.
bool run(const Options& options);

}  // namespace huff::cli
