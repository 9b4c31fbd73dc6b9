#include "billing/delivery.h"

#include "model/pages.h"

#include <math.h>
#include <stdlib.h>

/* Ten jobs of 0.1 must use up a budget of 1, so a sum this near to its limit has reached it. */
#define ROUNDING 1e-13

static void release(void *owner)
{
    struct readings *const readings = owner;

    counts_free(&readings->others);
    free(readings->sums);
}

static void release_pages(void *owner)
{
    counts_free(owner);
}

static void start_readings(struct readings *readings, struct arena *arena, uint32_t machines)
{
    readings->totals = arena_take(arena, machines, sizeof *readings->totals);
    arena_adopt(arena, release, readings);
}

static void add_to_reading(struct readings *readings, uint64_t key, enum unit unit, double amount)
{
    uint32_t *const count = counts_at(&readings->others, key);

    if (unit == IN_JOBS) {
        if (amount < 0 && *count == 1)
            counts_remove(&readings->others, key);
        else
            *count = (uint32_t)lesser(*count + (amount < 0 ? -1 : greater(amount, 1)), UINT32_MAX);
        return;
    }
    if (*count == 0) {
        readings->sums = grow(readings->sums, &readings->sum_room, readings->sum_count + 1,
                              sizeof *readings->sums);
        readings->sums[readings->sum_count] = (struct sum){0};
        *count = (uint32_t)++readings->sum_count;
    }
    sum_add(&readings->sums[*count - 1], amount);
}

static inline double reading_at(const struct readings *readings, uint64_t key, enum unit unit)
{
    const uint32_t count = counts_get(&readings->others, key);
    return unit == IN_JOBS || count == 0 ? count : sum_total(readings->sums[count - 1]);
}

static inline void add_to_meters(struct readings *readings, const struct contract *contract,
                                 uint32_t rank, const double uses[UNITS], int64_t clock,
                                 uint64_t user)
{
    for (enum unit unit = IN_JOBS; unit < UNITS; unit++)
        sum_add(&readings->totals[rank][unit], uses[unit]);
    for (size_t i = 0; i < contract->limit_count; i++) {
        const struct meter meter = contract->limits[i].meter;
        if (!meter_is_total(meter) && uses[meter.unit] != 0)
            add_to_reading(readings, meter_key(meter, rank, clock, user), meter.unit,
                           uses[meter.unit]);
    }
}

/* The daily meters start with what the machine had on the days of an earlier journal. */
static void enter_earlier_days(struct delivery *delivery, uint32_t rank)
{
    const struct terms *const terms = delivery->market->machines[rank].terms;
    struct text days = terms->past.days;

    for (struct day_total total; days.length > 0 && day_total_take(&days, &total);)
        for (size_t i = 0; i < terms->contract->limit_count; i++) {
            const struct meter meter = terms->contract->limits[i].meter;
            if (!meter.per_user && !meter_is_total(meter) && total.amounts[meter.unit] > 0)
                add_to_reading(&delivery->billed, meter_key(meter, rank, total.day * DAY, NO_USER),
                               meter.unit, total.amounts[meter.unit]);
        }
}

struct delivery *delivery_new(struct arena *arena, const struct market *market)
{
    struct delivery *const delivery = arena_take(arena, 1, sizeof *delivery);

    delivery->market = market;
    delivery->ceilings = arena_take(arena, market->count, sizeof *delivery->ceilings);
    start_readings(&delivery->billed, arena, market->count);
    for (uint32_t rank = 0; rank < market->count; rank++)
        enter_earlier_days(delivery, rank);
    if (market->rules.window > 0) {
        start_readings(&delivery->held, arena, market->count);
        delivery->responses = arena_take(arena, market->count, sizeof *delivery->responses);
    }
    if (market->rules.pages)
        arena_adopt(arena, release_pages, &delivery->pages);
    if (market->has_shares)
        delivery->sponsors = arena_take(arena, market->count, sizeof *delivery->sponsors);
    return delivery;
}

