/*
 * Contracts against a plain checker, which scans all earlier jobs and asks libc for the calendar.
 * Random sheets and logs go through the real reader. They lie around both changes of summer time,
 * and the logs are in any order. Half of them have pages, whose slots are mixed together, and some
 * have sponsorships.
 */
#include "input/jobs.h"
#include "instance.h"
#include "offline/score.h"
#include "online/algorithms.h"

#include <time.h>
#include <unistd.h>

enum { ORDERS = 5, LOG = 150, TINY_ORDERS = 3, TINY_LOG = 7, DAYS = 9, NOBODY = -1 };
#define NONE HUGE_VAL

/* Orders start and end at multiples of so many minutes. */
enum { STEP = 15 };

static const struct {
    const char *text;
    enum { PER_HOURS, PER_WEEK, PER_MONTH, PER_LIFE } kind;
    long hours;
} periods[] = {{"/hour", PER_HOURS, 1},   {" per 6 hours", PER_HOURS, 6},
               {"/day", PER_HOURS, 24},   {" impressions every 2 days", PER_HOURS, 48},
               {"/week", PER_WEEK, 0},    {" a month", PER_MONTH, 0},
               {"/lifetime", PER_LIFE, 0}};

struct order {
    bool flat, clicks, by_day;
    int category; /* or NOBODY */
    double share; /* or 0 */
    double speed, capacity, budget, delivered, daily_cap, daily_budget, penalty;
    double tenths; /* of its ceiling, or 0 */
    time_t start, end;
    int caps, most[2], period[2];
    int first_day, last_day, from, to; /* its hours, if from != to; Monday is 0 */
};

struct line {
    time_t time;
    int user, page; /* or NOBODY */
    double size, reserve;
};

/* A sheet, a log, and what each job has been billed so far. */
struct world {
    struct order orders[ORDERS];
    struct line lines[LOG];
    int order_count, line_count;
    bool has_pages, has_shares;
    struct invoice {
        int order;
        double clicks, money;
    } bills[LOG];
};

/* Whole minutes, hours and days since 1970, and the like, on the zone's clocks. */
struct local {
    long minute, hour, day, month;
    int weekday;
};

static struct local local_of(time_t time)
{
    struct tm tm;

    localtime_r(&time, &tm);
    const long day = 365L * (tm.tm_year - 70) + (tm.tm_year - 69) / 4 + tm.tm_yday;
    const long hour = 24 * day + tm.tm_hour;
    return (struct local){60 * hour + tm.tm_min, hour, day, 12L * tm.tm_year + tm.tm_mon,
                          (tm.tm_wday + 6) % 7};
}

static bool has_day(const struct order *order, int weekday)
{
    return (weekday - order->first_day + 7) % 7 <= (order->last_day - order->first_day + 7) % 7;
}

static bool is_open(const struct order *order, int weekday, long hour)
{
    if (order->from <= order->to)
        return order->from == order->to ||
               (has_day(order, weekday) && hour >= order->from && hour < order->to);
    return (has_day(order, weekday) && hour >= order->from) ||
           (has_day(order, (weekday + 6) % 7) && hour < order->to);
}

static bool runs_at(const struct order *order, time_t time)
{
    const struct local local = local_of(time);

    return time >= order->start && time < order->end &&
           is_open(order, local.weekday, local.hour % 24);
}

/* The share of its days that are gone by the end of this one, or of its minutes if that is more. */
static double share_gone(const struct order *order, long today)
{
    const struct local first = local_of(order->start), last = local_of(order->end - 1);
    double days = 0, days_gone = 0, steps = 0, steps_gone = 0;
    long counted = 0;

    for (long minute = first.minute; minute <= last.minute; minute += STEP) {
        const long day = minute / 60 / 24;
        if (!is_open(order, (int)(first.weekday + day - first.day) % 7, minute / 60 % 24))
            continue;
        steps++;
        steps_gone += day <= today;
        days += day != counted;
        days_gone += day != counted && day <= today;
        counted = day;
    }
    return fmax(days_gone / days, steps_gone / steps);
}

static bool share_period(int period, struct local a, struct local b)
{
    switch (periods[period].kind) {
    case PER_HOURS:
        return a.hour / periods[period].hours == b.hour / periods[period].hours;
    case PER_WEEK:
        return a.day - a.weekday == b.day - b.weekday;
    case PER_MONTH:
        return a.month == b.month;
    default:
        return true;
    }
}

/* What an order has had before a line: in all, on that day, and for that user under each cap. */
struct had {
    double units, money, jobs_today, units_today, money_today, seen[2];
};

static struct had had_before(const struct world *world, int at, int number)
{
    const struct order *const order = &world->orders[number];
    const struct local now = local_of(world->lines[at].time);
    struct had had = {0};

    for (int i = 0; i < at; i++) {
        if (world->bills[i].order != number)
            continue;
        const struct local then = local_of(world->lines[i].time);
        const double units = order->clicks ? world->bills[i].clicks : 1;
        had.units += units;
        had.money += world->bills[i].money;
        had.jobs_today += then.day == now.day;
        had.units_today += then.day == now.day ? units : 0;
        had.money_today += then.day == now.day ? world->bills[i].money : 0;
        for (int cap = 0; cap < order->caps; cap++)
            had.seen[cap] += world->lines[i].user == world->lines[at].user &&
                             share_period(order->period[cap], now, then);
    }
    return had;
}

/* Whether the order or a rival has had a slot of the line's page. */
static bool is_on_page(const struct world *world, int at, int number)
{
    const int category = world->orders[number].category, page = world->lines[at].page;

    for (int i = 0; i < at && world->has_pages && page != NOBODY; i++) {
        const int other = world->bills[i].order;
        if (world->lines[i].page == page && other != NOBODY &&
            (other == number || (category != NOBODY && world->orders[other].category == category)))
            return true;
    }
    return false;
}

static double price_of(const struct order *order, double size)
{
    return order->by_day ? order->speed : order->flat ? order->speed / 1000 : order->speed * size;
}

/* Bills the line to the order and returns the gain; or bills nobody and returns -1. */
static double plain_bill(struct world *world, int at, int number, bool paced)
{
    const struct order *const order = &world->orders[number];
    const struct line line = world->lines[at];
    const struct had had = had_before(world, at, number);
    const bool by_money = order->capacity == NONE;
    const double goal = by_money ? order->budget : order->capacity;
    const double units_left =
        fmin(order->capacity - order->delivered - had.units, order->daily_cap - had.units_today);
    const double spent = by_money ? order->delivered
                         : order->flat == order->clicks
                             ? 0
                             : order->delivered * order->speed / (order->flat ? 1000 : 1);
    const bool paid = order->by_day && had.jobs_today > 0;
    const double money_left =
        paid ? NONE
             : fmin(order->budget - spent - had.money, order->daily_budget - had.money_today);
    const double money = paid ? 0 : price_of(order, line.size);

    world->bills[at].order = NOBODY;
    if (!runs_at(order, line.time) || units_left < 1e-9 || money_left < 1e-9 ||
        is_on_page(world, at, number))
        return -1;
    for (int cap = 0; cap < order->caps; cap++)
        if (line.user == NOBODY || had.seen[cap] >= order->most[cap])
            return -1;
    if (paced && !paid && order->tenths > 0 &&
        (order->delivered + (by_money ? had.money : had.units)) * 10 >=
            order->tenths * goal * share_gone(order, local_of(line.time).day) - 1e-9)
        return -1;
    const double part =
        fmin(1, fmin(money_left / money, order->clicks ? units_left / line.size : 1));
    world->bills[at] = (struct invoice){number, part * line.size, part * money};
    return part * money + order->penalty / 1000;
}

static double brute_force(struct world *world, int at)
{
    if (at == world->line_count)
        return 0;
    world->bills[at].order = NOBODY;
    double best = world->lines[at].reserve + brute_force(world, at + 1);
    for (int number = 0; number < world->order_count; number++) {
        const double gain = plain_bill(world, at, number, true);
        best = gain < 0 ? best : fmax(best, gain + brute_force(world, at + 1));
    }
    return best;
}

/* Whole tenths make ties and exact limits common. */
static double sometimes(double most, double otherwise)
{
    return random_below(3) == 0 ? (1 + random_below((size_t)(10 * most) + 1)) / 10.0 : otherwise;
}

static struct order random_order(time_t begin, double scale, bool sponsor)
{
    struct order order = {random_below(2), random_below(4) == 0, .caps = (int)random_below(5) / 2};

    order.speed = random_below(5) * (order.flat ? 500 : 0.5);
    order.category = (int)random_below(3) - 1;
    order.share = sponsor ? (1 + random_below(10)) / 10.0 : 0;
    order.by_day = sponsor && order.flat && random_below(2);
    order.speed /= order.by_day ? 1000 : 1;
    order.capacity = !sponsor && random_below(3) ? 1 + random_below((size_t)scale) : NONE;
    order.budget = sometimes(scale, NONE);
    order.delivered = floor(sometimes(scale / 3, 0));
    order.daily_cap = ceil(sometimes(scale / 4, NONE));
    order.daily_budget = sometimes(scale / 4, NONE);
    order.penalty = order.capacity != NONE && !order.clicks ? 1000 * sometimes(2, 0) : 0;
    order.start = begin + STEP * 60L * random_below(48 * 60 / STEP);
    order.end = begin + 86400L * DAYS - STEP * 60L * random_below(100 * 60 / STEP);
    if (order.capacity != NONE || order.budget != NONE)
        order.tenths = (double[]){0, 11, 14}[random_below(3)];
    for (int cap = 0; cap < order.caps; cap++) {
        order.most[cap] = 1 + (int)random_below(3);
        order.period[cap] = (int)random_below(COUNT(periods));
    }
    if (random_below(3) == 0) {
        order.first_day = (int)random_below(7);
        order.last_day = (int)random_below(7);
        order.from = (int)random_below(24);
        order.to = (int)random_below(24);
    }
    return order;
}

static int by_time(const void *left, const void *right)
{
    const struct line *const a = left, *const b = right;
    return (a->time > b->time) - (a->time < b->time);
}

/* From 25 March or 24 October 2026, so over a change of summer time and the end of a month. */
static void random_world(struct world *world, bool tiny)
{
    const time_t begin = random_below(2) ? 1774396800 : 1792800000;
    const size_t spread = (size_t)3600 * (random_below(2) ? 24 * DAYS : 30),
                 shift = random_below(24 * DAYS * 3600 - spread + 1);

    world->order_count = 1 + (int)random_below(tiny ? TINY_ORDERS : ORDERS);
    world->line_count = 1 + (int)random_below(tiny ? TINY_LOG : LOG);
    world->has_pages = random_below(2);
    world->has_shares = random_below(4) == 0;
    for (int i = 0; i < world->order_count; i++)
        world->orders[i] = random_order(begin, tiny ? 4 : 40, world->has_shares && random_below(2));
    for (int i = 0; i < world->line_count; i++)
        world->lines[i] =
            (struct line){begin + (time_t)(shift + random_below(spread)), (int)random_below(5) - 1,
                          (int)random_below(2 + (size_t)world->line_count / 4) - 1,
                          random_below(20) / 10.0, sometimes(1, 0)};
    if (random_below(2))
        qsort(world->lines, (size_t)world->line_count, sizeof *world->lines, by_time);
}

