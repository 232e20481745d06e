// For 64-bit ARM, where NEON is part of the baseline and needs no target region.
#include "kernels/kernel.hpp"

#include <arm_neon.h>

#include <utility>

#include "kernels/checksum.hpp"
#include "kernels/portable/portable.hpp"
#include "kernels/shuffle_tables.hpp"
#include "kernels/target.hpp"

namespace huff::core {
namespace {
#include "kernels/neon/lanes.inl"
// The rest build on the vector type.
#include "kernels/lane_loops.inl"
#include "kernels/vector_planes.inl"
}  // namespace

constinit const Kernel kNeonKernel{
    .name = "neon",
    .count = portable::count,
    .checksum = checksum_baseline,
    .encode_lanes = encode_with<EncodeStep<true>, EncodeStep<false>>,
    .decode_lanes = decode_with<DecodeStep<true>, DecodeStep<false>>,
    .planes = PlaneKernels::of<VectorPlanes>(),
};

}  // namespace huff::core
