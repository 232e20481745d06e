// For CPUs with AVX-512 VBMI2 and GFNI: Intel's since Ice Lake, and AMD's since Zen 4.
#ifdef __x86_64__

#include "kernels/kernel.hpp"

#ifndef HUFF_EMULATED_TARGET
#include "kernels/avx512/intrinsics.hpp"
#endif

#include "kernels/generic/headers.hpp"

namespace huff::core {

HUFF_BEGIN_AVX512
namespace {
#include "kernels/avx512/vector.inl"
// The rest build on the vector type.
#include "kernels/avx512/histogram.inl"
#include "kernels/avx512/lanes.inl"
#include "kernels/generic/all.inl"
}  // namespace
HUFF_END_TARGET

constinit const Kernel kAvx512Kernel{
    .name = "avx512",
    .count = count,
    .checksum = checksum_avx512,
    .encode_lanes = encode_with<EncodeStep<true>, EncodeStep<false>>,
    .decode_lanes = decode_with<DecodeStep<true>, DecodeStep<false>>,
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
