#include "stream/targeting.h"

#include "base/error.h"
#include "number/format.h"
#include "number/number.h"
#include "time/time_format.h"
#include "time/zone.h"

/* It follows COL=SHEETCOL in a stream. An older om finds no such column, and so refuses it. */
#define WHOLE_MARK "=whole"

#define USUAL_WINDOW_MINUTES 60.0

/* No event comes sooner than the first, and the second keeps a window's end within range. */
#define LEAST_WINDOW_MINUTES 0.01
#define MOST_WINDOW_MINUTES (366.0 * 24 * 60)

const struct flag targeting_flags[] = {
    FLAG_GROUP("If not every job may go to every machine"),
    {"match", 0, "COL", "a column whose values machines list; or COL=SHEETCOL"},
    {"whole", 0, "COL,...", "in these columns, commas are part of the values"},
    {"eligible", 0, "COL", "the column in which each job lists its machines"},
    FLAG_GROUP("For orders with dates, an exchange, a cap or contracts (see om-orders(5))"),
    {"time", 0, "COL", "the column of times, or DAY+CLOCK; makes dates count"},
    {"time-format", 0, "FORMAT", "an unusual format, as in '%d.%m.%y %H', or excel"},
    {"zone", 0, "ZONE", "the local zone: +01:00, Europe/Berlin (default UTC)"},
    {"dates", 0, "dmy|mdy", "whether the day or the month is first in 03/04/2026"},
    {"basis", 0, "CPM|CPC", "whether a price is per 1000 jobs, or per click"},
    {"reserve", 0, "COL[/N]", "what a job earns if no machine gets it, divided by N"},
    {"cap", 0, NULL, "machines pay for their first jobs, and get no more"},
    {"contracts", 0, NULL, "like --cap, and keep budgets, pacing and other limits"},
    {"user", 0, "COL", "the column of users, for frequency caps"},
    {"page", 0, "COL", "the column of pages, on which rivals are kept apart"},
    {"event", 0, "COL", "bill the lines that say view or click in this column"},
    {"window", 0, "MINUTES", "how long a job awaits those events (default 60)"},
    {0},
};

static const char *copied(struct arena *arena, struct text name)
{
    return arena_copy(arena, text_trim(name)).at;
}

/* Takes COL[=SHEETCOL],... with `name` for the text of each. */
static bool add_matches(struct targeting *targeting, struct text list, struct arena *arena,
                        const char *(*name)(struct arena *arena, struct text text))
{
    while (list.at) {
        struct text sheet = text_cut(&list, ',');
        const char *const column = name(arena, text_cut(&sheet, '='));
        const bool whole = text_ends(sheet, text_of(WHOLE_MARK));
        sheet.length -= whole ? strlen(WHOLE_MARK) : 0;
        const struct match match = {column, sheet.at ? name(arena, sheet) : column, whole};

        if (targeting->count == MATCH_LIMIT || !*match.column || !*match.sheet ||
            strcmp(match.column, "0") == 0 || strcmp(match.sheet, "0") == 0)
            return false;
        targeting->matches[targeting->count++] = match;
    }
    return true;
}

/* Sets `whole` for the matches that have this name on either side. False if there is none. */
static bool make_whole(struct targeting *targeting, struct text name)
{
    bool found = false;

    for (struct match *match = targeting->matches; match < targeting->matches + targeting->count;
         match++)
        if (text_alike(name, text_of(match->column)) || text_alike(name, text_of(match->sheet)))
            found = match->whole = true;
    return found;
}

/* Takes COL[/N], if there is any text. Only a number after the last slash is a divisor. */
static bool set_reserve(struct targeting *targeting, const char *string, struct arena *arena)
{
    const char *const slash = string ? strrchr(string, '/') : NULL;
    double divisor;

    targeting->reserve = string;
    targeting->divisor = 1;
    if (!slash || !number_parse(text_trim(text_of(slash + 1)), &divisor))
        return true;
    targeting->reserve = copied(arena, text_between(string, slash));
    targeting->divisor = divisor;
    return divisor > 0 && *targeting->reserve && strcmp(targeting->reserve, "0") != 0;
}

