#include "offline/bound/piecewise.h"

#include "prices/pieces.h"

#include <math.h>
#include <stdlib.h>

/* What is needed to judge one machine's options quickly, without listing their uses. */
struct tariff {
    double speed, penalty;
    double costs[UNITS]; /* of one unit of each of its totals, at the present prices */
    double most_money;   /* about what a job can pay, if a larger one would be cut down to fit */
    enum {
        BY_TOTALS,    /* it has no other limits, so its costs are all that an option costs */
        AT_LEAST,     /* other limits may add to those costs, bar a job, or cut it down */
        UNJUDGED,     /* each option is made, as where its terms change or it is a sponsorship */
        NOT_A_BIDDER, /* it has no option at all */
    } kind;

    /* Those of its totals that count: their numbers in a piece, and 1 over their supplies. */
    uint32_t total_count;
    struct total {
        enum unit unit;
        uint32_t number;
        double part;
    } totals[UNITS];
};

struct piecewise {
    struct programme *programme;
    uint32_t *numbers;      /* by the programme's resource: its number in a piece, or NO_RESOURCE */
    struct tariff *tariffs; /* by working rank */

    /* Room for the machines of one job. */
    double *surpluses;
    uint32_t *chosen;
};

static void heed_limit(struct tariff *tariff, const struct programme *programme, uint32_t rank,
                       struct limit limit)
{
    const enum unit unit = limit.meter.unit;
    const double *const largest = programme->machines[rank].largest_uses;
    const double supply = meter_is_total(limit.meter)
                              ? programme->problem.supplies[total_of(rank, unit)].free
                              : limit.most;

    if (!meter_is_total(limit.meter) || largest[unit] > supply)
        tariff->kind = AT_LEAST;
    if (largest[unit] > supply)
        tariff->most_money = lesser(tariff->most_money, largest[IN_MONEY] * supply / largest[unit]);
}

static struct tariff tariff_of(const struct piecewise *piecewise, uint32_t rank)
{
    const struct programme *const programme = piecewise->programme;
    const struct machine *const machine = &programme->held->market->machines[rank];
    const struct contract *const contract = machine->terms->contract;
    struct tariff tariff = {machine->speed, contract->penalty, .most_money = HUGE_VAL,
                            .kind = contract->page_meter_count > 0 ? AT_LEAST : BY_TOTALS};

    for (size_t i = 0; i < contract->limit_count; i++)
        heed_limit(&tariff, programme, rank, contract->limits[i]);
    if (machine->terms->earlier || contract->share > 0)
        tariff.kind = UNJUDGED;
    if (programme->machines[rank].largest_uses[IN_JOBS] == 0)
        tariff.kind = NOT_A_BIDDER;
    for (enum unit unit = IN_JOBS; unit < UNITS && tariff.kind < UNJUDGED; unit++) {
        const uint32_t total = total_of(rank, unit);

        if (piecewise->numbers[total] == NO_RESOURCE)
            continue;
        const double part = 1 / programme->problem.supplies[total].free;
        tariff.totals[tariff.total_count++] = (struct total){unit, piecewise->numbers[total], part};
        if (part == HUGE_VAL) /* a ceiling has left it no room, but a job may need no clicks */
            tariff.kind = unit == IN_JOBS ? NOT_A_BIDDER : UNJUDGED;
    }
    return tariff;
}

static void set_costs(void *owner, const struct demand *shared)
{
    const struct piecewise *const piecewise = owner;

    for (uint32_t rank = 0; rank < piecewise->programme->held->market->working; rank++) {
        struct tariff *const tariff = &piecewise->tariffs[rank];

        for (uint32_t i = 0; i < tariff->total_count; i++) {
            const struct total total = tariff->totals[i];
            tariff->costs[total.unit] = shared[total.number].price * total.part;
        }
    }
}

/* What add_option comes to for a machine that has only totals, in a third of the time. */
static void add_by_totals(const struct tariff *tariff, struct piece *piece, struct offer job,
                          uint32_t place)
{
    const double money = tariff->speed * audience_size(job.audience, place, job.size);
    const double amounts[UNITS] = {1, offer_clicks(job, place), money};
    struct problem_use uses[UNITS];

    for (uint32_t i = 0; i < tariff->total_count; i++) {
        const struct total total = tariff->totals[i];
        uses[i] = (struct problem_use){amounts[total.unit] * total.part, total.number};
    }
    if (money + tariff->penalty > job.reserve)
        problem_add_option(&piece->problem, money + tariff->penalty, uses, tariff->total_count);
}

