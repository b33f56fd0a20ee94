#pragma once

/// Include before any Highway header. Each target is one more compilation of the including file, so
/// on x86 only AVX-512, AVX2 and the portable baseline are kept.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL)
