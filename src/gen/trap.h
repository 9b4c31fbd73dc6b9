/* The paper's hard instances: one fast machine, equal slow ones, and sizes that never fall. */
#ifndef OM_GEN_TRAP_H
#define OM_GEN_TRAP_H

#include "base/memory.h"

/* Starts zeroed. The caller frees the sizes. */
struct trap {
    double fast, slow;
    size_t slow_count;
    double *sizes;
    size_t count, room;
};

/* Theorems 1 and 3. Each returns NULL, or the range of epsilon, in which no size passes 1e150. */
const char *greedy_trap(struct trap *trap, double epsilon);
const char *deterministic_trap(struct trap *trap, double epsilon);

/* Theorem 4. One more level would pass 1e150. */
enum { MOST_LEVELS = 498 };
void randomized_trap(struct trap *trap, int levels);

/* Cuts the randomized trap short after job i, with a probability in proportion to 2^-i. */
void trap_draw_stop(struct trap *trap, uint64_t seed);

#endif
