/*
 * The dates of a sheet. Any of them may show whether the day or the month comes first, so each is
 * read in both ways until the sheet is over.
 */
#ifndef OM_INPUT_SHEET_DATES_H
#define OM_INPUT_SHEET_DATES_H

#include "model/fleet.h"
#include "stream/targeting.h"
#include "table/table.h"
#include "time/zone.h"

struct dates {
    struct zone zone;
    const char *format;           /* of --time-format, or NULL */
    enum date_order given, shown; /* the order of --dates, and the one that a date has proved */
    struct place shown_at, doubted_at;
    struct buffer doubted;           /* the first date that can be read in both ways */
    struct count_of_lines numbers;   /* cells that are read as Unix time, but may be dates */
    struct count_of_lines midnights; /* the ends at 00:00:00 */
    bool has_other_end;

    struct dated_row {
        struct period readings[2]; /* with the day first, and the month */
        size_t machine;
        struct place place;
    } current, *list;
    size_t count, room;
};

void dates_start(struct dates *dates, const struct targeting *targeting, enum date_order given);

/*
 * Reads a row's start from `pick` and its end from the next pick. The terms get them with the day
 * first, until dates_settle knows the sheet's order.
 */
void dates_read(struct dates *dates, const struct table *table, size_t pick, struct terms *terms);

/* Call this once that row has become the fleet's last machine. */
void dates_keep(struct dates *dates, const struct fleet *fleet);

/* After the last row: gives the machines their right dates, or refuses them. Frees the rest. */
void dates_settle(struct dates *dates, struct fleet *fleet);

#endif