static void add_option(const struct piecewise *piecewise, struct piece *piece,
                       const struct held_job *job, uint32_t place)
{
    const struct quote quote = held_quote(piecewise->programme->held, job, place);
    struct uses uses;

    if (!programme_list_uses(piecewise->programme, job, &quote, &uses))
        return;
    const double part = problem_scale_uses(&piecewise->programme->problem, piecewise->numbers,
                                           uses.list, &uses.count);
    if (part * quote.gain <= job->reserve)
        return;
    for (size_t i = 0; i < uses.own_count; i++)
        uses.list[uses.count++] =
            (struct problem_use){part, piece_resource(piece, uses.own[i].key, uses.own[i].supply)};
    problem_add_option(&piece->problem, part * quote.gain, uses.list, uses.count);
}

/* The surplus that the job is sure of, and its largest worth, on the machines that are judged. */
struct judgement {
    double sure, most_worth;
};

/* Sets the most surplus that each option can have. It is infinite if the option must be made. */
static struct judgement judge(const struct piecewise *piecewise, const struct held_job *job,
                              const uint32_t *places)
{
    const struct offer offer = held_offer(piecewise->programme->held, job);
    static const double further_costs[] = {[BY_TOTALS] = 0, [AT_LEAST] = HUGE_VAL}; /* no branch */
    struct judgement judgement = {job->reserve, 0};

    for (uint32_t i = 0; i < job->machines; i++) {
        const struct tariff *const tariff = &piecewise->tariffs[offer.audience->ranks[places[i]]];
        const double money = tariff->speed * audience_size(offer.audience, places[i], job->size);
        const double worth = money + tariff->penalty;
        const double surplus = worth - tariff->costs[IN_JOBS] - tariff->costs[IN_MONEY] * money -
                               tariff->costs[IN_CLICKS] * offer_clicks(offer, places[i]);

        if (UNLIKELY(tariff->kind >= UNJUDGED)) {
            piecewise->surpluses[i] = tariff->kind == UNJUDGED ? HUGE_VAL : -HUGE_VAL;
            continue;
        }
        piecewise->surpluses[i] = surplus;
        judgement.sure = greater(judgement.sure, surplus - further_costs[tariff->kind]);
        judgement.most_worth =
            greater(judgement.most_worth, lesser(money, tariff->most_money) + tariff->penalty);
    }
    return judgement;
}

/* A branch on being chosen would be mispredicted, so each place is written and then kept or not. */
static void add_job(const struct piecewise *piecewise, struct piece *piece,
                    const struct held_job *job, uint32_t weight)
{
    const struct offer offer = held_offer(piecewise->programme->held, job);
    const uint32_t *const places = held_running(piecewise->programme->held, job);
    const struct judgement judgement = judge(piecewise, job, places);
    const double least = judgement.sure - piece->reach * judgement.most_worth;
    uint32_t *const chosen = piecewise->chosen, count = 0;

    for (uint32_t i = 0, machines = job->machines; i < machines; i++) {
        chosen[count] = places[i];
        count += piecewise->surpluses[i] >= least;
    }
    problem_add_job(&piece->problem, weight, job->reserve);
    for (uint32_t i = 0; i < count; i++) {
        const struct tariff *const tariff = &piecewise->tariffs[offer.audience->ranks[chosen[i]]];

        if (tariff->kind == BY_TOTALS)
            add_by_totals(tariff, piece, offer, chosen[i]);
        else
            add_option(piecewise, piece, job, chosen[i]);
    }
    piece_end_job(piece, judgement.most_worth);
}

static void state(void *owner, size_t number, struct piece *piece)
{
    const struct piecewise *const piecewise = owner;
    const struct deal *const deal = piecewise->programme->deal;

    for (size_t card = deal->firsts[number]; card < deal->firsts[number + 1]; card++)
        add_job(piecewise, piece, deal_job(deal, piecewise->programme->held, card),
                deal->cards[card].weight);
}

struct bracket solve_piecewise(struct programme *programme, const bool *keep, double tolerance,
                               struct demand *demands)
{
    const uint32_t working = programme->held->market->working;
    struct piecewise piecewise = {
        programme, allocate(programme->problem.resource_count, sizeof *piecewise.numbers),
        allocate(working, sizeof *piecewise.tariffs),
        allocate(working, sizeof *piecewise.surpluses),
        allocate(working, sizeof *piecewise.chosen)};
    const struct pieces pieces = {programme->deal->pieces,
                                  problem_number_kept(&programme->problem, keep, piecewise.numbers),
                                  (double)programme->deal->count,
                                  set_costs,
                                  state,
                                  &piecewise};
    struct demand *const parts = allocate(pieces.shared, sizeof *parts);

    for (uint32_t rank = 0; rank < working; rank++)
        piecewise.tariffs[rank] = tariff_of(&piecewise, rank);
    const struct bracket bracket = solve_pieces(&pieces, tolerance, parts);
    demands_of_parts(&programme->problem, piecewise.numbers, parts, demands);
    free(parts);
    free(piecewise.numbers);
    free(piecewise.tariffs);
    free(piecewise.surpluses);
    free(piecewise.chosen);
    return bracket;
}
