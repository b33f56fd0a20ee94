#pragma once

/// Include before any Highway header. Each target is one more compilation of the including file, so
/// on x86 only AVX-512, AVX2 and the portable baseline are kept. The kernels hold arrays of
/// vectors, which rules out the targets whose vectors have no size at compile time.
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
