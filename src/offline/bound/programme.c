#include "offline/bound/programme.h"

#include "base/hash.h"
#include "base/progress.h"
#include "model/pages.h"

#include <math.h>
#include <stdlib.h>

static uint32_t add_resource(struct programme *programme)
{
    const uint32_t number = problem_add_resource(&programme->problem, (struct supply){0});

    programme->asked =
        grow(programme->asked, &programme->asked_room, number + 1, sizeof *programme->asked);
    programme->asked[number] = 0;
    return number;
}

/* The resource of a limit that is no total. If an edit has changed it, the higher one counts. */
static uint32_t resource_for(struct programme *programme, uint64_t key, double supply)
{
    uint32_t *const number = counts_at(&programme->resources, key);

    if (*number == 0)
        *number = add_resource(programme);
    programme->problem.supplies[*number].free =
        greater(programme->problem.supplies[*number].free, supply);
    return *number;
}

static void use_shared(struct programme *programme, struct uses *uses, double amount, uint64_t key,
                       double supply)
{
    uses->list[uses->count++] = (struct problem_use){amount, resource_for(programme, key, supply)};
}

static void use_own(struct programme *programme, struct uses *uses, uint64_t key, double supply)
{
    if (programme->deal->pieces == 1)
        use_shared(programme, uses, 1, key, supply);
    else
        uses->own[uses->own_count++] = (struct own_use){key, supply};
}

static uint64_t share_key(uint32_t rank)
{
    return hash_key("share", rank);
}

static void list_further_uses(struct programme *programme, const struct held_job *job,
                              const struct quote *quote, struct uses *uses)
{
    const struct contract *const contract = quote->contract;

    for (size_t i = 0; job->page != NO_PAGE && i < contract->page_meter_count; i++)
        use_own(programme, uses, page_key(contract->page_meters[i], job->page), 1);
    if (contract->share > 0)
        use_shared(programme, uses, 1, share_key(quote->rank),
                   ceil(programme->machines[quote->rank].due));
    if (contract->pays_by_day)
        use_shared(programme, uses, 1,
                   hash_index((uint64_t)day_of(job->clock), share_key(quote->rank)), 1);
}

static bool bars(struct limit limit, uint64_t user)
{
    return limit.most == 0 || (limit.most < HUGE_VAL && limit.meter.per_user && user == NO_USER);
}

static bool bids(const struct programme *programme, const struct contract *contract)
{
    return contract->share == 0 || programme->sponsors_bid;
}

bool programme_admits(const struct programme *programme, const struct contract *contract,
                      uint64_t user)
{
    for (size_t i = 0; i < contract->limit_count; i++)
        if (bars(contract->limits[i], user))
            return false;
    return bids(programme, contract);
}

static void use_limit(struct programme *programme, const struct held_job *job,
                      const struct quote *quote, struct limit limit, struct uses *uses)
{
    const enum unit unit = limit.meter.unit;

    if (meter_is_total(limit.meter)) {
        if (unit != IN_JOBS)
            uses->list[uses->count++] =
                (struct problem_use){quote->uses[unit], total_of(quote->rank, unit)};
        return;
    }
    const uint64_t key = meter_key(limit.meter, quote->rank, job->clock, job->user);
    if (limit.meter.per_user) {
        use_own(programme, uses, key, limit.most);
        return;
    }
    programme->machines[quote->rank].budget_days +=
        unit == IN_MONEY && counts_get(&programme->resources, key) == 0;
    use_shared(programme, uses, quote->uses[unit], key,
               supply_for(limit, quote->contract, quote->uses[unit]));
}

bool programme_list_uses(struct programme *programme, const struct held_job *job,
                         const struct quote *quote, struct uses *uses)
{
    const struct contract *const contract = quote->contract;

    if (quote->gain <= job->reserve || !bids(programme, contract))
        return false;
    uses->list[0] = (struct problem_use){1, total_of(quote->rank, IN_JOBS)};
    uses->count = 1;
    uses->own_count = 0;
    for (size_t i = 0; i < contract->limit_count; i++) {
        if (bars(contract->limits[i], job->user))
            return false;
        if (contract->limits[i].most < HUGE_VAL)
            use_limit(programme, job, quote, contract->limits[i], uses);
    }
    list_further_uses(programme, job, quote, uses);
    return true;
}

/* `own` counts what the options of this piece have used of each user's and each page's limits. */
static void add_card(struct programme *programme, size_t index, struct counts *own)
{
    const struct card card = programme->deal->cards[index];
    const struct held_job *const job = deal_job(programme->deal, programme->held, index);
    const uint32_t *const places = held_running(programme->held, job);
    const bool whole = programme->deal->pieces == 1;
    struct uses uses;

    if (whole)
        problem_add_job(&programme->problem, card.weight, job->reserve);
    for (uint32_t i = 0; i < job->machines; i++) {
        const struct quote quote = held_quote(programme->held, job, places[i]);
        struct programme_machine *const machine = &programme->machines[quote.rank];

        machine->due += card.weight * quote.contract->share;
        if (!programme_list_uses(programme, job, &quote, &uses))
            continue;
        if (whole)
            problem_add_option(&programme->problem, quote.gain, uses.list, uses.count);
        for (size_t n = 0; n < uses.count; n++)
            programme->asked[uses.list[n].resource] += card.weight * uses.list[n].amount;
        for (size_t n = 0; n < uses.own_count && !programme->own_limits_bind; n++)
            programme->own_limits_bind = ++*counts_at(own, uses.own[n].key) > uses.own[n].supply;
        machine->last_time = job->time > machine->last_time ? job->time : machine->last_time;
        for (size_t unit = 0; unit < UNITS; unit++)
            machine->largest_uses[unit] = greater(machine->largest_uses[unit], quote.uses[unit]);
    }
}

/* A share's supply is what was due at its last option, unless the jobs have lost their order. */
static void complete_shares(struct programme *programme)
{
    const struct deal *const deal = programme->deal;

    if (deal->pieces == 1 && deal->count == programme->held->count)
        return;
    for (uint32_t rank = 0; rank < programme->held->market->working; rank++)
        if (counts_get(&programme->resources, share_key(rank)) > 0)
            resource_for(programme, share_key(rank), ceil(programme->machines[rank].due));
}

struct programme programme_of(const struct held *held, const struct deal *deal, bool sponsors_bid)
{
    const uint32_t working = held->market->working;
    const uint32_t totals = total_of(working, 0);
    struct programme programme = {held,
                                  deal,
                                  sponsors_bid,
                                  .machines = allocate(working, sizeof *programme.machines),
                                  .asked = allocate(totals, sizeof *programme.asked),
                                  .asked_room = totals};
    struct counts own = {0};

    for (uint32_t i = 0; i < totals; i++)
        add_resource(&programme);
    for (uint32_t rank = 0; rank < working; rank++)
        programme.machines[rank].last_time = EARLIEST;
    for (size_t piece = 0; piece < deal->pieces; piece++) {
        progress_report("listing the limits", (double)piece / (double)deal->pieces);
        for (size_t i = deal->firsts[piece]; i < deal->firsts[piece + 1]; i++)
            add_card(&programme, i, &own);
        counts_clear(&own);
    }
    counts_free(&own);
    complete_shares(&programme);
    return programme;
}

void programme_free(struct programme *programme)
{
    problem_free(&programme->problem);
    counts_free(&programme->resources);
    free(programme->asked);
    free(programme->machines);
}