static void write_order(FILE *file, const struct order *order, int number)
{
    static const char *const names[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
    static const char *const categories[] = {"", "Fast cars", "food", "", "fast CARS", "Food"};
    const double amounts[] = {order->speed,     order->budget,       order->delivered,
                              order->daily_cap, order->daily_budget, order->penalty};

    fprintf(file, "%d,%s,%s,%ld,%ld,%s", number,
            order->by_day ? "CPD"
            : order->flat ? "CPM"
                          : "CPC",
            order->clicks ? "clicks" : "", (long)order->start, (long)order->end,
            order->tenths == 11   ? (order->share > 0 ? "even" : "")
            : order->tenths == 14 ? "frontloaded"
            : number % 2          ? "asap"
                                  : "free");
    fprintf(file, ",%s", categories[1 + order->category + number % 2 * 3]);
    fprintf(file, order->share > 0 ? ",%.0f%%" : ",%.17g",
            order->share > 0 ? 100 * order->share : order->capacity);
    for (size_t i = 0; i < COUNT(amounts); i++)
        fprintf(file, ",%.17g", amounts[i]);
    fputc(',', file);
    for (int cap = 0; cap < order->caps; cap++)
        fprintf(file, "%d%s; ", order->most[cap], periods[order->period[cap]].text);
    fputc(',', file);
    if (order->from != order->to)
        fprintf(file,
                order->to >= 10 && order->to < 12 ? "%s-%s %d-%dam"
                : order->to == 12                 ? "%s to %s %d:00-%dpm"
                                                  : "%s-%s %02d:00-%02d:00",
                names[order->first_day], names[order->last_day], order->from, order->to);
    fputc('\n', file);
}

static void write_files(const struct world *world)
{
    FILE *const sheet = fopen("sheet", "w"), *const log = fopen("log", "w");

    CHECK(sheet && log, "cannot write here");
    fputs("name,basis,unit,start,end,pacing,category,capacity,speed,budget,delivered,daily_cap,"
          "daily_budget,penalty,frequency,hours\n",
          sheet);
    for (int i = 0; i < world->order_count; i++)
        write_order(sheet, &world->orders[i], i);
    fputs("size,time,bid,user,page\n", log);
    for (const struct line *line = world->lines; line < world->lines + world->line_count; line++)
        fprintf(log, "%.17g,%ld,%.17g,%c,%s\n", line->size, (long)line->time, line->reserve,
                line->user == NOBODY ? '-' : 'a' + line->user,
                line->page == NOBODY ? "" : SHOW_TIME(line->page * SECOND));
    CHECK(fclose(sheet) == 0 && fclose(log) == 0, "cannot write here");
}

static void read_files(struct header *header, struct offer *offers, const char *zone, bool pages)
{
    const struct targeting targeting = {.time = "time",
                                        .reserve = "bid",
                                        .user = "user",
                                        .page = pages ? "page" : NULL,
                                        .divisor = 1,
                                        .from_options = true,
                                        .zone = zone,
                                        .capped = true,
                                        .contracts = true,
                                        .orders = true};
    const struct input input = {(const char *[]){"log"}, 1, "size",
                                .sheet = {"sheet", .dialect.keep_totals = true},
                                .dialect.keep_totals = true};
    struct jobs jobs;

    header_override(header, targeting, true);
    jobs_open(&jobs, &input, header, (struct purpose){0});
    for (const struct job *job; (job = jobs_next(&jobs)); offers++) {
        *offers = job->offer;
        audience_hold(offers->audience);
    }
    jobs_close(&jobs);
}

static int number_of(const struct fleet *fleet, uint32_t rank)
{
    return *fleet->machines[rank].name.at - '0';
}

static bool is_near(double a, double b)
{
    return fabs(a - b) <= 1e-9;
}

/* The share of its goal that an order has had before a line. */
static double plain_filled(const struct world *world, int at, int number)
{
    const struct order *const order = &world->orders[number];
    const struct had had = had_before(world, at, number);

    return order->capacity == NONE ? (order->delivered + had.money) / order->budget
                                   : (order->delivered + had.units) / order->capacity;
}

/* How much the algorithm likes an order or NOBODY for a line. Those with no plain rule like all. */
static double liking(struct world *world, int at, int number, const char *algorithm)
{
    const double reserve = world->lines[at].reserve;
    const double gain = number == NOBODY ? reserve : plain_bill(world, at, number, true);
    const double filled = number == NOBODY ? 0 : plain_filled(world, at, number);

    if (gain < 0 || (number != NOBODY && world->orders[number].share > 0))
        return -HUGE_VAL;
    if (strcmp(algorithm, "greedy") == 0)
        return gain;
    if (strcmp(algorithm, "msvv") == 0)
        return gain * (1 - exp(filled - 1));
    if (strcmp(algorithm, "balance") == 0)
        return number == NOBODY ? -2 : gain > reserve + 1e-9 ? -filled : -3;
    return 0;
}

/* Returns the run's value. */
static double check_run(struct world *world, const struct fleet *fleet, const struct offer *offers,
                        const struct algorithm *algorithm)
{
    struct tuning tuning = tuning_for(DEFAULT_C);
    struct arena arena = {0};
    struct run run;
    double value = 0;

    tuning.until = (world->orders[0].end - 86400 * (time_t)random_below(4)) * SECOND;
    run_start(&run, &arena, fleet->markets, algorithm, &tuning);
    for (int at = 0; at < world->line_count; at++) {
        const struct decision decision = run_offer(&run, offers[at]);
        const int chosen =
            decision.machine == NO_MACHINE ? NOBODY : number_of(fleet, decision.machine);
        const bool sponsored = chosen != NOBODY && world->orders[chosen].share > 0;
        const double liked = sponsored ? HUGE_VAL : liking(world, at, chosen, algorithm->name);
        double gain = world->lines[at].reserve;

        /* A gain that beats the reserve only by rounding may go either way. */
        for (int number = NOBODY; number < world->order_count; number++)
            CHECK(liking(world, at, number, algorithm->name) <= liked + 1e-9 ||
                      (chosen != NOBODY && is_near(decision.gain, gain)),
                  "%s takes %d on line %d, not %d", algorithm->name, chosen, at + 2, number);
        world->bills[at].order = NOBODY;
        if (chosen != NOBODY)
            gain = plain_bill(world, at, chosen, true);
        CHECK(is_near(decision.gain, gain), "%s gains %g on line %d, not %g", algorithm->name,
              decision.gain, at + 2, gain);
        value += gain;
    }
    arena_free(&arena);
    return value;
}

/* Decisions that heed only dates and hours are billed as far as the limits allow, at any pace. */
static void check_score(struct world *world, const struct fleet *fleet, const struct offer *offers)
{
    struct arena arena = {0};
    struct score score;
    double value = 0;

    score_start(&score, &arena, fleet, WITH_OPTIMUM);
    for (int at = 0; at < world->line_count; at++) {
        const uint32_t rank = random_below(fleet->count);
        const bool eligible =
            runs_at(&world->orders[number_of(fleet, rank)], world->lines[at].time);

        CHECK(eligible == (audience_find(offers[at].audience, rank) != NO_MACHINE), "line %d",
              at + 2);
        score_add(&score, &(struct job){offers[at], 0, .machine = eligible ? rank : NO_MACHINE});
        world->bills[at].order = NOBODY;
        value += eligible ? fmax(plain_bill(world, at, number_of(fleet, rank), false), 0)
                          : world->lines[at].reserve;
    }
    CHECK(is_near(sum_total(score_markets(&score, 0, 1).value), value), "the value is not %g",
          value);
    CHECK(optimum_value(score.optima, 1) >= value - 1e-9, "the bound is under %g", value);
    arena_free(&arena);
}

static double bound_of(const struct world *world, const struct fleet *fleet,
                       const struct offer *offers, bool in_pieces)
{
    struct arena arena = {0};
    struct optimum *const optimum = optima_start(&arena, fleet, NULL, NULL);

    if (in_pieces && optimum->hindsight) {
        optimum->hindsight->most_pairs = 1 + random_below(2 * (size_t)world->line_count);
        optimum->hindsight->held.spare_edges = random_below(10);
    }
    for (int at = 0; at < world->line_count; at++)
        optimum_add(optimum, offers[at], NULL);
    const double bound = optimum_value(optimum, 1) + 1e-9;
    arena_free(&arena);
    return bound;
}

static void check_world(bool tiny, const char *zone)
{
    static struct world world;
    static struct offer offers[LOG];
    struct header header = {0};

    random_world(&world, tiny);
    write_files(&world);
    read_files(&header, offers, zone, world.has_pages);
    const double whole = bound_of(&world, &header.fleet, offers, false);
    const double pieces = bound_of(&world, &header.fleet, offers, true);
    const double bound = fmin(whole, pieces);

    /* In pieces, a sponsorship with rivals may have its share of a few later jobs too. */
    CHECK(whole <= 1.00101 * pieces && (pieces <= 1.00101 * whole || world.has_shares),
          "the bound is %.9g in pieces, and %.9g whole", pieces, whole);
    for (const struct algorithm *const *algorithm = algorithms; *algorithm; algorithm++)
        if ((*algorithm)->takes & TAKES_CAP)
            CHECK(check_run(&world, &header.fleet, offers, *algorithm) <= bound, "%s passes %g",
                  (*algorithm)->name, bound);
    check_score(&world, &header.fleet, offers);
    if (tiny && !world.has_shares)
        CHECK(brute_force(&world, 0) <= bound, "the optimum passes %g", bound);
    for (int at = 0; at < world.line_count; at++)
        audience_release(offers[at].audience);
    header_free(&header);
}

static void check_counts(void)
{
    static uint32_t plain[50000];
    struct counts counts = {0};

    for (size_t i = 0; i < 4 * COUNT(plain); i++) {
        const uint32_t thing = random_below(COUNT(plain));
        CHECK(counts_get(&counts, hash_index(thing, 0)) == plain[thing], "thing %u",
              (unsigned)thing);
        if (plain[thing] > 0 && random_below(3) == 0) {
            plain[thing] = 0;
            counts_remove(&counts, hash_index(thing, 0));
            continue;
        }
        plain[thing]++;
        ++*counts_at(&counts, hash_index(thing, 0));
    }
    counts_free(&counts);
}

/* It writes `sheet` and `log` where it runs, and leaves those of a case that fails. */
int main(void)
{
    const char *const zone = zone_open(&(struct zone){0}, "Europe/Berlin") ? "Europe/Berlin" : NULL;

    program_name = "contracts";
    if (!zone) {
        puts("there is no zone database, so this is in UTC");
        setenv("TZ", "UTC0", 1);
    }
    check_counts();
    for (size_t i = 0; i < cases(1600); i++)
        check_world(i % 4 > 0, zone);
    return 0;
}
