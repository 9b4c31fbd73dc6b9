#include "model/audience.h"

#include "base/hash.h"

#include <stdlib.h>

static double stored_factor(const struct market *market, struct edge edge)
{
    const bool flat = market->rules.orders && market->machines[edge.rank].terms->flat;
    return flat ? 0 - edge.factor : edge.factor;
}

struct audience *audience_new(const struct market *market, const struct edge *edges, size_t count)
{
    bool weighted = false;

    for (size_t i = 0; i < count; i++)
        weighted |= stored_factor(market, edges[i]) != 1;

    /* Any factors follow the ranks in the same block. */
    const size_t lead = (sizeof(struct audience) + count * sizeof(uint32_t) + 7) / sizeof(double);
    double *const block = allocate(lead + (weighted ? count : 0), sizeof *block);
    struct audience *const audience = (void *)block;

    audience->holders = 1;
    audience->count = (uint32_t)count;
    audience->factors = weighted ? block + lead : NULL;
    for (size_t i = 0; i < count; i++) {
        audience->ranks[i] = edges[i].rank;
        audience->working += edges[i].rank < market->working;
        if (edges[i].rank < market->working)
            audience->hash += hash_index(edges[i].rank, bits_of(edges[i].factor));
        if (weighted)
            audience->factors[i] = stored_factor(market, edges[i]);
    }
    return audience;
}

struct audience *audience_hold(struct audience *audience)
{
    if (audience)
        audience->holders++;
    return audience;
}

void audience_release(struct audience *audience)
{
    if (!audience || --audience->holders > 0)
        return;
    audience_release(audience->timeless);
    free(audience);
}

uint64_t audience_checksum(const struct audience *audience)
{
    uint64_t checksum = audience->hash;

    for (uint32_t i = audience->working; i < audience->count; i++)
        checksum += hash_index(audience->ranks[i], bits_of(audience_edge(audience, i).factor));
    return checksum;
}

uint32_t audience_find(const struct audience *audience, uint32_t rank)
{
    uint32_t at = 0;

    for (uint32_t left = audience->count; left > 1; left -= left / 2)
        at += audience->ranks[at + left / 2] <= rank ? left / 2 : 0;
    return audience->count > 0 && audience->ranks[at] == rank ? at : NO_MACHINE;
}