double delivery_reading(const struct delivery *delivery, uint32_t rank, struct meter meter,
                        int64_t clock, uint64_t user)
{
    if (meter_is_total(meter))
        return delivery_total(delivery, rank, meter.unit);
    const uint64_t key = meter_key(meter, rank, clock, user);
    const double billed = reading_at(&delivery->billed, key, meter.unit);

    return delivery_has_events(delivery) ? billed + reading_at(&delivery->held, key, meter.unit)
                                         : billed;
}

double delivery_likely(const struct delivery *delivery, uint32_t rank, struct meter meter,
                       int64_t clock)
{
    const uint64_t key = meter_key(meter, rank, clock, NO_USER);

    return reading_at(&delivery->billed, key, meter.unit) +
           LIKELY_SHARE * reading_at(&delivery->held, key, meter.unit);
}

struct quote quote_as_given(const struct market *market, struct offer job, uint32_t rank)
{
    const struct machine *const machine = &market->machines[rank];
    const uint32_t index = audience_find(job.audience, rank);
    const double money = machine->terms->flat == PER_DAY
                             ? machine->terms->cpm
                             : machine->speed * (machine->terms->flat ? 1 : job.size);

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

bool delivery_has_paid(const struct delivery *delivery, uint32_t rank, int64_t clock)
{
    return delivery->market->machines[rank].terms->flat == PER_DAY &&
           delivery_reading(delivery, rank, JOBS_OF_DAY, clock, NO_USER) > 0;
}

static double ceiling_of(const struct delivery *delivery, const struct quote *quote, int64_t day)
{
    struct ceiling *const last = &delivery->ceilings[quote->rank];

    if (last->contract != quote->contract || last->day != day)
        *last = (struct ceiling){quote->contract, day, contract_ceiling(quote->contract, day)};
    return last->amount;
}

/* Once a day is paid for, its further jobs cost nothing, and so no limit on money stops them. */
struct quote delivery_quote(const struct delivery *delivery, struct offer job, uint32_t index,
                            int64_t clock)
{
    const struct terms *const latest = delivery->market->machines[job.audience->ranks[index]].terms;
    struct quote quote = quote_of(delivery->market, job, index, terms_at(latest, job.time));
    const struct contract *const contract = quote.contract;
    const bool paid = contract->pays_by_day && delivery_has_paid(delivery, quote.rank, clock);
    double part = 1; /* of the job, for which there is room */

    if (paid)
        quote.uses[IN_MONEY] = 0;
    if (terms_idle(latest))
        quote.state = QUOTE_FULL;
    for (size_t i = 0; i < contract->limit_count && quote.state == QUOTE_OPEN; i++) {
        const struct meter meter = contract->limits[i].meter;
        const double most = contract->limits[i].most;
        const double reading = delivery_reading(delivery, quote.rank, meter, clock, job.user);

        if (paid && meter.unit == IN_MONEY)
            continue;
        if (has_reached(contract, meter, reading, most) ||
            (meter.per_user && job.user == NO_USER && most < HUGE_VAL))
            quote.state = meter.per_user ? QUOTE_BARRED : QUOTE_FULL;
        else if (part * quote.uses[meter.unit] > most - reading)
            part = (most - reading) / quote.uses[meter.unit];
    }
    if (quote.state == QUOTE_OPEN && !paid &&
        has_reached(contract, (struct meter){contract->goal_unit, .per_user = false},
                    delivery_total(delivery, quote.rank, contract->goal_unit),
                    ceiling_of(delivery, &quote, day_of(clock))))
        quote.state = QUOTE_AHEAD;
    quote.uses[IN_CLICKS] *= part;
    quote.uses[IN_MONEY] *= part;
    quote.gain = quote.uses[IN_MONEY] + contract->penalty;
    return quote;
}

void delivery_enter(struct delivery *delivery, const struct quote *quote, int64_t clock,
                    uint64_t user)
{
    add_to_meters(&delivery->billed, quote->contract, quote->rank, quote->uses, clock, user);
}

/* A page's meter reads 0 or 1, so each count holds the readings of many meters as its bits. */
enum { METERS_PER_COUNT = 32 };

static uint32_t bit_of(uint32_t meter)
{
    return UINT32_C(1) << meter % METERS_PER_COUNT;
}

void delivery_bar_rivals(const struct delivery *delivery, uint64_t page, struct quote *quotes,
                         uint32_t count)
{
    uint32_t fetched = UINT32_MAX, readings = 0;

    for (struct quote *quote = quotes; quote < quotes + count; quote++)
        for (size_t i = 0; i < quote->contract->page_meter_count && quote_is_billed(quote); i++) {
            const uint32_t meter = quote->contract->page_meters[i];

            if (meter / METERS_PER_COUNT != fetched) {
                fetched = meter / METERS_PER_COUNT;
                readings = counts_get(&delivery->pages, page_key(fetched, page));
            }
            if (readings & bit_of(meter))
                quote->state = QUOTE_BARRED;
        }
}

void delivery_fill_slot(struct delivery *delivery, const struct contract *contract, uint64_t page)
{
    for (size_t i = 0; i < contract->page_meter_count; i++) {
        const uint32_t meter = contract->page_meters[i];
        *counts_at(&delivery->pages, page_key(meter / METERS_PER_COUNT, page)) |= bit_of(meter);
    }
}

void delivery_hold(struct delivery *delivery, uint32_t rank, const double uses[UNITS],
                   int64_t clock, uint64_t user)
{
    add_to_meters(&delivery->held, delivery->market->machines[rank].terms->contract, rank, uses,
                  clock, user);
}

/* Sets for each unit that the quote uses what its limits have left, were nothing held. */
static void find_room(const struct delivery *delivery, const struct quote *quote, int64_t clock,
                      uint64_t user, double room[UNITS])
{
    room[IN_JOBS] = room[IN_CLICKS] = room[IN_MONEY] = HUGE_VAL;
    for (size_t i = 0; i < quote->contract->limit_count; i++) {
        const struct meter meter = quote->contract->limits[i].meter;
        const double most = quote->contract->limits[i].most;

        if (quote->uses[meter.unit] == 0 || (meter.per_user && user == NO_USER))
            continue;
        const double reading =
            meter_is_total(meter)
                ? delivery_billed(delivery, quote->rank, meter.unit)
                : reading_at(&delivery->billed, meter_key(meter, quote->rank, clock, user),
                             meter.unit);
        room[meter.unit] = has_reached(quote->contract, meter, reading, most)
                               ? 0
                               : lesser(room[meter.unit], most - reading);
    }
}

void delivery_settle(struct delivery *delivery, struct quote *quote, int64_t clock, uint64_t user)
{
    double *const uses = quote->uses, room[UNITS];

    if (quote->contract->pays_by_day && uses[IN_JOBS] > 0 &&
        reading_at(&delivery->billed, meter_key(JOBS_OF_DAY, quote->rank, clock, NO_USER),
                   IN_JOBS) == 0)
        uses[IN_MONEY] = delivery->market->machines[quote->rank].terms->cpm;
    find_room(delivery, quote, clock, user, room);
    if (uses[IN_JOBS] > 0 && (room[IN_JOBS] == 0 || room[IN_MONEY] == 0)) {
        quote->state = QUOTE_FULL;
        return;
    }
    if (uses[IN_CLICKS] > room[IN_CLICKS]) {
        uses[IN_MONEY] *= room[IN_CLICKS] / uses[IN_CLICKS];
        uses[IN_CLICKS] = room[IN_CLICKS];
    }
    uses[IN_MONEY] = lesser(uses[IN_MONEY], room[IN_MONEY]);
    quote->gain = uses[IN_MONEY] + uses[IN_JOBS] * quote->contract->penalty;
    delivery_enter(delivery, quote, clock, user);
}

void delivery_count_user(struct delivery *delivery, uint32_t rank, int64_t clock, uint64_t user)
{
    const struct contract *const contract = delivery->market->machines[rank].terms->contract;

    for (size_t i = 0; i < contract->limit_count; i++)
        if (contract->limits[i].meter.per_user)
            add_to_reading(&delivery->billed,
                           meter_key(contract->limits[i].meter, rank, clock, user), IN_JOBS, 1);
}

double delivery_short(const struct delivery *delivery, uint32_t rank)
{
    const struct contract *const contract = delivery->market->machines[rank].terms->contract;
    const double had = contract->delivered + delivery_billed(delivery, rank, contract->goal_unit);

    return had >= contract->goal * (1 - ROUNDING) ? 0 : contract->goal - had;
}
