// The headers of all.inl, which must come before a target region starts.
#pragma once

#include <algorithm>
#include <utility>

#include "kernels/checksum.hpp"
#include "kernels/float_mode.hpp"
#include "kernels/kernel.hpp"
#include "kernels/portable/portable.hpp"
#include "kernels/target.hpp"
