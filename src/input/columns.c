#include "input/columns.h"

#include "stream/event.h"

struct column {
    size_t place; /* among the picks */
    size_t count; /* of such columns in this run */
    struct pick pick;
};

static void use_column(struct columns *columns, struct request *request, struct column column,
                       const struct match *matches)
{
    struct pick pick = column.pick;

    if (pick.chosen) /* --explain shows a chosen column even if the run does not use it */
        request->picks[column.place] = pick;
    for (size_t i = 0; i < column.count; i++) {
        const bool match = column.place == JOB_MATCHES;
        if (column.place != JOB_MACHINE) {
            buffer_add_byte(&columns->names, columns->count > 0 ? '\t' : '#');
            add_encoded(&columns->names, text_of(match                ? matches[i].sheet
                                                 : columns->count > 0 ? pick.name
                                                                      : "size"));
        }
        if (match) {
            pick.chosen = pick.may_be_cut ? matches[i].column : NULL;
            pick.name = is_digit(*matches[i].column) ? matches[i].sheet : matches[i].column;
        }
        columns->picks[columns->count++] = column.place + i;
        pick.number = columns->count;
        /* An optional column is in its usual place only where the sizes are in theirs. */
        if (pick.needed || pick.chosen || !request->picks[JOB_SIZE].chosen)
            request->picks[column.place + i] = pick;
    }
}

static bool needs_sizes(const struct fleet *fleet)
{
    for (size_t i = 0; i < fleet->count; i++)
        if (!fleet->machines[i].terms->flat || fleet->machines[i].terms->clicks)
            return true;
    return fleet->count == 0;
}

/*
 * A table's layout is recognized by its first pick, which is usually the size. For a table that may
 * have no sizes, this returns another column to stand first. A time or a reserve is best, as its
 * digits tell rows from a header. Failing that, any column that is chosen by name will do.
 */
static struct pick stand_in(const struct column *all, size_t count, const struct input *input,
                            const struct targeting *targeting)
{
    struct pick best = {0};

    for (const struct column *column = all + 1; column < all + count; column++) {
        struct pick pick = column->pick;
        if (column->place == JOB_MATCHES && column->count > 0 && pick.may_be_cut)
            pick.name = pick.chosen = targeting->matches[0].column;
        if (defaults_find(&input->defaults, &pick).at)
            continue;
        if (pick.chosen && (column->place == JOB_TIME || column->place == JOB_RESERVE))
            return pick;
        if (pick_is_named(&pick) && !best.chosen)
            best = pick;
    }
    return best;
}

/* Puts the stand-in first, and the size last. */
static void move_size(struct request *request, struct pick first)
{
    request->numbers = request->count++;
    request->picks[request->numbers] = request->picks[JOB_SIZE];
    request->picks[JOB_SIZE] = first;
}

bool says_no_job(struct text cell)
{
    return cell.length > 0 &&
           (event_named(cell) || !(text_among(cell, "request") || cell_is_missing_mark(cell)));
}

/* An event needs only its id and its time. A log of jobs alone needs no column of events. */
static void add_event_column(struct columns *columns, struct request *request, const char *name)
{
    for (size_t i = JOB_MARKET; i < request->count; i++)
        request->picks[i].in_full_rows = i != JOB_TIME && i != columns->clock &&
                                         (request->picks[i].needed || request->picks[i].chosen);
    request->kind = columns->event = request->count++;
    request->picks[columns->event] =
        (struct pick){name, "event", .advice = "pick the events with --event", .optional = true};
    request->is_brief = says_no_job;
}

static void take_defaults(struct columns *columns, struct request *request,
                          const struct defaults *defaults)
{
    columns->has_defaults = false;
    for (size_t i = 0; i < request->count; i++) {
        columns->defaults[i] = defaults_find(defaults, &request->picks[i]);
        request->picks[i].optional |= columns->defaults[i].at != NULL;
        columns->has_defaults |= columns->defaults[i].at != NULL;
    }
}

/* A column of text that the run needs. An option names it only in a `foreign` table. */
static struct pick text_pick(bool foreign, const char *chosen, const char *name, const char *advice)
{
    return (struct pick){foreign ? chosen : NULL, name, .advice = advice, .needed = true,
                         .may_be_cut = foreign};
}

/* Splits --time DAY+CLOCK: `time` is left with DAY, and the pick for CLOCK is returned. */
static struct pick split_clock(struct columns *columns, struct pick *time)
{
    const char *const plus = time->chosen ? strchr(time->chosen + 1, '+') : NULL;
    struct pick clock = *time;

    if (!plus || !plus[1] || columns->plus_in_name)
        return (struct pick){0};
    buffer_set(&columns->day, text_between(time->chosen, plus));
    buffer_add_byte(&columns->day, '\0');
    time->chosen = columns->day.bytes;
    clock.chosen = plus + 1;
    clock.name = "clock";
    return clock;
}

