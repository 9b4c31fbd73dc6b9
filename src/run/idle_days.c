#include "run/idle_days.h"

#include "base/error.h"

#include <stdio.h>

/* A plan may stop a little under a ceiling. Below this part of it, something else was the cause. */
#define NEAR_CEILING 0.9

/* The days on which a machine was eligible for a job. */
struct busy_days {
    unsigned weekdays; /* a bit for each; 0 until the first job */
    int64_t first, last;
};

void idle_days_start(struct idle_days *idle, struct arena *arena, const struct fleet *fleet)
{
    *idle = (struct idle_days){.fleet = fleet};
    if (fleet->rules.contracts)
        idle->machines = arena_take(arena, fleet->count, sizeof *idle->machines);
}

void idle_days_count(struct idle_days *idle, const struct job *job)
{
    const struct audience *const audience = job->offer.audience;
    const size_t first = fleet_first_of(idle->fleet, &idle->fleet->markets[job->market]);
    const int64_t day = zone_day(idle->fleet->rules.zone, job->offer.time);
    const unsigned weekday = 1U << weekday_of(day);

    for (uint32_t i = 0; i < audience->working; i++) {
        struct busy_days *const busy = &idle->machines[first + audience->ranks[i]];

        if (busy->weekdays == 0 || day < busy->first)
            busy->first = day;
        if (busy->weekdays == 0 || day > busy->last)
            busy->last = day;
        busy->weekdays |= weekday;
    }
}

/* Days that the log has not reached count as idle if a whole week had no job on their weekdays. */
static bool has_had_last_job(const struct flight *flight, struct busy_days busy, int64_t today)
{
    const struct period to_come = {today > busy.last ? today : busy.last + 1, INT64_MAX};

    return flight_days(flight, to_come, busy.last - busy.first >= 7 ? busy.weekdays : ALL_DAYS) ==
           0;
}

static bool is_kept_short(const struct delivery *delivery, uint32_t rank, struct busy_days busy,
                          int64_t today)
{
    const struct contract *const contract = delivery->market->machines[rank].terms->contract;

    if (busy.weekdays == 0 || delivery_short(delivery, rank) == 0)
        return false;
    const double ceiling = contract_ceiling(contract, busy.last);
    return ceiling < contract->goal - contract->delivered &&
           delivery_total(delivery, rank, contract->goal_unit) >= NEAR_CEILING * ceiling &&
           has_had_last_job(&contract->flight, busy, today);
}

void idle_days_check(struct idle_days *idle, const struct ledger *ledger, int64_t last_time)
{
    if (!idle->machines)
        return;
    const size_t first = fleet_first_of(idle->fleet, ledger->market);
    const int64_t today = zone_day(idle->fleet->rules.zone, last_time);

    for (uint32_t rank = 0; rank < ledger->market->working; rank++)
        if (!ledger->market->machines[rank].terms->paused &&
            is_kept_short(ledger->delivery, rank, idle->machines[first + rank], today) &&
            idle->short_count++ == 0)
            idle->first_short = first + rank;
}

/* As the column `hours` takes them. */
static void add_weekdays(struct buffer *hours, unsigned weekdays)
{
    static const char *const names[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};

    for (size_t day = 0; day < COUNT(names); day++)
        if (weekdays >> day & 1) {
            buffer_add_string(hours, hours->length > 0 ? " " : "");
            buffer_add_string(hours, names[day]);
        }
}

void idle_days_note(const struct idle_days *idle)
{
    char others[64] = "";
    struct buffer hours = {0};

    if (idle->short_count == 0)
        return;
    const struct machine *const machine = &idle->fleet->machines[idle->first_short];
    const unsigned weekdays = idle->machines[idle->first_short].weekdays;

    if (idle->short_count > 1)
        snprintf(others, sizeof others, " (and %zu more)", idle->short_count - 1);
    add_weekdays(&hours, weekdays);
    if (weekdays == machine->terms->contract->flight.weekdays)
        note("machine '%s'%s is kept short by the ceiling of its pacing, as its last days bring it "
             "no jobs; end it sooner, or give it hours that leave those days out",
             SHOW(machine->name), others);
    else
        note("machine '%s'%s is kept short by the ceiling of its pacing, which also counts days "
             "that bring it no jobs; name the days that do in the column hours, as '%s'",
             SHOW(machine->name), others, SHOW(buffer_text(&hours)));
    buffer_free(&hours);
}
