/* The machines of a problem: added one by one, then sealed into markets and ranked. */
#ifndef OM_MODEL_FLEET_H
#define OM_MODEL_FLEET_H

#include "base/memory.h"
#include "base/names.h"

enum { MACHINE_LIMIT = 10000000, SLOT_LIMIT = 100000000 };

#define NO_MACHINE UINT32_MAX

struct machine {
    struct text name;
    double speed;
    uint32_t capacity;
    uint32_t market;     /* its number in the fleet */
    uint32_t first_slot; /* the slots of a market are numbered in the rank of their machines */
    uint32_t filters;    /* the length of that text, which is stored after the name */
};

/* An independent problem. Within it, a machine is known by its rank. */
struct market {
    struct text name;               /* empty where machines have no markets */
    const struct machine *machines; /* by falling speed, ties by name; idle ones last */
    uint32_t count;
    uint32_t working, working_slots; /* the leading machines, which have speed and capacity */
    uint32_t capacity;               /* of each of those, or 0 if they differ */
    bool targeted;                   /* each job comes with an audience */
};

/* Starts zeroed. Sealing orders markets by name, and machines by market and rank. */
struct fleet {
    struct machine *machines;
    size_t count, room;
    uint32_t slots;
    bool has_markets, sealed;
    struct market *markets; /* once sealed */
    uint32_t market_count;
    struct names machine_names, market_names; /* they number both as the arrays do */
    struct arena arena;
};

/* A machine as the user gives it. An empty market is none. */
struct machine_entry {
    struct text name, market;
    double speed;
    uint64_t capacity;
    struct text filters; /* which jobs it accepts, in words that only the caller reads */
};

/* Returns NULL, or the rest of a sentence about the machine. An identical repeat is ignored. */
const char *fleet_add(struct fleet *fleet, struct machine_entry entry);

struct machine_entry fleet_entry(const struct fleet *fleet, size_t index);

/* Whether both have the same machines, in whatever order. */
bool fleet_equal(const struct fleet *a, const struct fleet *b);

/* For a fleet of at least one machine. */
void fleet_seal(struct fleet *fleet, bool targeted);

void fleet_free(struct fleet *fleet);

/* The rank in its market of the machine with this number. */
static inline uint32_t fleet_rank(const struct fleet *fleet, size_t number)
{
    const struct machine *const machine = &fleet->machines[number];
    return (uint32_t)(machine - fleet->markets[machine->market].machines);
}

/* Among those of the machines that can take a job, or 1 if none can. */
uint32_t least_capacity(const struct machine *machines, size_t count);

/* The rank of the machine that owns a working slot. */
uint32_t market_owner(const struct market *market, uint32_t slot);

#endif
