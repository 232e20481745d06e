#include "kernels/kernel.hpp"

#include "kernels/checksum.hpp"
#include "kernels/portable/portable.hpp"

namespace huff::core {

constinit const Kernel kPortableKernel{
    .name = "portable",
    .count = portable::count,
    .checksum = checksum_baseline,
    .encode_lanes = portable::encode_lanes,
    .decode_lanes = portable::decode_lanes,
    .planes = PlaneKernels::of<ScalarPlanes>(),
};

}  // namespace huff::core
