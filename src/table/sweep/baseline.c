/* The instructions that every x86-64, or every 64-bit ARM, has. */
#include "table/sweep/sweep.h"

#if defined __x86_64__ && defined __GNUC__
#define VECTOR_SSE2
#elif defined __aarch64__ && defined __GNUC__ && !defined __ARM_BIG_ENDIAN
#define VECTOR_NEON
#endif

#if defined VECTOR_SSE2 || defined VECTOR_NEON
#include "table/sweep/body.h"
#else
#define sweep_window NULL
#endif

sweeper *const sweeper_baseline = sweep_window;