static bool set_window(struct targeting *targeting, struct text minutes)
{
    return number_parse(minutes, &targeting->window) && targeting->window >= LEAST_WINDOW_MINUTES &&
           targeting->window <= MOST_WINDOW_MINUTES;
}

static double window_minutes(const struct targeting *targeting)
{
    return targeting->window > 0 ? targeting->window : USUAL_WINDOW_MINUTES;
}

int64_t targeting_window(const struct targeting *targeting)
{
    return targeting->event ? llround(window_minutes(targeting) * MINUTE) : 0;
}

static void take_event_options(struct targeting *targeting, const struct options *options)
{
    const char *const window = option(options, "window");

    targeting->event = option_column(options, "event");
    if (targeting->event && (!targeting->time || !option(options, "id")))
        die_usage("--event finds an event's job by its id, within a window of time; give --time "
                  "and --id");
    if (window && !set_window(targeting, text_of(window)))
        die_usage("--window takes a number of minutes from %g to %.0f, not '%s'",
                  LEAST_WINDOW_MINUTES, MOST_WINDOW_MINUTES, SHOW(text_of(window)));
}

struct targeting targeting_from(const struct options *options, bool contracts, struct arena *arena)
{
    struct targeting targeting = {.eligible = option_column(options, "eligible"),
                                  .time = option_column(options, "time"),
                                  .zone = option(options, "zone"),
                                  .time_format = option(options, "time-format"),
                                  .user = option_column(options, "user"),
                                  .page = option_column(options, "page")};
    const char *list;

    take_event_options(&targeting, options);
    targeting.contracts = contracts || option(options, "contracts") || targeting.user ||
                          targeting.page || targeting.event;
    targeting.capped = targeting.contracts || option(options, "cap");
    if (!set_reserve(&targeting, option_column(options, "reserve"), arena))
        die_usage("--reserve takes COL, or COL/N with a number above 0, as in bid/1000");
    if (targeting.zone && !zone_open(&(struct zone){0}, targeting.zone))
        die_usage(UNKNOWN_ZONE, SHOW(text_of(targeting.zone)));
    if (targeting.time_format && time_format_flaw(targeting.time_format))
        die_usage("--time-format '%s' %s", SHOW(text_of(targeting.time_format)),
                  time_format_flaw(targeting.time_format));
    for (size_t n = 0; (list = option_nth(options, "match", n)); n++)
        if (!add_matches(&targeting, text_of(list), arena, copied))
            die_usage(
                "--match takes up to %d columns in all, each as COL or COL=SHEETCOL, not '%s'",
                MATCH_LIMIT, SHOW(text_of(list)));
    for (size_t n = 0; (list = option_nth(options, "whole", n)); n++)
        for (struct text rest = text_of(list); rest.at;)
            if (!make_whole(&targeting, text_trim(text_cut(&rest, ','))))
                die_usage("--whole takes columns that --match names too, not '%s'",
                          SHOW(text_of(list)));
    targeting.from_options = targeting_has_columns(&targeting);
    targeting.orders =
        targeting.time || targeting.reserve || targeting.capped || option(options, "basis");
    return targeting;
}

void targeting_inherit(struct targeting *targeting, struct targeting other)
{
    const struct targeting own = *targeting;

    if (!targeting_has_columns(&own)) {
        *targeting = other;
        targeting->from_options = false;
    }
    for (size_t i = 0; i < other.count; i++)
        if (other.matches[i].whole)
            make_whole(targeting, text_of(other.matches[i].sheet));
    targeting->zone = own.zone ? own.zone : other.zone;
    targeting->time_format = own.time_format ? own.time_format : other.time_format;
    targeting->event = own.event ? own.event : other.event;
    targeting->window = own.window > 0 ? own.window : other.window;
    targeting->contracts = own.contracts || other.contracts;
    targeting->capped = own.capped || targeting->contracts;
    targeting->orders = own.orders || other.orders;
}

static const char *name_in(struct text settings, const char *key, struct arena *arena)
{
    return setting(settings, key).length > 0 ? decoded(arena, setting(settings, key)) : NULL;
}

