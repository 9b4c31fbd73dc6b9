/*
 * Billing by events against a plain checker, which scans all earlier lines for each one. Random
 * streams go through the real reader. They lie around midnight, their machines may be edited, their
 * times may be out of order or stray, and events are missing, repeated, late, early and unknown.
 */
#include "billing/books.h"
#include "check.h"
#include "input/jobs.h"
#include "online/algorithms.h"

enum { ORDERS = 4, LINES = 220, VOTERS = 21, NOBODY = -1 };
#define NONE HUGE_VAL
#define MIDNIGHT (INT64_C(1772492400) * SECOND) /* of 3 March 2026, in the zone +01:00 */

struct limits {
    double capacity, budget, daily_cap, daily_budget, per_user;
};

struct order {
    bool flat, clicks;
    double speed;
    struct limits limits[2]; /* before and after the edit */
};

struct line {
    enum event event;
    int id, user;
    int64_t time;
    double size, reserve;

    /* What has come of a job. */
    int order;
    enum event seen;
    bool closed, over;
    double billed[UNITS];
};

struct world {
    struct order orders[ORDERS];
    struct line lines[LINES];
    int order_count, line_count;
    int64_t window, edited_at;
};

static int64_t local_day(int64_t time)
{
    return day_of(time + HOUR);
}

static const struct limits *limits_at(const struct world *world, int number, int64_t time)
{
    return &world->orders[number].limits[time >= world->edited_at];
}

/* The middle one of the times of the last jobs up to this line. */
static int64_t sure_time(const struct world *world, int at)
{
    int64_t times[VOTERS], sure = INT64_MIN;
    int count = 0;

    for (int i = at; i >= 0 && count < VOTERS; i--)
        if (!world->lines[i].event)
            times[count++] = world->lines[i].time;
    for (int i = 0; i < count; i++) {
        int reached = 0;
        for (int j = 0; j < count; j++)
            reached += times[j] >= times[i];
        sure = reached > VOTERS / 2 && times[i] > sure ? times[i] : sure;
    }
    return sure;
}

/* What the limits leave for a job, in each unit. If `holding`, the open jobs count too. */
static void find_room(const struct world *world, int at, const struct line *job, int number,
                      int64_t time, bool holding, double room[UNITS])
{
    const struct order *const order = &world->orders[number];
    const struct limits *const limits = limits_at(world, number, time);
    const enum unit unit = order->clicks ? IN_CLICKS : IN_JOBS;
    double all[UNITS] = {0}, today[UNITS] = {0}, of_user = 0;

    for (const struct line *other = world->lines; other < world->lines + at; other++) {
        if (other->event || other->order != number)
            continue;
        const bool open = holding && !other->closed && time < other->time + world->window;
        const double views = open && other->seen < VIEW;
        const double clicks = open && other->seen < CLICK ? other->size : 0;
        const double held[] = {views, clicks, order->speed * (order->flat ? views / 1000 : clicks)};

        for (size_t i = 0; i < UNITS; i++) {
            all[i] += other->billed[i] + held[i];
            today[i] +=
                local_day(other->time) == local_day(job->time) ? other->billed[i] + held[i] : 0;
        }
        if (other->user == job->user && local_day(other->time) == local_day(job->time))
            of_user += other->billed[IN_JOBS] + views;
    }
    room[IN_JOBS] = room[IN_CLICKS] = NONE;
    room[unit] = fmin(limits->capacity - all[unit], limits->daily_cap - today[unit]);
    room[IN_JOBS] = fmin(room[IN_JOBS], limits->per_user - of_user);
    room[IN_MONEY] = fmin(limits->budget - all[IN_MONEY], limits->daily_budget - today[IN_MONEY]);
    for (size_t i = 0; i < UNITS; i++)
        room[i] = room[i] < 1e-9 ? 0 : room[i];
}

