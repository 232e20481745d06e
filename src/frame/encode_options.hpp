#pragma once

#include "plan/settings.hpp"

namespace huff::core {

/// Fails as misuse if the options are out of range or contradict each other.
EncodeSettings settings_for(const EncodeOptions& options);

}  // namespace huff::core
