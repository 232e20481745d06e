// What is written once for every instruction set, in the vector extensions of GCC and Clang, which
// turn each operation into the target's own instructions. A kernel includes this inside its target
// region and an unnamed namespace, after "kernels/generic/headers.hpp" and after defining:
//
//   Vector                            16, 32 or 64 bytes, in groups of 16
//   LaneVector                        struct { Vector window, reserve; }
//   load_vector, store_vector
//   load_groups(from, stride)         each group from its own address
//   store_group<Group>(to, vector)
//   magnitudes(bytes)                 how far each is from 0, modulo 256
//   Mask, differences(a, b)           an integer with a bit for each byte that differs
//   prepend(mask, bytes, stream)      puts the marked bytes in front of the stream
//   expand(into, mask, stream)        deals the stream's next bytes out to the marked places

#include "kernels/generic/octets.inl"
#include "kernels/generic/transpose.inl"
// The rest build on those.
#include "kernels/generic/decimals.inl"
#include "kernels/generic/lane_loops.inl"
#include "kernels/generic/planes.inl"
#include "kernels/generic/predict.inl"
#include "kernels/generic/repeats.inl"
#include "kernels/generic/sparse.inl"
#include "kernels/generic/steps.inl"
#include "kernels/generic/survey.inl"

inline constexpr RecordKernel kRecordKernel{split_records, join_records, subtract, restore};
