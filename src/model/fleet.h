/* The machines of a problem: added one by one, then sealed into markets and ranked. */
#ifndef OM_MODEL_FLEET_H
#define OM_MODEL_FLEET_H

#include "base/names.h"
#include "model/contract.h"

/* Only a fleet with orders may have more slots than SLOT_LIMIT. Unlimited machines count none. */
enum { MACHINE_LIMIT = 10000000, SLOT_LIMIT = 100000000, EDIT_LIMIT = 10000 };
#define BOOKING_LIMIT UINT64_C(1000000000000)
#define TOO_MANY_SLOTS                                                                             \
    "takes the sum of all capacities past the limit of 100000000 slots (10^12 with --time, "       \
    "--reserve or --cap); lower the capacities"

#define NO_MACHINE UINT32_MAX

#define NO_HORIZON INT64_MIN /* in place of a time to plan up to */

struct machine {
    struct text name;
    double speed; /* for a flat one, every job has the size 1 */
    uint64_t capacity;
    uint32_t market;     /* its number in the fleet */
    uint32_t first_slot; /* without orders, a market's slots are numbered in the rank of machines */
    const struct terms *terms;
};

/* What holds for all markets of a fleet. */
struct rules {
    bool targeted;         /* each job comes with an audience */
    bool orders;           /* and there may be times, reserves, flat prices, and vast capacities */
    bool capped;           /* a machine is credited for its first jobs, and then takes no more */
    bool machines_changed; /* by an edit, or since the journal before this one */
    bool contracts;        /* the machines have contracts; implies the first three */
    struct zone *zone;     /* of the contracts' days and hours */
    int64_t window; /* how long a job awaits the events that bill it, or 0 if there are none */
    bool pages;     /* under contracts: jobs may be the slots of pages */
};

/* An independent problem. Within it, a machine is known by its rank. */
struct market {
    struct text name;               /* empty where machines have no markets */
    const struct machine *machines; /* by falling speed, ties by name; idle ones last */
    uint32_t count;
    uint32_t working;       /* the leading machines, which can earn, have capacity, and run */
    uint32_t working_slots; /* theirs, but at most SLOT_LIMIT */
    uint32_t capacity;      /* of each of those, or 0 if they differ */
    bool has_short_days;    /* some paced machine has, or had, days of different lengths */
    bool has_shares;        /* some machine is, or was, a sponsorship */
    struct rules rules;
};

/* Starts zeroed. Sealing orders markets by name, and machines by market and rank. */
struct fleet {
    struct machine *machines;
    size_t count, room;
    uint64_t slots;
    bool has_markets, sealed;
    bool has_odd_names; /* some name has one of = ; , | which also part a list */
    bool has_orders;    /* a machine is flat, paused, edited or unlimited */
    bool has_shares;    /* a machine is, or was, a sponsorship */
    struct rules rules; /* this and the next two are set by sealing */
    struct market *markets;
    uint32_t market_count;
    struct names machine_names, market_names; /* they number both as the arrays do */
    struct arena arena;
};

/* A machine as the user gives it. An empty market is none, and a flat one's speed is its price. */
struct machine_entry {
    struct text name, market;
    double speed;
    uint64_t capacity;
    struct terms terms;
};

/* Returns NULL, or the rest of a sentence about the machine. An identical repeat is ignored. */
const char *fleet_add(struct fleet *fleet, struct machine_entry entry);

struct machine_entry fleet_entry(const struct fleet *fleet, size_t index);

/* Whether both have the same machines, in whatever order. */
bool fleet_equal(const struct fleet *a, const struct fleet *b);

/* For a machine that was added with dates, before the fleet is sealed. */
void fleet_set_dates(struct fleet *fleet, size_t index, struct period dates);

/* What the machine's terms say that it had before its run. What they do not say counts as 0. */
void machine_had_before(const struct machine *machine, double had[UNITS]);

/* Before the fleet is sealed: sets what a machine has had in earlier journals. */
void fleet_set_past(struct fleet *fleet, size_t index, const double had[UNITS],
                    struct past_texts past);

/* Does that for each machine that has a past under the same name in the other fleet. */
void fleet_copy_past(struct fleet *fleet, const struct fleet *other);

/* For a fleet of at least one machine. */
void fleet_seal(struct fleet *fleet, struct rules rules);

void fleet_free(struct fleet *fleet);

/* The number of the market's first machine. Adding a rank gives that machine's number. */
static inline uint32_t fleet_first_of(const struct fleet *fleet, const struct market *market)
{
    return (uint32_t)(market->machines - fleet->machines);
}

/* The rank in its market of the machine with this number. NO_MACHINE gives NO_MACHINE. */
static inline uint32_t fleet_rank(const struct fleet *fleet, size_t number)
{
    if (number == NO_MACHINE)
        return NO_MACHINE;
    const struct machine *const machine = &fleet->machines[number];
    return (uint32_t)(machine - fleet->markets[machine->market].machines);
}

/* The least capacity of any working machine, or 1 if none works; at most SLOT_LIMIT. */
uint32_t least_capacity(const struct machine *machines, size_t count);

/* The rank of the machine that owns a working slot. */
uint32_t market_owner(const struct market *market, uint32_t slot);

#endif
