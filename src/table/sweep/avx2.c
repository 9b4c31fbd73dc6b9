/* For processors that have AVX2 and BMI2. */
#include "table/sweep/sweep.h"

#if defined __x86_64__ && defined __GNUC__
#define VECTOR_AVX2
#include "table/sweep/body.h"
#else
#define sweep_window NULL
#endif

sweeper *const sweeper_avx2 = sweep_window;
