/* What om-gen is to write, worked out from its options. */
#ifndef OM_GEN_INSTANCE_H
#define OM_GEN_INSTANCE_H

#include "base/memory.h"
#include "cli/options.h"
#include "gen/sampler.h"

#define ENDLESS UINT64_MAX

extern const struct flag traffic_flags[], trap_flags[];

/* Starts zeroed. */
struct instance {
    struct sampler speeds, sizes; /* their counts are those of the machines and the jobs */
    uint64_t capacity;
    uint64_t markets;       /* or 0 */
    uint64_t audiences;     /* or 0 */
    double reach;           /* the chance that a machine accepts one */
    bool triangle;          /* the audiences come in turn, and each has a machine fewer */
    bool budgets;           /* each machine has a budget in place of the capacity */
    struct buffer settings; /* key=value words, each after a tab, that would make it again */
};

void plan_traffic(struct instance *instance, const struct options *options, uint64_t seed);
void plan_trap(struct instance *instance, const struct options *options, uint64_t seed,
               const char *name);

#endif
