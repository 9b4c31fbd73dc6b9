/* The steps of an algorithm whose whole state is its bids against the floors. */
#ifndef OM_ONLINE_GREEDY_H
#define OM_ONLINE_GREEDY_H

#include "online/algorithm.h"

struct decision greedy_place(struct run *run, struct offer job);
struct decision greedy_follow(struct run *run, struct offer job, uint32_t rank);

/* Under contracts, any state is a weight for each rank, which multiplies its gains. */
const struct quote *greedy_choose(struct run *run, struct offer job, const struct quote *quotes,
                                  uint32_t count);

#endif
