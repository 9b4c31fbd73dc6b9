/* The zone of times that name none: an offset, or a name in the system's database. */
#ifndef OM_TIME_ZONE_H
#define OM_TIME_ZONE_H

#include "time/schedule.h"

/* Zeroed, it is UTC. Only one zone with a name can be in use at a time. */
struct zone {
    bool open, named;
    int64_t offset, minute; /* a named zone's offset is cached for this minute of local time */
    int64_t utc_offset, utc_minute; /* the same cache for a minute of UTC */
};

/* False if there is no such zone. NULL is UTC. Ends the program if the zone's file is damaged. */
bool zone_open(struct zone *zone, const char *name);

/* The same, but refuses a zone that is unknown. */
void zone_require(struct zone *zone, const char *name);

/* Whether these bytes are a whole and consistent zone file, as RFC 8536 describes one. */
bool zone_file_is_sound(struct text file);

#define UNKNOWN_ZONE                                                                               \
    "the zone '%s' is unknown; give --zone an offset such as +01:00, or a name from "              \
    "/usr/share/zoneinfo such as Europe/Berlin"

/*
 * The time of a moment, kept between EARLIEST and LATEST. A local time that occurs twice is read as
 * the earlier one. One that the clocks skip is read with the offset from before the change.
 */
int64_t zone_time(struct zone *zone, struct moment moment);

/* The reverse: what the zone's clocks show at a time. */
int64_t zone_clock(struct zone *zone, int64_t time);

/* The day that the zone's calendars show at a time. */
static inline int64_t zone_day(struct zone *zone, int64_t time)
{
    return day_of(zone_clock(zone, time));
}

#endif
