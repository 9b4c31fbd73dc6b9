#include "time/zone.h"

#include "base/error.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { LONGEST_FILE = 1 << 16 }; /* the longest of tzdata has 4 KiB */

/* The head of a zone file has a mark, a version and padding, and then these counts. */
enum { UTC_FLAGS, STANDARD_FLAGS, LEAPS, CHANGES, TYPES, NAME_BYTES, COUNTS };
enum { COUNTS_AT = 20, HEAD_BYTES = COUNTS_AT + 4 * COUNTS, TYPE_BYTES = 6 };

/* Takes a signed number whose high byte comes first. */
static int64_t take_number(struct text *file, size_t bytes)
{
    int64_t number = (unsigned char)*file->at >= 0x80 ? -1 : 0;

    for (; bytes > 0; bytes--, *file = text_from(*file, 1))
        number = number * 256 + (unsigned char)*file->at;
    return number;
}

/* Takes a head and its tables, in which a time has `width` bytes. False if they are not sound. */
static bool take_tables(struct text *file, size_t width)
{
    uint64_t counts[COUNTS];
    bool sound = true;

    if (file->length < HEAD_BYTES || !text_starts(*file, "TZif"))
        return false;
    *file = text_from(*file, COUNTS_AT);
    for (size_t i = 0; i < COUNTS; i++)
        counts[i] = (uint32_t)take_number(file, 4);
    const uint64_t unchecked = counts[NAME_BYTES] + counts[LEAPS] * (width + 4) +
                               counts[STANDARD_FLAGS] + counts[UTC_FLAGS];
    if (counts[TYPES] == 0 ||
        counts[CHANGES] * (width + 1) + counts[TYPES] * TYPE_BYTES + unchecked > file->length)
        return false;

    /* The times of the changes rise, and each names a type: an offset, a flag and a name. */
    int64_t last = INT64_MIN;
    for (uint64_t i = 0; i < counts[CHANGES]; i++) {
        const int64_t time = take_number(file, width);
        sound &= time >= last;
        last = time;
    }
    for (uint64_t i = 0; i < counts[CHANGES]; i++)
        sound &= (uint8_t)take_number(file, 1) < counts[TYPES];
    for (uint64_t i = 0; i < counts[TYPES]; i++) {
        sound &= llabs(take_number(file, 4)) < DAY / SECOND;
        sound &= (uint8_t)take_number(file, 1) <= 1;
        sound &= (uint8_t)take_number(file, 1) < counts[NAME_BYTES];
    }
    *file = text_from(*file, (size_t)unchecked);
    return sound;
}

/* Version 2 repeats the tables with 64-bit times, and ends with a line of rules for later years. */
bool zone_file_is_sound(struct text file)
{
    const bool first_version = file.length > 4 && file.at[4] == '\0';

    if (!take_tables(&file, 4))
        return false;
    if (first_version)
        return file.length == 0;
    if (!take_tables(&file, 8) || text_cut(&file, '\n').length > 0 || !file.at)
        return false;
    const struct text rule = text_cut(&file, '\n');
    return file.at && file.length == 0 && !text_has(rule, '\0');
}

/* libc takes a zone for UTC if it cannot find or read its file, so the file is checked first. */
bool zone_open(struct zone *zone, const char *name)
{
    const char *const directory = getenv("TZDIR");
    char setting[4096], bytes[LONGEST_FILE];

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
    const struct text content = {bytes, fread(bytes, 1, sizeof bytes, file)};
    fclose(file);
    if (!text_starts(content, "TZif"))
        return false;
    if (!zone_file_is_sound(content))
        die_at((struct place){setting + 1, 0},
               "this zone file is damaged; install tzdata again, or give --zone an offset");
    zone->named = setenv("TZ", setting, 1) == 0;
    tzset();
    return zone->named;
}

void zone_require(struct zone *zone, const char *name)
{
    if (!zone_open(zone, name))
        die(UNKNOWN_ZONE, SHOW(text_of(name)));
}

/* The offset from UTC of the zone in TZ, at a time that is a whole second. */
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
