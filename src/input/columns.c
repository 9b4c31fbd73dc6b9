#include "input/columns.h"

struct column {
    size_t place; /* among the picks */
    size_t count; /* of such columns in this run */
    struct pick pick;
};

static void use_column(struct columns *columns, struct request *request, struct column column,
                       const struct match *matches)
{
    struct pick pick = column.pick;

    if (pick.chosen) /* --explain shows it even if it is of no use */
        request->picks[column.place] = pick;
    for (size_t i = 0; i < column.count; i++) {
        const bool match = column.place == JOB_MATCHES;
        if (column.place != JOB_MACHINE) {
            buffer_add_byte(&columns->names, columns->count > 0 ? '\t' : '#');
            add_encoded(&columns->names, text_of(match ? matches[i].sheet : pick.name));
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

struct request columns_pick(struct columns *columns, const struct input *input,
                            const struct header *header, const struct purpose *purpose,
                            bool targeted)
{
    const struct targeting *const targeting = &header->targeting;
    const bool markets = header->fleet.has_markets, decided = has_decisions(purpose);
    const bool foreign = (targeting->from_options || input->size) && !targeted && !decided;
    const char *const form = markets ? "write SIZE JOB MARKET MACHINE" : "write SIZE JOB MACHINE";

    /* A job's columns, in the order of a stream. */
    const struct column all[] = {
        {JOB_SIZE, 1,
         .pick = {input->size, "size", .advice = decided ? form : "pick the sizes with -f",
                  .needed = true, .numeric = true}},
        {JOB_ID, 1, .pick = {input->id, "job", .advice = "pick the ids with --id"}},
        {JOB_MARKET, markets,
         .pick = {input->market, "market",
                  .advice = decided ? form : "pick the markets with --market", .needed = true}},
        {JOB_MATCHES, targeting->count,
         .pick = {.advice = "name the jobs' column with --match COL=SHEETCOL",
                  .needed = true,
                  .may_be_cut = foreign}},
        {JOB_ELIGIBLE, targeting->eligible != NULL,
         .pick = {foreign ? targeting->eligible : NULL, "eligible",
                  .advice = "pick the lists with --eligible", .needed = true,
                  .may_be_cut = foreign}},
        {JOB_MACHINE, decided, .pick = {.name = "machine", .advice = form, .needed = true}},
    };
    struct request request = {
        .count = JOB_MATCHES + targeting->count,
        .dialect = input->dialect,
        .lenient = input->skip_bad,
        .way_out = decided ? "mend the line, or decide the jobs with om-assign first"
                           : "mend the line, or give --skip-bad",
        .continues = purpose->doubtful_mark,
    };

    columns->count = columns->names.length = 0;
    for (size_t i = 0; i < COUNT(all); i++)
        use_column(columns, &request, all[i], targeting->matches);
    return request;
}
