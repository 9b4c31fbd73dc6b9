#include "prices/pieces.h"

#include "base/bits.h"
#include "base/progress.h"

#include <math.h>
#include <stdlib.h>

/*
 * Tuning. A sample needs some pieces, and some jobs for each shared resource, or its corrections
 * converge slowly. It saves nothing unless it is small enough to grow once more.
 */
enum { FEWEST_SAMPLED = 6, JOBS_PER_RESOURCE = 300, SAMPLE_GROWTH = 3 };

/* A check's lower end is the better for rationing, so the sample may miss the tolerance by this. */
#define SAMPLE_TOLERANCE 1.3

/* It gets up to so many rounds at first, and so many each time that its supplies have changed. */
enum { FIRST_ROUNDS = 400, LATER_ROUNDS = 160 };

/* A piece's own prices get so many rounds when they start from 0, and so many at later checks. */
enum { FIRST_SETTLING = 20, LATER_SETTLING = 10 };

/*
 * One correction is usual. Further ones also lower the softness by COOLING, and go on while each
 * leaves less than NARROWING of the bracket's width.
 */
#define COOLING 0.7
#define NARROWING 0.8

/* When the sample grows, its prices may have far to go. So the softness rises by this factor. */
#define WARMING 8

/* A supply may not be 0, so the sample keeps at least this part of its fair share. */
#define LEAST_SUPPLY 0.05

/*
 * To state a piece takes longer than a round on it. So as many pieces as fit into a fixed room stay
 * for some rounds, in which the prices seldom move far. Only a fresh round gives an upper end.
 */
enum { KEPT_BYTES = 64 << 20, KEPT_ROUNDS = 8 };

/*
 * An option that trails by REACH times the softness would get under a thousandth of its job. But
 * where a resource has few jobs, options that come and go can keep its price from settling. So from
 * round to round, after many, the reach grows by WIDENING.
 */
#define REACH 7
#define WIDENING 1.02
enum { ROUNDS_BEFORE_WIDENING = 400 };

struct search {
    const struct pieces *pieces;
    double tolerance, softness;
    double reach;           /* in times the softness */
    size_t sampled;         /* how many pieces are in the sample; it may have all */
    struct own_prices *own; /* by piece */
    struct piece *kept;     /* the first pieces */
    size_t kept_count, kept_bytes;
    struct piece passing; /* serves for each of the others in turn */

    /* By shared resource. */
    struct supply *supplies; /* of the sample */
    struct demand *demands;  /* the present prices, and what the last visits measured */
    struct demand *best;     /* those of the sample's round that earned most */
    double *last;            /* for stock_move_prices */
    double *strides;         /* demand over slope and softness, when it last had a demand */

    /* What the last check found, for the sample and for the other pieces. */
    struct demand *of_sample, *of_rest;
    double value_of_rest;
};

static double fair_share(const struct search *search)
{
    return (double)search->sampled / (double)search->pieces->count;
}

static void drop_kept(struct search *search)
{
    while (search->kept_count > 0)
        piece_free(&search->kept[--search->kept_count]);
    search->kept_bytes = 0;
}

static struct piece *piece_for(struct search *search, size_t number, struct visit visit)
{
    const bool is_next = number == search->kept_count;
    struct piece *piece = &search->passing;

    if (number < search->kept_count)
        return &search->kept[number];
    if (is_next && visit.settling == 0 && search->kept_bytes < KEPT_BYTES)
        piece_start(piece = &search->kept[search->kept_count++], search->pieces->shared);
    piece_begin(piece, search->reach * visit.softness);
    search->pieces->state(search->pieces->owner, number, piece);
    problem_level_worths(&piece->problem);
    if (piece != &search->passing)
        search->kept_bytes += piece_bytes(piece);
    return piece;
}

/* Sets the demands to those of these pieces. */
static struct findings visit_pieces(struct search *search, size_t first, size_t end,
                                    struct visit visit)
{
    const struct pieces *const pieces = search->pieces;
    struct findings findings = {0};

