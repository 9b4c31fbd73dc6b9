/*
 * Which columns say where a job may go and what else it could earn: from options, into the #om
 * line, and back out of it.
 */
#ifndef OM_STREAM_TARGETING_H
#define OM_STREAM_TARGETING_H

#include "cli/options.h"
#include "model/terms.h"
#include "stream/settings.h"

enum { MATCH_LIMIT = 16 };
enum stream_format {
    PLAIN_FORMAT = 1,
    TARGETED_FORMAT,
    ORDERS_FORMAT,
    CONTRACTS_FORMAT,
    EVENTS_FORMAT
};

extern const struct flag targeting_flags[]; /* --match, --eligible, and those for orders */

/* Zeroed, it means no targeting. om-orders(5) explains times, reserves, caps and contracts. */
struct targeting {
    struct match {
        const char *column; /* of the jobs */
        const char *sheet;  /* of the machines; streams know the pair by this name */
        bool whole;         /* in both, commas are part of the values */
    } matches[MATCH_LIMIT];
    size_t count;
    const char *eligible, *time, *reserve, *user, *page; /* columns of the jobs, or NULL */
    double divisor;                                      /* of the reserves */
    bool from_options; /* options gave these columns, not an #om line */

    const char *event; /* the column that tells events from jobs, or NULL; a stream marks them */
    double window;     /* in minutes, or 0 if nothing has set it */

    const char *zone, *time_format; /* or NULL */
    bool capped, contracts;         /* --cap, and --contracts, which implies it */
    bool orders; /* the run has any of that, or machines with terms, and so needs format 3 */
    bool shares; /* it has sponsorships, and so needs format 5 */
};

static inline bool targeting_has_columns(const struct targeting *targeting)
{
    return targeting->count > 0 || targeting->eligible || targeting->time || targeting->reserve ||
           targeting->user || targeting->page;
}

static inline bool targeting_is_on(const struct targeting *targeting)
{
    return targeting_has_columns(targeting) || targeting->orders;
}

/* The oldest format that has all that such a run needs. */
static inline enum stream_format targeting_format(const struct targeting *targeting)
{
    if (targeting->event || targeting->page || targeting->shares)
        return EVENTS_FORMAT;
    if (targeting->orders)
        return targeting->contracts ? CONTRACTS_FORMAT : ORDERS_FORMAT;
    return targeting_has_columns(targeting) ? TARGETED_FORMAT : PLAIN_FORMAT;
}

/* How long a job awaits its events, or 0 if there are none. */
int64_t targeting_window(const struct targeting *targeting);

/* Whether the term counts in such a run. */
static inline bool targeting_heeds(const struct targeting *targeting, const struct term *term)
{
    if (term->scope == WITH_PAGES)
        return targeting->page != NULL;
    if (term->scope == WITH_CONTRACTS)
        return targeting->contracts;
    return term->scope == WITH_TIMES ? targeting->time != NULL : targeting->orders;
}

/*
 * Fills in what `targeting` lacks from `other`: columns, zone, time format, events, orders and
 * contracts. A plain --cap is not inherited.
 */
void targeting_inherit(struct targeting *targeting, struct targeting other);

/* `contracts` says whether --columns asks for them. */
struct targeting targeting_from(const struct options *options, bool contracts, struct arena *arena);

/* False if the settings are not valid. Those that the format lacks do not count. */
bool targeting_read(struct targeting *targeting, struct text settings, enum stream_format format,
                    struct arena *arena);
void targeting_write(const struct targeting *targeting, struct buffer *settings);

/* Whether both give streams the same columns. */
bool targeting_alike(const struct targeting *a, const struct targeting *b);

/* A machine's filters are fields such as match:country=US;GB, with tabs between. */
#define FILTER_MARK "match:"
void add_filter(struct buffer *filters, const char *sheet, struct text list);

/* The list for a column; its `at` is NULL if there is none. */
struct text find_filter(struct text filters, const char *sheet);

#endif
