#include "run/horizon.h"

#include "io/zone.h"

int64_t horizon_given(const struct options *options, const struct input *input,
                      const struct targeting *targeting)
{
    const char *const text = option(options, "until");
    struct moment moment;
    struct zone zone;

    if (!text)
        return NO_HORIZON;
    if (!targeting->time)
        die_usage("--until needs the times of the jobs; give --time, or --expect N instead");
    if (!time_parse(text_of(text), input->date_order, &moment) ||
        (moment.short_year && input->date_order == ORDER_UNSET))
        die_usage(
            "--until takes a date or a time, such as 2026-03-27 or '2026-03-27 14:30', not '%s'",
            SHOW(text_of(text)));
    if (!zone_open(&zone, targeting->zone))
        die(UNKNOWN_ZONE, SHOW(text_of(targeting->zone)));
    if (moment.whole_day)
        moment.clock = time_floor(moment.clock, DAY) + DAY;
    return zone_time(&zone, moment);
}

int64_t horizon_of(const struct fleet *fleet)
{
    int64_t first_end = LATEST, last_start = EARLIEST, last = NO_HORIZON;

    for (size_t i = 0; i < fleet->count; i++) {
        const struct period period = terms_period(fleet->machines[i].terms);
        first_end = period.end < first_end ? period.end : first_end;
        last_start = period.start > last_start ? period.start : last_start;
    }
    const int64_t sane = (last_start > EARLIEST ? last_start : first_end) + 3 * 366 * DAY;

    for (size_t i = 0; i < fleet->count; i++) {
        const int64_t end = terms_period(fleet->machines[i].terms).end;
        last = end > last && end <= sane ? end : last;
    }
    return last;
}
