#include "table/sweep/sweep.h"

#if defined __x86_64__ && defined __GNUC__
#define VECTOR_AVX2
#include "table/sweep/body.h"
#endif

sweeper *sweeper_avx2(void)
{
#ifdef VECTOR_AVX2
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
        return sweep_window;
#endif
    return NULL;
}
