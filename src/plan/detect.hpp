#pragma once

#include "plan/arranger.hpp"
#include "plan/settings.hpp"
#include "plan/shortlist.hpp"

namespace huff::core {

/// Looks at samples of the arranger's block. Obeys a width or transform that the settings force,
/// and takes their hints.
Shortlist detect_shapes(const Kernel& kernel, const EncodeSettings& settings, Arranger& arranger,
                        Buffer& scratch);

}  // namespace huff::core
