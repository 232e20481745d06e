#pragma once

#include "cli/settings.hpp"

namespace huff::cli {

/// Does what the settings ask for each file. One that fails is reported, and does not stop the
/// rest. Returns whether all succeeded.
bool run(const Settings& settings);

}  // namespace huff::cli
