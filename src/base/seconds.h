/* The clock for waits and for reports of progress. No result depends on it. */
#ifndef OM_BASE_SECONDS_H
#define OM_BASE_SECONDS_H

#include <time.h>

/* Seconds since some fixed moment. */
static inline double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

#endif
