// For 64-bit ARM, where NEON is part of the baseline and needs no target region.
#ifdef __aarch64__

#include "kernels/kernel.hpp"

#include <arm_neon.h>

#include "kernels/generic/headers.hpp"
#include "kernels/shuffle_tables.hpp"

namespace huff::core {
namespace {
#include "kernels/neon/vector.inl"
// The rest build on the vector type.
#include "kernels/generic/all.inl"
#include "kernels/neon/lanes.inl"
}  // namespace

constinit const Kernel kNeonKernel{
    .name = "neon",
    .count = portable::count,
    .checksum = checksum_baseline,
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
