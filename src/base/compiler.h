/* Hints for compilers that take them. None changes what the code means. */
#ifndef OM_BASE_COMPILER_H
#define OM_BASE_COMPILER_H

#ifdef __GNUC__
#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define FLATTEN __attribute__((flatten)) /* inline all that this function calls */
#define PREFETCH(address) __builtin_prefetch(address)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#else
#define PRINTF_LIKE(index)
#define ALWAYS_INLINE inline
#define FLATTEN
#define PREFETCH(address) ((void)0)
#define UNLIKELY(condition) (condition)
#endif

#if defined __x86_64__ && defined __GNUC__
#define HAS_AVX2 (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
#else
#define HAS_AVX2 0
#endif

#define COUNT(array) (sizeof(array) / sizeof *(array))

#endif
