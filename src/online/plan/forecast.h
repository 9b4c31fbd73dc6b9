/*
 * The jobs that a market still expects: a sample of the history, or of the run's own past, moved on
 * and repeated up to the horizon, and weighed by how today has compared with it.
 */
#ifndef OM_ONLINE_PLAN_FORECAST_H
#define OM_ONLINE_PLAN_FORECAST_H

#include "online/plan/clock.h"

struct forecast {
    struct clock clock;
    struct sample today;
    size_t sampled;               /* of today, when the last plan fell due */
    const struct sample *earlier; /* or NULL */
    double stretch;               /* the jobs that are expected for each of those */
    uint32_t slots;
};

/* So many jobs like this one. The less its urgency, the sooner others may stand in for it. */
struct coming {
    struct offer job;
    double weight, urgency;
};

void forecast_start(struct forecast *forecast, struct arena *arena, const struct market *market,
                    struct horizon horizon, const struct history *history);

/* Takes a job. True if a new plan is due. */
bool forecast_note(struct forecast *forecast, struct offer job);

/* As things stood at that time. The caller frees the list, whose audiences are not held. */
size_t forecast_jobs(const struct forecast *forecast, struct coming **jobs);

#endif
