/* Cuts the jobs to come down to a few lots that stand for all. */
#ifndef OM_ONLINE_PLAN_THIN_H
#define OM_ONLINE_PLAN_THIN_H

#include "online/plan/forecast.h"

/* Leaves about `most` at the start of the list, by audience and then by falling size. */
size_t lots_choose(struct coming *list, size_t count, double most);

#endif
