// Compiles a region of a file for an instruction set, while the build stays on the baseline CPU.
//
// Flags for a whole file would also apply to the inline functions of the headers that it includes,
// and the linker could pick those copies for everyone. So include all headers before a region, and
// keep what is inside one in an unnamed namespace.
#pragma once

#if defined(_WIN32) && defined(__x86_64__) && !defined(__clang__)
#error "huff needs Clang on Windows: MinGW's GCC misaligns AVX vectors on the stack (GCC bug 54412)"
#endif

#define HUFF_PRAGMA(text) _Pragma(#text)

#if defined(HUFF_EMULATED_TARGET)  // the tests supply the intrinsics as plain C++
#define HUFF_BEGIN_TARGET(features)
#define HUFF_END_TARGET
#elif defined(__clang__)
#define HUFF_BEGIN_TARGET(features) \
  HUFF_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define HUFF_END_TARGET HUFF_PRAGMA(clang attribute pop)
#else
#define HUFF_BEGIN_TARGET(features) HUFF_PRAGMA(GCC push_options) HUFF_PRAGMA(GCC target(features))
#define HUFF_END_TARGET HUFF_PRAGMA(GCC pop_options)
#endif

/// Stops the compiler from folding the load of an x86 vector into the instruction that uses it.
#ifdef HUFF_EMULATED_TARGET
#define HUFF_KEEP_IN_REGISTER(vector) static_cast<void>(vector)
#else
#define HUFF_KEEP_IN_REGISTER(vector) asm("" : "+v"(vector))
#endif

// cpu.cpp checks for each of these.
#define HUFF_BEGIN_AVX2 HUFF_BEGIN_TARGET("avx2,bmi,bmi2,popcnt")
#define HUFF_BEGIN_AVX512                                                                      \
  HUFF_BEGIN_TARGET(                                                                           \
      "avx2,bmi,bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2,avx512vpopcntdq," \
      "gfni")

/// For the steps of a loop whose state must stay in registers.
#define HUFF_INLINE __attribute__((always_inline)) inline
