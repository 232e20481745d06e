#pragma once

#include "cli/settings.hpp"

namespace huff::cli {

/// Takes all of argv. As huffcat and unhuff, the program starts from -dc and -d. Throws
/// text::UsageError.
Settings parse_arguments(std::span<char*> arguments);

}  // namespace huff::cli
