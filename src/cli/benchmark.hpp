#pragma once

#include "cli/input.hpp"
#include "cli/options.hpp"

namespace huff::cli {

/// What -b does: times the input in memory, checks the round trip, and writes one line.
void run_benchmark(const Input& input, const Options& options, std::ostream& out);

}  // namespace huff::cli