/* What the job is expected to gain on the order, or -1 if a limit bars it. */
static double plain_gain(const struct world *world, int at, int number)
{
    const struct order *const order = &world->orders[number];
    const struct line *const job = &world->lines[at];
    const double money = order->speed * (order->flat ? 0.001 : job->size);
    double room[UNITS];

    find_room(world, at, job, number, job->time, true, room);
    if (room[IN_JOBS] == 0 || room[IN_CLICKS] == 0 || room[IN_MONEY] == 0)
        return -1;
    return money * fmin(1, fmin(room[IN_MONEY] / money, room[IN_CLICKS] / job->size));
}

static double plain_settle(struct world *world, int at)
{
    const struct line *const event = &world->lines[at];
    struct line *job = world->lines;
    double room[UNITS];

    while (job < event && (job->event || job->id != event->id))
        job++;
    if (job == event || job->order == NOBODY || job->closed || job->seen >= event->event ||
        event->time >= job->time + world->window)
        return 0;
    const struct order *const order = &world->orders[job->order];
    const double paid = job->billed[IN_MONEY];

    find_room(world, at, job, job->order, event->time > job->time ? event->time : job->time, false,
              room);
    if (job->seen == NO_EVENT) {
        job->over = room[IN_JOBS] == 0 || (order->flat && room[IN_MONEY] == 0);
        job->billed[IN_JOBS] = !job->over;
        job->billed[IN_MONEY] =
            order->flat && !job->over ? fmin(order->speed / 1000, room[IN_MONEY]) : 0;
    }
    job->seen = event->event;
    if (event->event == CLICK && !job->over) {
        job->billed[IN_CLICKS] = fmin(1, room[IN_CLICKS]);
        if (!order->flat)
            job->billed[IN_MONEY] = fmin(order->speed * job->billed[IN_CLICKS], room[IN_MONEY]);
    }
    return job->billed[IN_MONEY] - paid;
}

static double sometimes(double value)
{
    return random_below(3) == 0 ? value : NONE;
}

static struct limits random_limits(bool has_capacity)
{
    return (struct limits){has_capacity ? 1 + random_below(20) : NONE,
                           sometimes(random_below(200) / 10.0), sometimes(1 + random_below(8)),
                           sometimes(random_below(80) / 10.0), sometimes(1 + random_below(3))};
}

static int by_time(const void *left, const void *right)
{
    const struct line *const a = left, *const b = right;
    return (a->time > b->time) - (a->time < b->time);
}

static void add_events(struct world *world, struct line job)
{
    for (uint32_t count = random_below(4); count > 0; count--) {
        struct line event = {random_below(3) ? VIEW : CLICK, random_below(20) ? job.id : -job.id,
                             .time = job.time};

        event.time += ((int64_t)random_below(14) - 1) * world->window / 10;
        world->lines[world->line_count++] = event;
    }
}

/* True if the log is in the order of its times. */
static bool random_world(struct world *world)
{
    const int jobs = 1 + (int)random_below(LINES / 4);
    const bool sorted = random_below(2);

    *world = (struct world){.order_count = 1 + (int)random_below(ORDERS),
                            .window = (int64_t)(1 + random_below(60)) * MINUTE};
    world->edited_at =
        random_below(2) ? MIDNIGHT + ((int64_t)random_below(120) - 60) * MINUTE : LATEST;
    for (struct order *order = world->orders; order < world->orders + ORDERS; order++) {
        const bool flat = random_below(2), has_capacity = random_below(4) > 0;
        *order = (struct order){flat,
                                random_below(4) == 0,
                                (1 + random_below(4)) * (flat ? 300 : 0.7),
                                {random_limits(has_capacity), random_limits(has_capacity)}};
    }
    for (int id = 1; id <= jobs; id++) {
        const struct line job = {NO_EVENT,
                                 id,
                                 (int)random_below(4),
                                 MIDNIGHT + ((int64_t)random_below(300) - 150) * MINUTE,
                                 (1 + random_below(9)) / 10.0,
                                 .reserve = random_below(3) / 10.0};
        world->lines[world->line_count++] = job;
        add_events(world, job);
    }
    qsort(world->lines, (size_t)world->line_count, sizeof *world->lines, by_time);
    for (int i = 0; !sorted && i < world->line_count; i++)
        if (random_below(12) == 0)
            world->lines[i].time +=
                ((int64_t)random_below(200) - 100) * (random_below(2) ? MINUTE : DAY);
    return sorted;
}

