/* Refuses what an algorithm cannot do. Some of the checks wait for a sealed fleet. */
#ifndef OM_RUN_SCOPE_H
#define OM_RUN_SCOPE_H

#include "online/algorithm.h"
#include "stream/header.h"

/* Refuses a kind of problem that it is not made for. */
void check_scope(const struct algorithm *algorithm, const struct header *header);

/* Refuses a --guarantee that it cannot keep. */
void check_guarantee(const struct tuning *tuning, const struct algorithm *algorithm,
                     const struct fleet *fleet);

#endif
