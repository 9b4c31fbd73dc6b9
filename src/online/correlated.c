/*
 * More than a half for any weights at capacity 1 (Fahrbach, Huang, Tao and Zadimoghaddam).
 *
 * Each machine bids for a job. If the two best bids are close, a coin decides between them, and
 * that is a "coin round". With independent coins this would still earn only a half. But here a coin
 * tends to pick a machine that lost an earlier round, so fewer machines lose all of theirs.
 *
 * A machine's bid depends on k(w): how many coin rounds it has been in with a worth of w or more.
 * The higher that is, the likelier it already holds such a job. For a job that is worth v, it bids
 *
 *     the integral of b(k(w)) from 0 to v, less half the integral of A(k(w)) from v on,
 *
 * where A(k) = a(0) + ... + a(k - 1). The bids do not depend on how any coin fell.
 */
#include "base/hash.h"
#include "online/algorithm.h"

/* The authors' solution of a linear programme. Both a and b are 0 from k = LEVELS on. */
enum { LEVELS = 9 };
static const double a[LEVELS] = {0.24566361, 0.14597716, 0.06497349, 0.02892807, 0.01289279,
                                 0.00576587, 0.00260819, 0.00122399, 0.00063960};
static const double b[LEVELS] = {0.25433639, 0.13150459, 0.05851601, 0.02602926, 0.01156523,
                                 0.00511883, 0.00223589, 0.00093180, 0.00031980};

/* A machine gets a job outright if so many times its bid exceeds the two best bids together. */
#define OUTRIGHT_FACTOR 1.5

/* The chance that a coin round leaves a mark for a later one: (5 - sqrt(13)) / 3. */
#define SENDER_CHANCE 0.46481624151200357

enum mark { NO_MARK, WAS_PICKED, WAS_NOT_PICKED };

struct bidder {
    /* Its largest worths in coin rounds, falling. So k(w) is the number of these that reach w. */
    double worths[LEVELS];
    enum mark mark;
};

struct state {
    struct bidder *bidders; /* by rank */
    uint64_t key, rounds;
};

struct candidate {
    uint32_t rank;
    double worth, bid;
};

static void *start(struct arena *arena, const struct market *market, const struct tuning *tuning)
{
    struct state *const state = arena_take(arena, 1, sizeof *state);

    state->bidders = arena_take(arena, market->working, sizeof *state->bidders);
    state->key = hash_text(market->name, hash_key("correlated", tuning->seed));
    return state;
}

/* Goes down the machine's worths. Below each one, k is one higher, and A has one more term. */
static double bid_of(const struct bidder *bidder, double worth)
{
    double bid = 0, top = worth;

    for (size_t k = 0; k < LEVELS && top > 0; k++) {
        const double bottom = lesser(bidder->worths[k], worth);
        bid += b[k] * (top - bottom) - a[k] / 2 * (bidder->worths[k] - bottom);
        top = bottom;
    }
    return bid;
}

/* A machine to which the job is worth nothing does not bid. */
static void find_best_two(const struct run *run, struct offer job, struct candidate best[2])
{
    const struct state *const state = run->state;
    const struct market *const market = run->ledger.market;

    best[0] = best[1] = (struct candidate){NO_MACHINE, 0, -HUGE_VAL};
    for (uint32_t i = 0; i < offer_machines(job, market); i++) {
        const uint32_t rank = offer_rank(job, i);
        const double worth = offer_worth(job, market, i);
        const struct candidate next = {rank, worth, bid_of(&state->bidders[rank], worth)};

        if (worth == 0 || next.bid <= best[1].bid)
            continue;
        best[1] = next.bid > best[0].bid ? best[0] : next;
        best[0] = next.bid > best[0].bid ? next : best[0];
    }
}

static void add_worth(struct bidder *bidder, double worth)
{
    for (size_t k = 0; k < LEVELS; k++) {
        const double smaller = lesser(bidder->worths[k], worth);
        bidder->worths[k] = greater(bidder->worths[k], worth);
        worth = smaller;
    }
}

/* Returns which of the two is picked. A round either leaves a mark or follows one. */
static size_t toss(struct state *state, struct bidder *pair[2])
{
    const uint64_t chance = hash_index(state->rounds++, state->key);
    const size_t fair_pick = chance & 1, fair_choice = chance >> 1 & 1;
    const enum mark found[2] = {pair[0]->mark, pair[1]->mark};

    pair[0]->mark = pair[1]->mark = NO_MARK;
    if (hash_fraction(chance) < SENDER_CHANCE) {
        pair[fair_choice]->mark = fair_choice == fair_pick ? WAS_PICKED : WAS_NOT_PICKED;
        return fair_pick;
    }
    const size_t followed = found[fair_choice] != NO_MARK ? fair_choice : 1 - fair_choice;
    if (found[followed] == NO_MARK)
        return fair_pick;
    return found[followed] == WAS_NOT_PICKED ? followed : 1 - followed;
}

static struct decision place(struct run *run, struct offer job)
{
    struct state *const state = run->state;
    struct candidate best[2];

    find_best_two(run, job, best);
    if (best[0].bid < 0)
        return DISCARD;
    struct bidder *const first = &state->bidders[best[0].rank];

    if (best[0].bid + best[1].bid < OUTRIGHT_FACTOR * best[0].bid) {
        for (size_t k = 0; k < LEVELS; k++) /* up to this worth, k is now as good as infinite */
            first->worths[k] = greater(first->worths[k], best[0].worth);
        return ledger_enter(&run->ledger, job, best[0].rank);
    }
    struct bidder *pair[2] = {first, &state->bidders[best[1].rank]};

    add_worth(pair[0], best[0].worth);
    add_worth(pair[1], best[1].worth);
    return ledger_enter(&run->ledger, job, best[toss(state, pair)].rank);
}

static double guarantee(const struct tuning *tuning, uint32_t least_capacity)
{
    (void)tuning;
    (void)least_capacity;
    return 0.5086; /* the optimum of the authors' linear programme */
}

const struct algorithm correlated = {
    .name = "correlated",
    .summary = "correlated coins; over a half for weighted graphs",
    .takes = TAKES_SEED,
    .scope = FOR_SINGLE_SLOTS,
    .start = start,
    .place = place,
    .guarantee = guarantee,
};
