#include "offline/score.h"

#include "billing/shares.h"

#include <math.h>

struct market_part {
    struct standing counted;
    bool changed;
};

void score_start(struct score *score, struct arena *arena, const struct fleet *fleet,
                 enum scoring scoring)
{
    *score = (struct score){
        .fleet = fleet,
        .optima = scoring != VALUE_ALONE ? optima_start(arena, fleet, NULL, NULL) : NULL,
        .parts = arena_take(arena, fleet->market_count, sizeof *score->parts),
        .changed = arena_take(arena, fleet->market_count, sizeof *score->changed),
    };
    books_open(&score->books, arena, fleet, WITHIN_LIMITS);
    for (uint32_t i = 0; scoring == WITH_OPTIMUM && i < fleet->market_count; i++)
        if (score->optima[i].hindsight)
            hindsight_follow(score->optima[i].hindsight, score->books.ledgers[i].delivery);
}

enum effect score_add(struct score *score, const struct job *job)
{
    const bool sponsored = score->optima && score->fleet->has_shares &&
                           is_sponsored(&score->fleet->markets[job->market], job->offer,
                                        fleet_rank(score->fleet, job->machine));

    if (score->optima && !sponsored &&
        !optimum_add(&score->optima[job->market], job->offer, NULL) && job->machine == NO_MACHINE)
        return BILLED;
    const struct posting posting = books_bill(&score->books, job);
    const uint32_t market = job->event && posting.machine != NO_MACHINE
                                ? score->fleet->machines[posting.machine].market
                                : job->market;

    if (sponsored)
        hindsight_give(score->optima[market].hindsight, job->offer,
                       (struct decision){fleet_rank(score->fleet, job->machine), posting.gain});
    if (!score->parts[market].changed)
        score->changed[score->changed_count++] = market;
    score->parts[market].changed = true;
    return posting.effect;
}

double score_threshold(const struct score *score, uint32_t market)
{
    return score->optima ? score->optima[market].threshold : HUGE_VAL;
}

static void replace_term(struct sum *sum, double old, double new)
{
    sum_add(sum, -old);
    sum_add(sum, new);
}

struct standing score_so_far(struct score *score)
{
    while (score->changed_count > 0) {
        const uint32_t market = score->changed[--score->changed_count];
        struct market_part *const part = &score->parts[market];
        const struct standing now = {sum_total(score->books.ledgers[market].value),
                                     score->optima ? optimum_value(&score->optima[market], 1) : 0};

        replace_term(&score->value, part->counted.value, now.value);
        replace_term(&score->optimum, part->counted.optimum, now.optimum);
        *part = (struct market_part){now, false};
    }
    return (struct standing){sum_total(score->value), sum_total(score->optimum)};
}

/* Under free disposal the ledger gives no slot to a job of size 0, but such a job is billed too. */
static uint64_t count_credited(const struct score *score, size_t machine)
{
    const struct machine *const own = &score->fleet->machines[machine];

    if (score->fleet->rules.capped || terms_idle(own->terms))
        return score->books.ledgers[own->market].held[fleet_rank(score->fleet, machine)];
    return score->books.assigned[machine] < own->capacity ? score->books.assigned[machine]
                                                          : own->capacity;
}

static void add_machine(const struct score *score, size_t machine, struct tally *tally)
{
    const struct ledger *const ledger =
        &score->books.ledgers[score->fleet->machines[machine].market];
    const uint32_t rank = fleet_rank(score->fleet, machine);
    const uint64_t assigned = score->books.assigned[machine],
                   credited = count_credited(score, machine);

    ledger_recount(ledger, rank, &tally->value);
    tally->credited += credited;
    tally->assigned += assigned;
    tally->over += score->books.windows ? score->books.over[machine] : assigned - credited;
    if (ledger->delivery)
        sum_join(&tally->revenue, ledger->delivery->billed.totals[rank][IN_MONEY]);
}

struct tally score_machine(const struct score *score, size_t machine)
{
    struct tally tally = {0};

    add_machine(score, machine, &tally);
    return tally;
}

struct tally score_markets(const struct score *score, uint32_t first, uint32_t count)
{
    struct tally tally = {0};

    for (const struct ledger *ledger = score->books.ledgers + first; count-- > 0; ledger++) {
        const size_t leader = fleet_first_of(score->fleet, ledger->market);
        for (size_t i = 0; i < ledger->market->count; i++)
            add_machine(score, leader + i, &tally);
        sum_join(&tally.reserves, ledger->reserves);
    }
    sum_join(&tally.value, tally.reserves);
    sum_join(&tally.revenue, tally.reserves);
    return tally;
}

double score_short(const struct score *score, size_t machine)
{
    const struct machine *const own = &score->fleet->machines[machine];
    const struct ledger *const ledger = &score->books.ledgers[own->market];

    if (own->capacity == UNLIMITED)
        return 0;
    return ledger->delivery ? delivery_short(ledger->delivery, fleet_rank(score->fleet, machine))
                            : (double)(own->capacity - count_credited(score, machine));
}

double score_owed(const struct score *score, int64_t last_time)
{
    const int64_t day = zone_day(score->fleet->rules.zone, last_time);
    struct sum owed = {0};

    for (size_t i = 0; i < score->fleet->count; i++) {
        const struct terms *const terms = score->fleet->machines[i].terms;
        const struct period later = {day + 1, INT64_MAX};
        if (terms_period(terms).end == ALL_TIME.end ||
            flight_days(&terms->contract->flight, later, ALL_DAYS) == 0)
            sum_add(&owed, terms->contract->penalty * score_short(score, i));
    }
    return sum_total(owed);
}
