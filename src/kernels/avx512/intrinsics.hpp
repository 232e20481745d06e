// <immintrin.h> for code that uses AVX-512. GCC 12's version leaves vectors undefined on purpose,
// and then warns about them (GCC bug 105593).
#pragma once

#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop
