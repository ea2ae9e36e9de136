// Sets Highway up for the instruction sets of simd/isa.hpp. A file that compiles kernels includes this header
// first, and then has <hwy/foreach_target.h> compile them once for each instruction set. See src/kernels.cpp.
#pragma once

#define HWY_WANT_AVX3_DL
#define HWY_COMPILE_ALL_ATTAINABLE
#define HWY_DISABLE_PCLMUL_AES
#define HWY_DISABLE_F16C
#define HWY_BROKEN_EMU128 1   // makes the one-lane target the fallback with every compiler
#define HWY_IS_DEBUG_BUILD 0  // Highway's assertions call into its shared library
#if defined(__aarch64__)
// Later versions of Highway mean NEON with AES by HWY_NEON, which not every CPU has and not every compiler
// can dispatch to. While Highway's headers are read, `DOWSE_NEON` is used only in #if, where a name that is
// not defined is 0.
#define DOWSE_NEON (HWY_NEON_WITHOUT_AES ? HWY_NEON_WITHOUT_AES : HWY_NEON)
#define HWY_DISABLED_TARGETS (~(HWY_SCALAR | DOWSE_NEON))
#else
#define HWY_DISABLED_TARGETS (~(HWY_SCALAR | HWY_SSE4 | HWY_AVX2 | HWY_AVX3 | HWY_AVX3_DL))
#endif

#include <hwy/base.h>
#include <hwy/detect_targets.h>

#ifdef HWY_NEON_WITHOUT_AES
#define DOWSE_CHOOSE_NEON HWY_CHOOSE_NEON_WITHOUT_AES
#else
#undef DOWSE_NEON
#define DOWSE_NEON HWY_NEON
#define DOWSE_CHOOSE_NEON HWY_CHOOSE_NEON
#endif

/// Initialises a `Kernel` with each instruction set's version of the function `name`.
#define DOWSE_VERSIONS(name)                                                                  \
  {                                                                                           \
    {                                                                                         \
      &N_SCALAR::name, DOWSE_CHOOSE_NEON(name), HWY_CHOOSE_SSE4(name), HWY_CHOOSE_AVX2(name), \
          HWY_CHOOSE_AVX3(name), HWY_CHOOSE_AVX3_DL(name)                                     \
    }                                                                                         \
  }
