#include "online/algorithms.h"

/* In the order of om-compare's rows, so a new one goes last. */
#define TABLE(ROW)                                                                                 \
    ROW(doubling)                                                                                  \
    ROW(greedy)                                                                                    \
    ROW(guarded)                                                                                   \
    ROW(threshold)                                                                                 \
    ROW(exponential)                                                                               \
    ROW(ranking)                                                                                   \
    ROW(certified)                                                                                 \
    ROW(planned)

/* NOLINTNEXTLINE: three are declared in the header too */
#define DECLARE(name) extern const struct algorithm name;
#define POINT_TO(name) &(name),

TABLE(DECLARE)
const struct algorithm *const algorithms[] = {TABLE(POINT_TO) NULL};