bool targeting_read(struct targeting *targeting, struct text settings, enum stream_format format,
                    struct arena *arena)
{
    const bool orders = format >= ORDERS_FORMAT, contracts = format >= CONTRACTS_FORMAT;

    *targeting = (struct targeting){.eligible = name_in(settings, "eligible", arena),
                                    .time = orders ? name_in(settings, "time", arena) : NULL,
                                    .zone = orders ? name_in(settings, "zone", arena) : NULL,
                                    .user = contracts ? name_in(settings, "user", arena) : NULL,
                                    .contracts = contracts,
                                    .orders = orders};
    targeting->time_format = orders ? name_in(settings, "time-format", arena) : NULL;
    targeting->page = format >= EVENTS_FORMAT ? name_in(settings, "page", arena) : NULL;
    targeting->event = format >= EVENTS_FORMAT ? name_in(settings, "event", arena) : NULL;
    if (targeting->event &&
        !(targeting->time && set_window(targeting, setting(settings, "window"))))
        return false;
    return add_matches(targeting, setting(settings, "match"), arena, decoded) &&
           !(targeting->time_format && time_format_flaw(targeting->time_format)) &&
           set_reserve(targeting, orders ? name_in(settings, "reserve", arena) : NULL, arena) &&
           targeting_is_on(targeting);
}

void targeting_write(const struct targeting *targeting, struct buffer *settings)
{
    for (size_t i = 0; i < targeting->count; i++) {
        const struct match match = targeting->matches[i];
        if (i == 0)
            set_string(settings, "match", "");
        else
            buffer_add_byte(settings, ',');
        add_encoded(settings, text_of(match.column));
        if (strcmp(match.column, match.sheet) != 0 || match.whole) {
            buffer_add_byte(settings, '=');
            add_encoded(settings, text_of(match.sheet));
            buffer_add_string(settings, match.whole ? WHOLE_MARK : "");
        }
    }
    set_name(settings, "eligible", targeting->eligible);
    set_name(settings, "time", targeting->time);
    set_name(settings, "time-format", targeting->time ? targeting->time_format : NULL);
    set_name(settings, "zone", targeting->time ? targeting->zone : NULL);
    set_name(settings, "reserve", targeting->reserve);
    if (targeting->reserve && (targeting->divisor != 1 || strchr(targeting->reserve, '/'))) {
        char digits[FORMAT_ROOM];
        buffer_add_byte(settings, '/');
        buffer_add(settings, text_between(digits, format_exact(digits, targeting->divisor)));
    }
    set_name(settings, "user", targeting->user);
    set_name(settings, "page", targeting->page);
    set_name(settings, "event", targeting->event);
    if (targeting->event)
        set_exact(settings, "window", window_minutes(targeting));
    set_name(settings, "cap", targeting->capped ? "1" : NULL);
    set_name(settings, "contracts", targeting->contracts ? "1" : NULL);
}

bool targeting_alike(const struct targeting *a, const struct targeting *b)
{
    for (size_t i = 0; i < a->count && a->count == b->count; i++)
        if (!text_alike(text_of(a->matches[i].sheet), text_of(b->matches[i].sheet)) ||
            a->matches[i].whole != b->matches[i].whole)
            return false;
    return a->count == b->count && !a->eligible == !b->eligible && !a->time == !b->time &&
           !a->user == !b->user && !a->page == !b->page &&
           (a->reserve ? b->reserve && a->divisor == b->divisor : !b->reserve);
}

void add_filter(struct buffer *filters, const char *sheet, struct text list)
{
    buffer_add_string(filters, filters->length > 0 ? "\t" FILTER_MARK : FILTER_MARK);
    add_encoded(filters, text_of(sheet));
    buffer_add_byte(filters, '=');
    buffer_add(filters, list.length > 0 ? list : text_of("*"));
}

struct text find_filter(struct text filters, const char *sheet)
{
    struct buffer key = {0};
    struct text list = {0};

    buffer_add_string(&key, FILTER_MARK);
    add_encoded(&key, text_of(sheet));
    while (filters.at && !list.at) {
        struct text field = text_cut(&filters, '\t');
        if (text_alike(text_cut(&field, '='), buffer_text(&key)))
            list = field;
    }
    buffer_free(&key);
    return list;
}
