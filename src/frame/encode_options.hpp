#pragma once

#include "frame/options.hpp"
#include "plan/settings.hpp"

namespace huff::core {

/// Fails as misuse if the options contradict each other.
EncodeSettings settings_for(const OptionValues::Coding& options);

}  // namespace huff::core
