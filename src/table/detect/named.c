#include "table/detect/named.h"

/* A comment such as "# id,size" or "#,name,size" names the columns of a table with no header. */
bool adopt_comment(struct search *search, struct text line)
{
    const struct pick *const pick = first_pick(search);
    const struct text comment = buffer_text(&search->comment);
    struct fields *const fields = &search->fields;

    if (!pick_name(pick) || comment.length == 0)
        return false;
    const struct text name = text_of(pick_name(pick));
    const char delimiter =
        delimiter_by_name(fields, text_from(comment, 1), search->request->dialect, name);
    const size_t width = fields->count, column = find_column(fields, name, 0);

    /* Outside CSV and TSV, and with no column chosen, it counts only if it moves the column. */
    if (!delimiter ||
        (!pick->chosen && !is_csv(delimiter) && delimiter != '\t' && column == usual_column(pick)))
        return false;
    split_by(fields, line, delimiter, true);
    if (fields->count != width || fit_of(fields, column) < FIT_MALFORMED)
        return false;
    layout_head(search->layout, HEADING_COMMENT, syntax_for(delimiter, true), comment, 1,
                search->lines->place);
    search->layout->syntax.unquote =
        delimiter == DELIMITER_NONE || fields->spans[column].quoting != BARE;
    return true;
}

/* A #Fields line is used only if a column is chosen by name, or it has the default name. */
bool adopt_fields(struct search *search, struct text line)
{
    const struct request *const request = search->request;
    const size_t skip = fields_directive(line);
    const char delimiter = text_has(text_from(line, skip), '\t') ? '\t' : DELIMITER_BLANKS;
    bool wanted = false;

    if (skip == 0)
        return false;
    split_by(&search->fields, text_from(line, skip), delimiter, true);
    for (size_t i = 0; i < request->count; i++)
        wanted |= pick_is_named(&request->picks[i]);
    if (!wanted &&
        (first_pick(search)->chosen ||
         find_column(&search->fields, text_of(first_pick(search)->name), 0) == NO_COLUMN))
        return false;
    if (spoils_header(request, &search->layout->names, &search->fields))
        return false;
    layout_head(search->layout, HEADING_FIELDS, syntax_for(delimiter, true), line, skip,
                search->lines->place);
    return true;
}

bool detect_renaming(struct search *search, struct text line)
{
    struct layout *const layout = search->layout;
    const struct syntax syntax = layout->syntax;

    if (layout->heading == HEADING_FIELDS && adopt_fields(search, line)) {
        layout_part_cells(layout, syntax.delimiter);
        return true;
    }
    if (layout->heading != HEADING_COMMENT || layout->stream)
        return false;
    split(&search->fields, text_from(line, 1), &syntax, NULL);
    if (search->fields.count < 2 || !shares_names(&search->fields, &layout->names) ||
        find_column(&search->fields, text_of(pick_name(first_pick(search))), 0) == NO_COLUMN ||
        spoils_header(search->request, &layout->names, &search->fields))
        return false;
    layout_head(layout, HEADING_COMMENT, syntax, line, 1, search->lines->place);
    return true;
}

static const struct format *const formats[] = {&json_format, &logfmt_format, &weblog_format,
                                               &ltsv_format, NULL};

static bool claims(const struct format *format, struct text line)
{
    return format->claims && format->claims(line);
}

/* For a line that names the first pick: whether it is a header, and not a comment or a record. */
static bool is_header(const struct fields *cells, char delimiter, bool may_have_numbers)
{
    const struct text line = cells->record;

    for (size_t i = 0; !may_have_numbers && i < cells->count; i++)
        if (fit_of(cells, i) == FIT_NUMBER)
            return false;
    return !starts_comment(line) && !json_format.claims(line) && !json_format.may_claim(line) &&
           !weblog_format.claims(line) &&
           !(delimiter == DELIMITER_BLANKS && logfmt_format.claims(line));
}

/*
 * A sheet's header may lack the first pick. It is then known by naming another, or by a delimiter
 * that the line above does not have. Returns the delimiter of such a line, or 0.
 */
static char heads_sheet(struct search *search, struct text above, struct text line)
{
    const struct request *const request = search->request;
    const char delimiter = delimiter_by_count(&search->fields, line, request->dialect);
    const bool heads = names_other_pick(request, &search->fields) ||
                       (delimiter != DELIMITER_BLANKS && !text_has(above, delimiter));

    return (char)(heads && search->fields.count > 1 ? delimiter : 0);
}

