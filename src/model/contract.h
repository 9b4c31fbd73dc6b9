/*
 * What a machine's terms mean under --contracts: its limits, its hours and its pace.
 *
 * All limits are of one kind. A meter adds up jobs, clicks or money, in all or for each user, and
 * starts again in each block of a cycle. A limit is the most that a meter may show. So a budget is
 * a limit on money in all for the lifetime, and "3/day" one on jobs for each user and day.
 *
 * The goal is the capacity, or the budget if that is unlimited. A paced machine must also stay
 * under a ceiling, which is a share of its goal that rises with each day on which it may run.
 */
#ifndef OM_MODEL_CONTRACT_H
#define OM_MODEL_CONTRACT_H

#include "model/flight.h"

struct meter {
    enum unit unit;
    bool per_user;
    struct cycle cycle;
};

/* A total has one reading for the whole run. */
static inline bool meter_is_total(struct meter meter)
{
    return !meter.per_user && meter.cycle.unit == LIFETIME;
}

#define JOBS_OF_DAY ((struct meter){IN_JOBS, false, DAILY})

/* A key for one reading of a meter: by the machine, the block of the cycle, and the user. */
uint64_t meter_key(struct meter meter, uint32_t rank, int64_t clock, uint64_t user);

enum { MOST_PAGE_METERS = 2 };

/* Each of an edited machine's terms has its own contract. All have limits on the same meters. */
struct contract {
    struct limit {
        struct meter meter;
        double most; /* in this run, and so less what was delivered before; or infinite */
    } * limits;
    size_t limit_count;

    uint32_t page_meters[MOST_PAGE_METERS]; /* see model/pages.h */
    size_t page_meter_count;

    enum unit goal_unit;
    double goal, delivered; /* the goal is infinite if there is none */
    double carried[UNITS];  /* what its totals had from an earlier journal */
    double penalty;         /* for each job */
    double share;           /* of a sponsorship (billing/shares.h), or else 0 */
    bool pays_by_day;       /* its first job of a day pays for that day */
    enum pacing pacing;     /* never the default */
    bool has_pace;          /* it has a goal, a start and an end, so it could be paced */

    struct flight flight;
};

static inline enum unit goal_unit_of(const struct terms *terms, uint64_t capacity)
{
    return capacity == UNLIMITED ? IN_MONEY : terms->clicks ? IN_CLICKS : IN_JOBS;
}

static inline double goal_of(const struct terms *terms, uint64_t capacity)
{
    return capacity == UNLIMITED ? amount_or_infinity(terms->budget) : (double)capacity;
}

#define CPD_NEEDS_SHARE "needs a share as the capacity, as in 25%, and --contracts with --time"

/* Returns a term that such a run cannot honour, and sets the complaint; or returns NULL. */
const struct term *contract_flaw(const struct terms *terms, uint64_t capacity, bool times,
                                 bool users, const char **complaint);

/* Gives the terms, and all earlier ones, their contracts. They must be the arena's own copy. */
void contract_attach(struct terms *terms, uint64_t capacity, struct zone *zone,
                     struct arena *arena);

/* The machine gets a job on that day only while it has had less than this. May be infinite. */
double contract_ceiling(const struct contract *contract, int64_t day);

static inline bool is_paced(enum pacing pacing)
{
    return pacing == PACING_EVEN || pacing == PACING_FRONTLOADED;
}

static inline bool contract_is_paced(const struct contract *contract)
{
    return is_paced(contract->pacing);
}

/*
 * Whether the dates and the hours let the machine run at a time, which its zone shows as `clock`.
 */
static inline bool terms_run_at(const struct terms *terms, int64_t time, int64_t clock)
{
    return period_has(terms_period(terms), time) && flight_is_open(&terms->contract->flight, clock);
}

/* Whether its dates alone say when the machine runs. They do not if it has hours, or was edited. */
static inline bool terms_go_by_dates(const struct terms *terms)
{
    return !terms->earlier && !(terms->contract && terms->contract->flight.hours);
}

#endif
