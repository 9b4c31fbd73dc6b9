/*
 * Thins a forecast out to the few entries that a plan has time for.
 *
 * An entry is kept with a chance in proportion to its priority, and its weight is divided by that
 * chance, so that the kept ones still stand for all the jobs. They are not drawn independently. The
 * list is sorted by audience and size, and entries are taken at even steps along it, so each
 * audience and each range of sizes gets almost exactly its share.
 */
#ifndef OM_ONLINE_PLAN_THIN_H
#define OM_ONLINE_PLAN_THIN_H

#include "online/plan/forecast.h"

/* Leaves `wanted` entries at most. */
void thin_out(struct future *future, double wanted);

#endif
