#ifdef __x86_64__

#include "kernels/kernel.hpp"

#include <immintrin.h>

#include "kernels/generic/headers.hpp"
#include "kernels/shuffle_tables.hpp"

namespace huff::core {

HUFF_BEGIN_AVX2
namespace {
#include "kernels/avx2/vector.inl"
// The rest build on the vector type.
#include "kernels/generic/all.inl"
// These build on the generic code.
#include "kernels/avx2/histogram.inl"
#include "kernels/avx2/lanes.inl"
}  // namespace
HUFF_END_TARGET

constinit const Kernel kAvx2Kernel{
    .name = "avx2",
    .count = count,
    .checksum = checksum_avx2,
    .encode_lanes = encode_lanes,
    .decode_lanes = decode_lanes,
    .planes = PlaneKernels::of<VectorPlanes>(),
    .records = kRecordKernel,
    .decimals = kDecimalKernel,
    .steps = kStepKernel,
    .repeats = kRepeatKernel,
    .sparse = kSparseKernel,
    .survey = kSurveyKernel,
};

}  // namespace huff::core

#endif