static void write_limits(FILE *file, const struct limits *limits)
{
    const char *const keys[] = {"budget", "daily_cap", "daily_budget", "frequency"};
    const double values[] = {limits->budget, limits->daily_cap, limits->daily_budget,
                             limits->per_user};

    for (size_t i = 0; i < COUNT(keys); i++)
        if (values[i] != NONE)
            fprintf(file, "\tterm:%s=%.17g%s", keys[i], values[i], i == 3 ? "/day" : "");
}

static void write_order(FILE *file, const struct world *world, int number)
{
    const struct order *const order = &world->orders[number];
    const bool edited = world->edited_at != LATEST;
    const double capacity = order->limits[edited].capacity;

    fprintf(file, "#machine\t%d\t%.17g\t", number, order->speed);
    fprintf(file, capacity == NONE ? "unlimited" : "%.0f", capacity);
    fprintf(file, "\tterm:basis=%s\tterm:unit=%s", order->flat ? "CPM" : "CPC",
            order->clicks ? "clicks" : "impressions");
    write_limits(file, &order->limits[0]);
    if (edited && capacity != NONE)
        fprintf(file, "\tterm:capacity=%.0f", order->limits[0].capacity);
    if (edited) {
        fprintf(file, "\tterm:since=%s", SHOW_TIME(world->edited_at));
        write_limits(file, &order->limits[1]);
    }
    fputc('\n', file);
}

static void write_log(const struct world *world)
{
    FILE *const log = fopen("log", "w");

    CHECK(log, "cannot write here");
    fprintf(log, "#om\t5\ttime=t\tzone=+01:00\treserve=r\tuser=u\tevent=e\twindow=%d\n",
            (int)(world->window / MINUTE));
    for (int number = 0; number < world->order_count; number++)
        write_order(log, world, number);
    for (const struct line *line = world->lines; line < world->lines + world->line_count; line++)
        if (line->event)
            fprintf(log, "#%s\t%d\t%s\n", line->event == VIEW ? "view" : "click", line->id,
                    SHOW_TIME(line->time));
        else
            fprintf(log, "%g\t%d\t%s\t%g\t%d\n", line->size, line->id, SHOW_TIME(line->time),
                    line->reserve, line->user);
    CHECK(fclose(log) == 0, "cannot write here");
}

static int number_of(const struct fleet *fleet, uint32_t rank)
{
    return rank == NO_MACHINE ? NOBODY : *fleet->machines[rank].name.at - '0';
}

static bool is_near(double a, double b)
{
    return fabs(a - b) <= 1e-9;
}

static void check_job(struct world *world, int at, struct decision decision, int chosen,
                      bool is_greedy)
{
    struct line *const job = &world->lines[at];
    const int64_t sure = sure_time(world, at);

    for (struct line *other = world->lines; other < job; other++)
        other->closed |= other->time + world->window <= sure;
    const double gain = chosen == NOBODY ? job->reserve : plain_gain(world, at, chosen);

    CHECK(is_near(decision.gain, gain), "job %d gains %g, not %g", job->id, decision.gain, gain);
    for (int number = 0; is_greedy && number < world->order_count; number++)
        CHECK(plain_gain(world, at, number) <= gain + 1e-9, "greedy keeps job %d from %d", job->id,
              number);
    job->order = chosen;
}