bool header_follows(struct search *search, struct text *line, int most)
{
    const struct request *const request = search->request;
    struct fields *const fields = &search->fields;
    const size_t length = line->length;
    bool found = false;
    int seen = 0;

    for (struct text next; seen < most && !found && lines_glance(search->lines, line, &next);) {
        if (holds_nothing(next))
            continue;
        seen++;
        char delimiter = delimiter_by_name(fields, next, request->dialect,
                                           text_of(pick_name(&request->picks[0])));
        if (!delimiter && request->short_rows && most == 1)
            delimiter = heads_sheet(search, (struct text){line->at, length}, next);
        found = delimiter && is_header(fields, delimiter, most > 1);
    }
    *line = lines_retract(search->lines);
    return found;
}

/* Sets the layout up for the format, and says how well the line gives the first pick under it. */
static enum fit try_format(struct search *search, const struct format *format, struct text line)
{
    const struct request *const request = search->request;
    struct layout *const layout = search->layout;
    struct syntax syntax = syntax_for(DELIMITER_BLANKS, false);

    if (format->names)
        layout_head(layout, HEADING_FORMAT, syntax, text_of(format->names), 0,
                    search->lines->place);
    for (size_t i = 0; i < request->count; i++) {
        const char *const name = pick_name(&request->picks[i]);
        layout->keys[i] = name ? text_of(name) : (struct text){0};
    }
    syntax.format = format;
    syntax.keys = layout->keys;
    syntax.key_count = request->count;
    syntax.width = format->names ? layout->names.count : 0;
    layout->syntax = syntax;
    layout->heading = HEADING_FORMAT;
    layout->place = search->lines->place;

    split(&search->fields, line, &syntax, NULL);
    return fit_of(&search->fields, format->keyed ? search->fields.found[0]
                                                 : find_column(&layout->names, layout->keys[0], 0));
}

void assume_json(struct search *search)
{
    try_format(search, &json_format, text_of("{}"));
}

static bool starts_with_pair(struct text line)
{
    return logfmt_format.claims(text_word(&line));
}

/* Any text can contain an equals sign, so a line without the number needs more evidence. */
static bool is_surely_logfmt(struct search *search, struct text line, enum fit fit)
{
    const struct request *const request = search->request;

    return starts_with_pair(line) && (fit != FIT_ABSENT || search->fields.count >= 2) &&
           (text_has(line, '"') ||
            !delimiter_by_name(&search->fields, line, request->dialect, search->layout->keys[0]));
}

static void refuse_document(const struct search *search, struct text line)
{
    const struct text start = text_trim(line);
    const struct text inside = text_trim(text_from(start, 1));
    const bool array = text_starts(start, "[");

    if (search->titles.texts > 0 || (!array && !text_starts(start, "{")))
        return;
    if (inside.length == 0 || (array && (json_format.claims(inside) || text_is(inside, "{") ||
                                         text_starts(inside, "[["))))
        refuse_json_document(search->lines->place, array);
}

/* Tries each format's may_claim. A reading as a title, a header or a plain row takes priority. */
static bool detect_by_default(struct search *search, struct text *line, bool has_number)
{
    const struct pick *const pick = first_pick(search);
    const struct dialect dialect = search->request->dialect;
    struct fields *const fields = &search->fields;

    for (size_t i = 0; formats[i]; i++) {
        if (!formats[i]->may_claim || !formats[i]->may_claim(*line) ||
            (try_format(search, formats[i], *line) >= FIT_MISSING) != has_number || fields->fault)
            continue;
        if (!has_number && ((fields->count < 2 && formats[i] != &json_format) ||
                            delimiter_by_name(fields, *line, dialect, search->layout->keys[0])))
            continue;
        return (pick->chosen ||
                delimiter_by_column(fields, *line, dialect, usual_column(pick), true).fit !=
                    FIT_NUMBER) &&
               !header_follows(search, line, HEADER_LOOKAHEAD);
    }
    return false;
}

bool detect_named(struct search *search, struct text *line)
{
    const struct request *const request = search->request;
    const struct pick *const pick = &request->picks[0];

    if (request->dialect.delimiter && !request->dialect.advisory)
        return false;
    refuse_document(search, *line);
    if (!pick_name(pick))
        return false;

    for (size_t i = 0; formats[i]; i++)
        if (claims(formats[i], *line) && try_format(search, formats[i], *line) >= FIT_MISSING &&
            (formats[i] != &logfmt_format || pick->chosen || starts_with_pair(*line)))
            return true;
    if (detect_by_default(search, line, true))
        return true;

    /* A line that lacks the number is a job of no size, unless it is the title of a table. */
    for (size_t i = 0; formats[i]; i++) {
        if (!claims(formats[i], *line))
            continue;
        const enum fit fit = try_format(search, formats[i], *line);
        if (formats[i] == &logfmt_format && !is_surely_logfmt(search, *line, fit))
            continue;
        if (!header_follows(search, line, HEADER_LOOKAHEAD))
            return true;
        break;
    }
    if (detect_by_default(search, line, false))
        return true;
    layout_free(search->layout);
    return false;
}
