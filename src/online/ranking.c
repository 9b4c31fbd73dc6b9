/*
 * Greedy with each speed cut by a random share, drawn once (Karp, Vazirani and Vazirani; Aggarwal,
 * Goel, Karande and Mehta). Its guarantee of 1 - 1/e holds only where all sizes are equal.
 */
#include "number/real.h"
#include "online/greedy.h"
#include "online/index/bids.h"
#include "online/intervals.h"

static void *draw_cuts(struct arena *arena, const struct market *market,
                       const struct tuning *tuning)
{
    double *const cuts = arena_take(arena, market->working, sizeof *cuts);

    for (uint32_t rank = 0; rank < market->working; rank++)
        cuts[rank] = 1 - real_exp(slot_offset(market->machines[rank].name, 0, tuning->seed) - 1);
    return cuts;
}

static void *start(struct arena *arena, const struct market *market, const struct tuning *tuning)
{
    struct bids *const floors = arena_take(arena, 1, sizeof *floors);
    struct arena scratch = {0};

    bids_start(floors, arena, market, BY_QUICKEST, draw_cuts(&scratch, market, tuning));
    arena_free(&scratch);
    return floors;
}

const struct algorithm ranking = {
    .name = "ranking",
    .summary = "greedy with a random handicap; for unweighted graphs",
    .takes = TAKES_SEED | TAKES_CAP,
    .scope = FOR_TARGETING,
    .start = start,
    .place = greedy_place,
    .follow = greedy_follow,
    .chooser = &(const struct chooser){draw_cuts, .choose = greedy_choose},
};