    for (size_t i = 0; i < pieces->shared; i++)
        search->demands[i] = (struct demand){.price = search->demands[i].price};
    pieces->announce(pieces->owner, search->demands);
    for (size_t number = first; number < end; number++) {
        if (visit.settling > 0)
            progress_report("checking the bound", (double)number / (double)pieces->count);
        piece_visit(piece_for(search, number, visit), &search->own[number], visit, search->demands,
                    &findings);
    }
    return findings;
}

static void copy_demands(const struct search *search, struct demand *to, const struct demand *from)
{
    memcpy(to, from, search->pieces->shared * sizeof *to);
}

/* A price may rise until none of its options is stated. It must then fall as if one still were. */
static void mend_slopes(struct search *search)
{
    for (size_t i = 0; i < search->pieces->shared; i++) {
        struct demand *const demand = &search->demands[i];

        if (demand->slope > 0) {
            search->strides[i] = demand->amount / demand->slope / search->softness;
        } else if (demand->price > 0) {
            demand->amount = search->supplies[i].free / MOST_RATIO;
            demand->slope = demand->amount / (search->strides[i] * search->softness);
        }
    }
}

/* The rounds end early within a tolerance, which also lets them cool; or if `enough` is settled. */
struct aim {
    int rounds;
    double tolerance; /* or 0 */
    double enough;    /* a value that the sample is to earn, or infinite */
};

static bool is_reached(struct aim aim, struct bracket bracket)
{
    if (aim.enough < HUGE_VAL)
        return bracket.low >= aim.enough || bracket.high < aim.enough;
    return bracket_is_within(bracket, aim.tolerance);
}

/* Goes on from the best prices so far, and sets the best for the present supplies. */
static struct bracket solve_sample(struct search *search, struct aim aim)
{
    const struct stock stock = {search->supplies, search->demands, search->pieces->shared};
    struct bracket best = {-HUGE_VAL, HUGE_VAL};
    double streak = 0;

    for (size_t i = 0; i < stock.count; i++)
        search->last[i] = search->demands[i].price = search->best[i].price;
    for (int round = 0; round < aim.rounds && !is_reached(aim, best); round++) {
        const bool fresh = round % KEPT_ROUNDS == 0;

        if (fresh)
            drop_kept(search);
        if (round >= ROUNDS_BEFORE_WIDENING)
            search->reach *= WIDENING;
        const struct findings found =
            visit_pieces(search, 0, search->sampled, (struct visit){search->softness, streak, 0});
        const struct bracket now = stock_bracket(stock, found.earnings);
        const double loss = stock_loss_by_softness(stock, (struct earnings){found.loss, 0});

        if (now.low >= best.low)
            copy_demands(search, search->best, search->demands);
        best = (struct bracket){greater(now.low, best.low),
                                fresh ? lesser(now.high, best.high) : best.high};
        report_narrowing(best, search->tolerance);
        mend_slopes(search);
        if (aim.tolerance > 0)
            search->softness = softness_after(search->softness, loss, now);
        const double agreement = found.agreement + stock_move_prices(stock, search->last, streak);
        streak = agreement >= 0 ? streak + 1 : 0;
    }
    drop_kept(search);
    return best;
}

/* Visits all pieces at the sample's best prices, and returns the upper end. */
static double check_prices(struct search *search, int settling)
{
    const struct visit visit = {search->softness, 0, settling};

    copy_demands(search, search->demands, search->best);
    double high = visit_pieces(search, 0, search->sampled, visit).earnings.surplus;
    copy_demands(search, search->of_sample, search->demands);
    const struct earnings rest =
        visit_pieces(search, search->sampled, search->pieces->count, visit).earnings;
    copy_demands(search, search->of_rest, search->demands);
    search->value_of_rest = rest.value;
    for (size_t i = 0; i < search->pieces->shared; i++)
        high += search->demands[i].price;
    return (high + rest.surplus) * (1 + BRACKET_ROUNDING);
}

/* Gives the sample what the other pieces have left, and returns the lower end. */
static double fill_up(struct search *search, double enough)
{
    double low = search->value_of_rest;

    for (size_t i = 0; i < search->pieces->shared; i++) {
        const struct demand rest = search->of_rest[i];

        search->supplies[i].free = greater(1 - rest.amount, LEAST_SUPPLY * fair_share(search));
        low -= loss_by_excess(rest, 1 - search->supplies[i].free);
    }
    return low + solve_sample(search, (struct aim){LATER_ROUNDS, 0, enough - low}).low;
}