/* Whatever the events, no total passes the higher of its limits. */
static void check_invoice(const struct world *world, const struct ledger *ledger, uint32_t rank,
                          int number)
{
    const struct order *const order = &world->orders[number];
    const struct limits *const first = &order->limits[0], *const last =
                                                              limits_at(world, number, LATEST - 1);
    double billed[UNITS] = {0}, had[UNITS];

    ledger_had(ledger, rank, had);
    for (const struct line *job = world->lines; job < world->lines + world->line_count; job++)
        for (size_t i = 0; i < UNITS && !job->event && job->order == number; i++)
            billed[i] += job->billed[i];
    for (size_t i = 0; i < UNITS; i++)
        CHECK(is_near(had[i], billed[i]), "order %d has had %g, not %g", number, had[i], billed[i]);
    CHECK(had[order->clicks ? IN_CLICKS : IN_JOBS] <= fmax(first->capacity, last->capacity) &&
              had[IN_MONEY] <= fmax(first->budget, last->budget) + 1e-9,
          "order %d is billed beyond a limit", number);
}

static uint64_t effects[EFFECTS];

/* The run decides and bills as om-assign does, and the books bill its log as om-score does. */
static void check_run(struct world world, const struct algorithm *algorithm, bool may_be_over)
{
    struct tuning tuning = tuning_for(DEFAULT_C);
    struct header header = {0};
    struct arena arena = {0};
    struct books books;
    struct jobs jobs;
    struct run run;

    jobs_open(&jobs, &(struct input){.files = (const char *[]){"log"}, .file_count = 1}, &header,
              (struct purpose){.events = true});
    struct windows *const windows = windows_new(&arena, &header.fleet);
    tuning.until = MIDNIGHT + DAY;
    run_start(&run, &arena, header.fleet.markets, algorithm, &tuning);
    windows_attach(windows, &run.ledger);
    books_open(&books, &arena, &header.fleet, WITHIN_LIMITS);
    for (int at = 0; at < world.line_count; at++) {
        struct job job = *jobs_next(&jobs);
        double gain;

        if (job.event) {
            const struct posting posting = windows_settle(windows, &job);

            gain = plain_settle(&world, at);
            CHECK(is_near(posting.gain, gain), "%s bills %g, not %g, for an event of job %d",
                  algorithm->name, posting.gain, gain, world.lines[at].id);
            CHECK(may_be_over || posting.effect != OVER, "the view of job %d is over",
                  world.lines[at].id);
            effects[posting.effect]++;
        } else {
            windows_advance(windows, &job);
            const struct decision decision = run_offer(&run, job.offer);

            windows_open(windows, &job, job.machine = decision.machine);
            check_job(&world, at, decision, number_of(&header.fleet, job.machine),
                      algorithm == &greedy);
            gain = decision.gain;
        }
        CHECK(is_near(books_bill(&books, &job).gain, gain), "the books differ on line %d", at + 1);
    }
    for (uint32_t rank = 0; rank < header.fleet.count; rank++) {
        check_invoice(&world, &run.ledger, rank, number_of(&header.fleet, rank));
        check_invoice(&world, books.ledgers, rank, number_of(&header.fleet, rank));
    }
    arena_free(&arena);
    jobs_close(&jobs);
    header_free(&header);
}

/* It writes `log` where it runs, and leaves that of a case that fails. */
int main(void)
{
    static struct world world;

    program_name = "events";
    for (size_t i = 0; i < cases(800); i++) {
        const bool sorted = random_world(&world);

        write_log(&world);
        for (const struct algorithm *const *algorithm = algorithms; *algorithm; algorithm++)
            if ((*algorithm)->takes & TAKES_CAP)
                check_run(world, *algorithm, !sorted || world.edited_at != LATEST);
    }
    for (enum effect effect = 0; effect < EFFECTS; effect++)
        CHECK(effects[effect] > 0, "no event has had the effect %d", effect);
    return 0;
}
