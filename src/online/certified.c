/* Takes greedy's choice whenever that keeps the guarantee (online/certificate.h). */
#include "online/certificate.h"

static double guarantee(const struct tuning *tuning, uint32_t least_capacity)
{
    return certificate_share(tuning, least_capacity, 1);
}

static void *start(struct arena *arena, const struct market *market, const struct tuning *tuning)
{
    struct certificate *const certificate = arena_take(arena, 1, sizeof *certificate);

    certificate_start(certificate, arena, market,
                      guarantee(tuning, least_capacity(market->machines, market->count)), NULL);
    return certificate;
}

static struct decision place(struct run *run, struct offer job)
{
    const uint32_t rank = certificate_greedy(run->state, run, job).rank;
    return rank == NO_MACHINE ? certificate_discard(run->state, run, job)
                              : certificate_place(run->state, run, job, rank, PREFER);
}

static struct decision follow(struct run *run, struct offer job, uint32_t rank)
{
    return certificate_place(run->state, run, job, rank, INSIST);
}

const struct algorithm certified = {
    .name = "certified",
    .summary = "greedy, as far as a guarantee on every run allows",
    .takes = TAKES_GUARANTEE,
    .start = start,
    .place = place,
    .follow = follow,
    .guarantee = guarantee,
};
