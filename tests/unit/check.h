/* What the property tests share: an assertion, and a seeded source of chance. */
#ifndef OM_TESTS_CHECK_H
#define OM_TESTS_CHECK_H

#include "base/hash.h"

#include <stdio.h>
#include <stdlib.h>

#define CHECK(condition, ...)                                                                      \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: not true: %s: ", __FILE__, __LINE__, #condition);              \
            fprintf(stderr, __VA_ARGS__);                                                          \
            fputc('\n', stderr);                                                                   \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

static inline uint64_t random_bits(void)
{
    static uint64_t drawn;
    return hash_index(drawn++, hash_key("tests", 1));
}

static inline uint32_t random_below(size_t limit)
{
    return (uint32_t)(random_bits() % limit);
}

static inline double random_between(double low, double high)
{
    return low + (high - low) * hash_fraction(random_bits());
}

/* The number of cases to try, times OM_EFFORT for a longer search. */
static inline size_t cases(size_t usual)
{
    const char *const effort = getenv("OM_EFFORT");
    return usual * (effort ? strtoul(effort, NULL, 10) : 1);
}

#endif