/* The sample gets what it took at the check, and its share of what all pieces left or lacked. */
static void correct(struct search *search)
{
    const double share = fair_share(search);

    for (size_t i = 0; i < search->pieces->shared; i++) {
        const double taken = search->of_sample[i].amount;
        const double left = 1 - taken - search->of_rest[i].amount;

        search->supplies[i].free = greater(taken + share * left, LEAST_SUPPLY * share);
    }
    copy_demands(search, search->best, search->of_sample);
    solve_sample(search, (struct aim){LATER_ROUNDS, 0, HUGE_VAL});
}

static struct bracket solve_at_fair_share(struct search *search, int rounds, double tolerance)
{
    for (size_t i = 0; i < search->pieces->shared; i++)
        search->supplies[i].free = fair_share(search);
    return solve_sample(search, (struct aim){rounds, tolerance, HUGE_VAL});
}

/* If the bracket that it returns is within the tolerance, it has set the results. */
static struct bracket solve_by_sample(struct search *search, struct demand *results)
{
    struct bracket bracket = {-HUGE_VAL, HUGE_VAL};

    solve_at_fair_share(search, FIRST_ROUNDS, SAMPLE_TOLERANCE * search->tolerance);
    for (int settling = FIRST_SETTLING;; settling = LATER_SETTLING) {
        const double width = bracket.high - bracket.low;

        bracket.high = lesser(check_prices(search, settling), bracket.high);
        bracket.low = fill_up(search, bracket.high / (1 + search->tolerance));
        if (bracket_is_within(bracket, search->tolerance) ||
            bracket.high - bracket.low >= NARROWING * width)
            break;
        if (settling == LATER_SETTLING)
            search->softness *= COOLING;
        correct(search);
    }
    for (size_t i = 0; i < search->pieces->shared; i++) {
        results[i] = search->of_rest[i];
        demand_add(&results[i], search->best[i]);
    }
    return bracket;
}

static struct bracket search_bracket(struct search *search, struct demand *results)
{
    const struct pieces *const pieces = search->pieces;
    const double wanted = (double)JOBS_PER_RESOURCE * (double)pieces->shared / pieces->jobs;

    for (search->sampled = (size_t)greater(ceil(wanted * (double)pieces->count), FEWEST_SAMPLED);
         search->sampled * SAMPLE_GROWTH <= pieces->count; search->sampled *= SAMPLE_GROWTH) {
        const struct bracket bracket = solve_by_sample(search, results);

        if (bracket_is_within(bracket, search->tolerance))
            return bracket;
        copy_demands(search, search->best, search->of_sample);
        search->softness = lesser(WARMING * search->softness, FIRST_SOFTNESS);
    }
    search->sampled = pieces->count;
    const struct bracket bracket =
        solve_at_fair_share(search, MOST_ROUNDS_IF_KNOWN, search->tolerance);
    copy_demands(search, results, search->best);
    return bracket;
}

struct bracket solve_pieces(const struct pieces *pieces, double tolerance, struct demand *results)
{
    struct arena arena = {0};
    struct search search = {
        pieces,
        tolerance,
        FIRST_SOFTNESS,
        REACH,
        .own = arena_take(&arena, pieces->count, sizeof *search.own),
        .kept = arena_take(&arena, pieces->count, sizeof *search.kept),
        .supplies = arena_take(&arena, pieces->shared, sizeof *search.supplies),
        .demands = arena_take(&arena, pieces->shared, sizeof *search.demands),
        .best = arena_take(&arena, pieces->shared, sizeof *search.best),
        .last = arena_take(&arena, pieces->shared, sizeof *search.last),
        .strides = arena_take(&arena, pieces->shared, sizeof *search.strides),
        .of_sample = arena_take(&arena, pieces->shared, sizeof *search.of_sample),
        .of_rest = arena_take(&arena, pieces->shared, sizeof *search.of_rest),
    };

    piece_start(&search.passing, pieces->shared);
    const struct bracket bracket = search_bracket(&search, results);
    piece_free(&search.passing);
    for (size_t i = 0; i < pieces->count; i++)
        free(search.own[i].list);
    arena_free(&arena);
    return bracket;
}
