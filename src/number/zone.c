#include "number/zone.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* libc takes a name that it does not know for UTC, so the file is checked first. */
bool zone_open(struct zone *zone, const char *name)
{
    const char *const directory = getenv("TZDIR");
    char setting[4096], magic[5] = "";

    *zone = (struct zone){.open = true, .minute = INT64_MIN, .utc_minute = INT64_MIN};
    if (!name || offset_parse(text_of(name), &zone->offset))
        return true;
    /* The first is the environment's zone, and the second counts leap seconds. */
    if (strcmp(name, "localtime") == 0 || strstr(name, "right/") || strchr(name, '.'))
        return false;
    snprintf(setting, sizeof setting, ":%s/%s",
             directory && *directory == '/' ? directory : "/usr/share/zoneinfo", name);
    FILE *const file = fopen(setting + 1, "rb");
    if (!file)
        return false;
    zone->named = fread(magic, 4, 1, file) == 1 && strcmp(magic, "TZif") == 0 &&
                  setenv("TZ", setting, 1) == 0;
    fclose(file);
    tzset();
    return zone->named;
}

/* For a whole second. */
static int64_t offset_at(int64_t time)
{
    const time_t seconds = (time_t)(time / SECOND);
    struct tm local;

    if (!localtime_r(&seconds, &local))
        return 0;
    return time_of_date(local.tm_year + 1900, local.tm_mon + 1, local.tm_mday) +
           ((local.tm_hour * 60 + local.tm_min) * 60 + local.tm_sec) * SECOND - time;
}

int64_t zone_time(struct zone *zone, struct moment moment)
{
    if (!moment.zoned && zone->named && time_floor(moment.clock, MINUTE) != zone->minute) {
        const int64_t minute = zone->minute = time_floor(moment.clock, MINUTE);
        const int64_t before = offset_at(minute - DAY), after = offset_at(minute + DAY);
        const bool changed = before != after && offset_at(minute - before) != before &&
                             offset_at(minute - after) == after;
        zone->offset = changed ? after : before;
    }
    const int64_t time = moment.clock - (moment.zoned ? moment.offset : zone->offset);
    return time < EARLIEST ? EARLIEST : time > LATEST ? LATEST : time;
}

int64_t zone_clock(struct zone *zone, int64_t time)
{
    if (zone->named && time_floor(time, MINUTE) != zone->utc_minute) {
        zone->utc_minute = time_floor(time, MINUTE);
        zone->utc_offset = offset_at(zone->utc_minute);
    }
    return time + (zone->named ? zone->utc_offset : zone->offset);
}
