#include "kernels/kernel.hpp"

#include <immintrin.h>

#include <algorithm>
#include <utility>

#include "kernels/checksum.hpp"
#include "kernels/portable/portable.hpp"
#include "kernels/shuffle_tables.hpp"
#include "kernels/target.hpp"

namespace huff::core {

HUFF_BEGIN_AVX2
namespace {
#include "kernels/avx2/vector.inl"
// The rest build on the vector type.
#include "kernels/lane_loops.inl"
#include "kernels/vector_planes.inl"
// The steps build on the loops.
#include "kernels/avx2/lanes.inl"
}  // namespace
HUFF_END_TARGET

constinit const Kernel kAvx2Kernel{
    .name = "avx2",
    .count = portable::count,  // AVX2 has no vector popcount, and no scatter
    .checksum = checksum_avx2,
    .encode_lanes = encode_lanes,
    .decode_lanes = decode_lanes,
    .planes = PlaneKernels::of<VectorPlanes>(),
};

}  // namespace huff::core
