#include "run/horizon.h"

#include "time/time_format.h"
#include "time/zone.h"

/* No note is given if the jobs stop within this share of the plan's end, as little is lost. */
#define NEARLY_REACHED 0.1

int64_t time_given(const struct options *options, enum boundary boundary, const struct input *input,
                   const struct targeting *targeting)
{
    const char *const name = boundary == FROM ? "from" : "until";
    const char *const text = option(options, name);
    struct moment moment;
    struct zone zone;

    if (!text)
        return NO_HORIZON;
    if (!targeting->time)
        die_usage("--until needs the times of the jobs; give --time, or --expect N instead");
    const char *const format = targeting->time_format;
    if (!(format && time_format_parse(text_of(text), format, &moment)) &&
        (!time_parse(text_of(text), input->date_order, &moment) ||
         (moment.short_year && input->date_order == ORDER_UNSET)))
        die_usage("--%s takes a date or a time, such as 2026-03-27 or '2026-03-27 14:30', not '%s'",
                  name, SHOW(text_of(text)));
    zone_require(&zone, targeting->zone);
    return zone_time(&zone, boundary == UNTIL ? moment_as_end(moment) : moment);
}

static bool is_running(const struct fleet *fleet, size_t machine)
{
    return fleet_rank(fleet, machine) < fleet->markets[fleet->machines[machine].market].working &&
           !fleet->machines[machine].terms->paused;
}

static struct period dates_among(const struct fleet *fleet, size_t machine, enum among among)
{
    return among == ALL_MACHINES || is_running(fleet, machine)
               ? terms_period(fleet->machines[machine].terms)
               : ALL_TIME;
}

int64_t horizon_of(const struct fleet *fleet, enum among among)
{
    int64_t first_end = LATEST, last_start = EARLIEST, last = NO_HORIZON;

    for (size_t i = 0; i < fleet->count; i++) {
        const struct period dates = dates_among(fleet, i, among);
        first_end = dates.end < first_end ? dates.end : first_end;
        last_start = dates.start > last_start ? dates.start : last_start;
    }
    const int64_t latest = (last_start > EARLIEST ? last_start : first_end) + FAR_FUTURE;

    for (size_t i = 0; i < fleet->count; i++) {
        const int64_t end = dates_among(fleet, i, among).end;
        last = end > last && end <= latest ? end : last;
    }
    return last;
}

/* An unlimited machine has no slots to spread over time, so the horizon does not affect it. */
void horizon_note_borrowed(const struct fleet *fleet, int64_t horizon)
{
    const struct machine *last_to_end = NULL, *endless = NULL;

    for (size_t i = 0; i < fleet->count; i++) {
        const struct machine *const machine = &fleet->machines[i];
        const int64_t end = terms_period(machine->terms).end;
        if (!last_to_end && end == horizon)
            last_to_end = machine;
        if (!endless && end > horizon && machine->capacity != UNLIMITED && is_running(fleet, i))
            endless = machine;
    }
    if (last_to_end && endless)
        note("machines with no end, such as '%s', are planned up to %s, which is the end of '%s'; "
             "to plan for another time, give --until",
             SHOW(endless->name), SHOW_TIME(horizon), SHOW(last_to_end->name));
}

void horizon_note_unreached(const struct jobs *jobs)
{
    const int64_t horizon = horizon_of(&jobs->rows.header->fleet, RUNNING_MACHINES);
    const struct stretch_of_time log = jobs_times(jobs);

    if (jobs->rows.header->targeting.contracts || horizon == NO_HORIZON || log.first == log.last ||
        (double)(horizon - log.last) <= NEARLY_REACHED * (double)(horizon - log.first))
        return;
    note("the jobs stop at %s, but planned keeps slots for the time up to the last end, %s, and so "
         "earns less; if no more jobs will come, decide them with --until %s, or with --contracts "
         "to deliver evenly",
         SHOW_TIME(log.last), SHOW_TIME(horizon), SHOW_TIME(log.last));
}
