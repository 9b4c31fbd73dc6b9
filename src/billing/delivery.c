#include "billing/delivery.h"

#include <math.h>
#include <stdlib.h>

/* Ten jobs of 0.1 must use up a budget of 1, so a sum this near to its limit has reached it. */
#define ROUNDING 1e-13

static void release(void *owner)
{
    struct delivery *const delivery = owner;

    counts_free(&delivery->readings);
    free(delivery->sums);
}

static void add_to_reading(struct delivery *delivery, uint64_t key, enum unit unit, double amount)
{
    uint32_t *const count = counts_at(&delivery->readings, key);

    if (unit == IN_JOBS) {
        *count = (uint32_t)lesser(*count + greater(amount, 1), UINT32_MAX);
        return;
    }
    if (*count == 0) {
        delivery->sums = grow(delivery->sums, &delivery->sum_room, delivery->sum_count + 1,
                              sizeof *delivery->sums);
        delivery->sums[delivery->sum_count] = (struct sum){0};
        *count = (uint32_t)++delivery->sum_count;
    }
    sum_add(&delivery->sums[*count - 1], amount);
}

/* The daily meters start with what the machine had on the days of an earlier journal. */
static void enter_earlier_days(struct delivery *delivery, uint32_t rank)
{
    const struct terms *const terms = delivery->market->machines[rank].terms;
    struct text days = terms->past.days;

    for (struct day_total total; days.length > 0 && day_total_take(&days, &total);)
        for (size_t i = 0; i < terms->contract->limit_count; i++) {
            const struct meter meter = terms->contract->limits[i].meter;
            if (!meter.per_user && !meter_is_total(meter))
                add_to_reading(delivery, meter_key(meter, rank, total.day * DAY, NO_USER),
                               meter.unit, total.amounts[meter.unit]);
        }
}

struct delivery *delivery_new(struct arena *arena, const struct market *market)
{
    struct delivery *const delivery = arena_take(arena, 1, sizeof *delivery);

    delivery->market = market;
    delivery->totals = arena_take(arena, market->count, sizeof *delivery->totals);
    arena_adopt(arena, release, delivery);
    for (uint32_t rank = 0; rank < market->count; rank++)
        enter_earlier_days(delivery, rank);
    return delivery;
}

double delivery_reading(const struct delivery *delivery, uint32_t rank, struct meter meter,
                        int64_t clock, uint64_t user)
{
    if (meter_is_total(meter))
        return delivery_total(delivery, rank, meter.unit);
    const uint32_t count = counts_get(&delivery->readings, meter_key(meter, rank, clock, user));
    return meter.unit == IN_JOBS || count == 0 ? count : sum_total(delivery->sums[count - 1]);
}

struct quote quote_of(const struct market *market, struct offer job, uint32_t index,
                      const struct terms *terms)
{
    const uint32_t rank = job.audience->ranks[index];
    const double clicks = offer_clicks(job, index);
    const double money = offer_worth(job, market, index);

    return (struct quote){
        rank, terms->contract, {1, clicks, money}, money + terms->contract->penalty, QUOTE_OPEN};
}

struct quote quote_as_given(const struct market *market, struct offer job, uint32_t rank)
{
    const struct machine *const machine = &market->machines[rank];
    const uint32_t index = audience_find(job.audience, rank);
    const double money = machine->speed * (machine->terms->flat ? 1 : job.size);

    if (index != NO_MACHINE)
        return quote_of(market, job, index, machine->terms);
    return (struct quote){rank, machine->terms->contract, {1, job.size, money}, money, QUOTE_OPEN};
}

/* What a total carries from an earlier journal is added back, since its rounding scales with it. */
static bool has_reached(const struct contract *contract, struct meter meter, double reading,
                        double most)
{
    const double carried = meter_is_total(meter) ? contract->carried[meter.unit] : 0;
    return reading + carried >= (most + carried) * (1 - ROUNDING);
}

double delivery_rest(const struct delivery *delivery, uint32_t rank, struct limit limit,
                     int64_t clock)
{
    const double reading = delivery_reading(delivery, rank, limit.meter, clock, NO_USER);
    const struct contract *const contract = delivery->market->machines[rank].terms->contract;

    return has_reached(contract, limit.meter, reading, limit.most) ? 0 : limit.most - reading;
}

struct quote delivery_quote(const struct delivery *delivery, struct offer job, uint32_t index,
                            int64_t clock)
{
    const struct terms *const latest = delivery->market->machines[job.audience->ranks[index]].terms;
    struct quote quote = quote_of(delivery->market, job, index, terms_at(latest, job.time));
    const struct contract *const contract = quote.contract;
    double part = 1; /* of the job, for which there is room */

    if (terms_idle(latest))
        quote.state = QUOTE_FULL;
    for (size_t i = 0; i < contract->limit_count && quote.state == QUOTE_OPEN; i++) {
        const struct meter meter = contract->limits[i].meter;
        const double most = contract->limits[i].most;
        const double reading = delivery_reading(delivery, quote.rank, meter, clock, job.user);

        if (has_reached(contract, meter, reading, most) ||
            (meter.per_user && job.user == NO_USER && most < HUGE_VAL))
            quote.state = meter.per_user ? QUOTE_BARRED : QUOTE_FULL;
        else if (part * quote.uses[meter.unit] > most - reading)
            part = (most - reading) / quote.uses[meter.unit];
    }
    if (quote.state == QUOTE_OPEN &&
        has_reached(contract, (struct meter){contract->goal_unit, .per_user = false},
                    delivery_total(delivery, quote.rank, contract->goal_unit),
                    contract_ceiling(contract, day_of(clock))))
        quote.state = QUOTE_AHEAD;
    quote.uses[IN_CLICKS] *= part;
    quote.uses[IN_MONEY] *= part;
    quote.gain = quote.uses[IN_MONEY] + contract->penalty;
    return quote;
}

void delivery_enter(struct delivery *delivery, const struct quote *quote, int64_t clock,
                    uint64_t user)
{
    for (enum unit unit = IN_JOBS; unit < UNITS; unit++)
        sum_add(&delivery->totals[quote->rank][unit], quote->uses[unit]);
    for (size_t i = 0; i < quote->contract->limit_count; i++) {
        const struct meter meter = quote->contract->limits[i].meter;
        if (!meter_is_total(meter))
            add_to_reading(delivery, meter_key(meter, quote->rank, clock, user), meter.unit,
                           quote->uses[meter.unit]);
    }
}

void delivery_count_user(struct delivery *delivery, uint32_t rank, int64_t clock, uint64_t user)
{
    const struct contract *const contract = delivery->market->machines[rank].terms->contract;

    for (size_t i = 0; i < contract->limit_count; i++)
        if (contract->limits[i].meter.per_user)
            add_to_reading(delivery, meter_key(contract->limits[i].meter, rank, clock, user),
                           IN_JOBS, 1);
}

double delivery_short(const struct delivery *delivery, uint32_t rank)
{
    const struct contract *const contract = delivery->market->machines[rank].terms->contract;
    const double had = contract->delivered + delivery_total(delivery, rank, contract->goal_unit);

    return had >= contract->goal * (1 - ROUNDING) ? 0 : contract->goal - had;
}
