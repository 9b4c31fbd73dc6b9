/* All algorithms, in one table. */
#ifndef OM_ONLINE_ALGORITHMS_H
#define OM_ONLINE_ALGORITHMS_H

#include "online/algorithm.h"

/* Ends with NULL. */
extern const struct algorithm *const algorithms[];
extern const struct algorithm guarded, certified, planned, greedy; /* the defaults */

/* NULL if there is none of that name. */
const struct algorithm *algorithm_named(struct text name);

#endif