/* A JSON path such as at.utc+1 is not written out in the line, so only its last key is sought. */
bool columns_preview(struct columns *columns, const char *time, struct text line)
{
    if (is_digit(*time) && strspn(time, "0123456789+") == strlen(time))
        return false; /* these are the numbers of columns, which any cell might hold */
    struct text path = text_of(time);
    const struct text name = text_cut_last(&path, '.'),
                      sought = text_has(name, '+') ? name : text_of(time);

    for (size_t at = 0; at + sought.length <= line.length && !columns->plus_in_name; at++)
        columns->plus_in_name = text_alike((struct text){line.at + at, sought.length}, sought);
    return columns->plus_in_name;
}

struct request columns_pick(struct columns *columns, const struct input *input,
                            const struct header *header, const struct purpose *purpose,
                            bool targeted)
{
    const struct targeting *const targeting = &header->targeting;
    const bool markets = header->fleet.has_markets, decided = has_decisions(purpose);
    const bool stream = decided && !input->machine; /* its columns have fixed places */
    const bool foreign = (targeting->from_options || input->size) && !targeted && !stream;
    const char *const form = markets ? "write SIZE JOB MARKET MACHINE" : "write SIZE JOB MACHINE";

    struct pick time = {foreign ? targeting->time : NULL, "time",
                        .advice = "pick the times with --time", .needed = true};
    const struct pick clock = split_clock(columns, &time);

    /* A job's columns, in the order of a stream. */
    struct column all[] = {
        {JOB_SIZE, 1,
         .pick = {input->size, "size", .advice = stream ? form : "pick the sizes with -f",
                  .needed = true, .numeric = true}},
        {JOB_ID, 1, .pick = {input->id, "job", .advice = "pick the ids with --id"}},
        {JOB_MARKET, markets,
         .pick = {input->market, "market",
                  .advice = stream ? form : "pick the markets with --market", .needed = true}},
        {JOB_MATCHES, targeting->count,
         .pick = {.advice = "name the jobs' column with --match COL=SHEETCOL",
                  .needed = true,
                  .may_be_cut = foreign}},
        {JOB_TIME, targeting->time != NULL, .pick = time},
        {JOB_RESERVE, targeting->reserve != NULL,
         .pick = {foreign ? targeting->reserve : NULL, "reserve",
                  .advice = "pick the reserves with --reserve", .needed = true, .numeric = true,
                  .may_be_cut = foreign}},
        {JOB_USER, targeting->user != NULL,
         .pick = text_pick(foreign, targeting->user, "user", "pick the users with --user")},
        {JOB_PAGE, targeting->page != NULL,
         .pick = text_pick(foreign, targeting->page, "page", "pick the pages with --page")},
        {JOB_ELIGIBLE, targeting->eligible != NULL,
         .pick =
             text_pick(foreign, targeting->eligible, "eligible", "pick the lists with --eligible")},
        {JOB_MACHINE, decided,
         .pick = {input->machine, "machine",
                  .advice = stream ? form : "pick the decisions with --machine", .needed = true,
                  .may_be_cut = !stream}},
    };
    struct request request = {
        .count = JOB_MATCHES + targeting->count,
        .dialect = input->dialect,
        .lenient = input->skip_bad,
        .way_out = stream ? "mend the line, or decide the jobs with om-assign first"
                          : "mend the line, or give --skip-bad",
        .each_line = purpose->requests && input->skip_bad,
        .continues = purpose->doubtful_mark,
    };

    const struct pick other = stand_in(all, COUNT(all), input, targeting);
    const bool has_default_size = defaults_find(&input->defaults, &all[0].pick).at;
    const bool has_events = foreign && targeting->event;

    columns->sizeless = other.chosen && !input->size && !targeted && !has_default_size &&
                        !needs_sizes(&header->fleet);
    all[0].pick = columns->sizeless ? other : all[0].pick;
    columns->count = columns->names.length = 0;
    for (size_t i = 0; i < COUNT(all); i++)
        use_column(columns, &request, all[i], targeting->matches);
    columns->clock = clock.chosen ? request.count++ : 0;
    if (clock.chosen)
        request.picks[columns->clock] = clock;
    if ((has_default_size || has_events) && foreign && !columns->sizeless &&
        pick_name(&all[0].pick) && pick_name(&other))
        move_size(&request, other);
    columns->event = 0;
    if (has_events)
        add_event_column(columns, &request, targeting->event);
    take_defaults(columns, &request, targeted || stream ? &(struct defaults){0} : &input->defaults);
    columns->plain = !columns->sizeless && !columns->has_defaults && !has_events;
    return request;
}
