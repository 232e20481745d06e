#pragma once

#include "cli/files/input.hpp"
#include "cli/settings.hpp"

namespace huff::cli {

/// What -b does: times the input in memory, checks the round trip, and writes one line.
void run_benchmark(Input& input, const Settings& settings, std::ostream& out);

}  // namespace huff::cli
