#include "table/detect/detect.h"

#include "table/detect/doubts.h"
#include "table/detect/named.h"
#include "table/detect/text_rows.h"

/* Takes the first row of om's own stream. False if the line starts a foreign table instead. */
static bool take_stream_row(struct search *search, struct text *line)
{
    const struct pick *const pick = first_pick(search);
    const struct dialect dialect = search->request->dialect;
    struct fields *const fields = &search->fields;
    const size_t column = usual_column(pick);

    if (dialect.delimiter && !dialect.advisory && !is_blank(dialect.delimiter))
        return false;
    if (pick->chosen && adopt_comment(search, *line))
        return true;
    if (column == NO_COLUMN)
        return false;

    split_by(fields, *line, DELIMITER_BLANKS, false);
    const enum fit by_blanks = fit_of(fields, column);
    split_by(fields, *line, '\t', false);
    const enum fit by_tabs = fields->count > 1 ? fit_of(fields, column) : FIT_ABSENT;
    const char delimiter = by_tabs > FIT_ABSENT && by_tabs >= by_blanks ? '\t' : DELIMITER_BLANKS;

    if (by_tabs < FIT_MISSING && by_blanks < FIT_MISSING &&
        (pick->chosen || search->origin == ORIGIN_MACHINES || names_pick(search, *line)))
        return false;
    for (size_t i = 1; i < search->request->count; i++)
        if (pick_is_named(&search->request->picks[i]) && adopt_comment(search, *line))
            return true;
    return settle_headless(search, line,
                           (char)(is_blank(dialect.delimiter) ? dialect.delimiter : delimiter));
}

/* If the only title so far is the header of one column, and `line` fits under it, adopts it. */
static bool follows_lone_header(struct search *search, struct text line)
{
    const struct title *const title = titles_last(&search->titles);
    struct fields *const fields = &search->fields;

    if (search->titles.texts != 1 || search->misfit.file ||
        (delimiter_by_count(fields, title->text, search->request->dialect) != DELIMITER_BLANKS &&
         fields->count > 1))
        return false;
    split_by(fields, line, DELIMITER_NONE, true);
    const enum fit fit = fit_of(fields, 0);
    if (text_has_any(text_trim(line), " \t")
            ? fit != FIT_NUMBER || is_digit(line.at[line.length - 1])
            : fit == FIT_TEXT)
        return false;
    layout_head(search->layout, HEADING_LINE, syntax_for(DELIMITER_NONE, true), title->text, 0,
                title->place);
    return true;
}

/* "Top 10 queries,Clicks" could be a row of words. Returns its delimiter if it heads CSV, or 0. */
static char heads_csv(struct search *search, struct text *line, size_t column)
{
    struct fields *const fields = &search->fields;
    const char delimiter = delimiter_by_count(fields, *line, search->request->dialect);
    const size_t width = fields->count;
    bool all_words =
        is_csv(delimiter) && !fields->stray_quote && fit_of(fields, column) == FIT_TEXT;
    struct text next;

    for (size_t i = 0; all_words && i < width; i++)
        all_words = fit_of(fields, i) != FIT_NUMBER && !text_starts(fields_raw(fields, i), " ");
    if (!all_words)
        return 0;
    bool heads = false, doubtful = true;
    if (lines_glance(search->lines, line, &next)) {
        split_by(fields, next, delimiter, false);
        heads = fields->count == width && fit_of(fields, column) >= FIT_MISSING;
        split_by(fields, next, DELIMITER_BLANKS, false);
        doubtful = heads && fit_of(fields, column) == FIT_NUMBER;
    }
    *line = lines_retract(search->lines);
    if (doubtful)
        note_at(search->lines->place,
                "this is read as %s, but could be %s; say which with -d '%c' or -d blank",
                heads ? "a CSV header" : "a row of words",
                heads ? "a row of words" : "a CSV header", delimiter);
    return (char)(heads ? delimiter : 0);
}

static struct reading read_first_line(struct search *search, struct text *line)
{
    const struct pick *const pick = first_pick(search);
    const struct dialect dialect = search->request->dialect;
    struct fields *const fields = &search->fields;
    struct reading reading =
        delimiter_by_column(fields, *line, dialect, usual_column(pick), !pick->chosen);

    /* The column may lie beyond a line end inside quotes. */
    for (const char *csv = ",;"; *csv && reading.fit == FIT_ABSENT; csv++) {
        if (!text_has(*line, '"') || (dialect.delimiter && dialect.delimiter != *csv))
            continue;
        struct syntax syntax = syntax_for(*csv, false);
        syntax.lenient = search->request->lenient;
        split(fields, *line, &syntax, search->lines);
        reading =
            delimiter_by_column(fields, fields->record, dialect, usual_column(pick), !pick->chosen);
        *line = lines_retract(search->lines);
    }
    if (reading.disputed)
        die_at(search->lines->place,
               "'%s' has two readings, split at commas or at blanks; give -d , if commas separate "
               "its columns, or else -d blank with --decimal-comma or --decimal-point",
               SHOW(*line));
    return reading;
}

static bool has_word(const struct fields *fields)
{
    for (size_t i = 0; i < fields->count; i++)
        if (fit_of(fields, i) == FIT_TEXT)
            return true;
    return false;
}

/* When the user chose no column, and the first line names none, that line is a row or a title. */
static bool take_first_line(struct search *search, struct text *line)
{
    const struct reading reading = read_first_line(search, line);

    /* Spreadsheets pad a title with empty cells, so past column 1 an empty one proves nothing. */
    if (reading.fit < FIT_MALFORMED ||
        (reading.fit == FIT_MISSING && usual_column(first_pick(search)) > 0))
        return pass_title(search, *line, TITLE_TEXT);
    if (reading.delimiter != '\t' && has_word(&search->fields) && header_follows(search, line, 1))
        return pass_title(search, *line, TITLE_LIKE_ROW);
    return settle_headless(search, line, reading.delimiter);
}

/* When the column is chosen by number, a line is a row, a header, or too short for either. */
static bool take_numbered_line(struct search *search, struct text *line)
{
    const struct dialect dialect = search->request->dialect;
    const size_t column = usual_column(first_pick(search));
    const struct reading reading = read_first_line(search, line);

    if (reading.fit >= FIT_MALFORMED) {
        const char csv = (char)(reading.delimiter == DELIMITER_BLANKS && !dialect.delimiter
                                    ? heads_csv(search, line, column)
                                    : 0);
        return csv ? propose_header(search, *line, csv)
                   : settle_headless(search, line, reading.delimiter);
    }
    if (reading.fit == FIT_ABSENT) /* a misshapen row leaves the layout open */
        return search->request->lenient || pass_title(search, *line, TITLE_TEXT);
    const char widest = delimiter_by_count(&search->fields, *line, dialect);
    return propose_header(search, *line,
                          (char)(column < search->fields.count ? widest : reading.delimiter));
}

/* Uses a rule, the line of dashes under a header, to find where the header's columns are. */
static void take_rule(struct search *search, struct text rule)
{
    struct layout *const layout = search->layout;
    const struct title *const title = titles_last(&search->titles);
    const char *const name = pick_name(first_pick(search));
    const bool headed = layout->heading == HEADING_LINE;
    struct syntax syntax = syntax_for(DELIMITER_BLANKS, true);

    search->ruled = true;
    if (headed ? layout->syntax.format != &blanks_format : !title || !name)
        return;
    const struct text header = headed ? buffer_text(&layout->line) : title->text;
    if (text_has(header, '|') && text_has_any(rule, "|+")) {
        syntax = syntax_for(DELIMITER_BARS, true);
    } else if (text_has(text_trim(rule), ' ')) {
        syntax.format = &aligned_format;
        syntax.rule = buffer_set(&layout->rule, rule);
    } else {
        return;
    }
    split(&search->fields, header, &syntax, NULL);
    if (name && !search->request->text_rows &&
        find_column(&search->fields, text_of(name), 0) == NO_COLUMN)
        return;
    layout_head(layout, HEADING_LINE, syntax, header, 0, headed ? layout->place : title->place);
}

/* Under --no-header the first line is a row, even if it has no number where one is needed. */
static bool take_told_row(struct search *search, struct text *line)
{
    struct reading reading = {0};

    if (usual_column(first_pick(search)) != NO_COLUMN)
        reading = read_first_line(search, line);
    if (reading.fit <= FIT_TEXT)
        reading.delimiter = delimiter_by_count(&search->fields, *line, search->request->dialect);
    return settle_headless(search, line, reading.delimiter);
}

/* Under --header a line is the header, unless it is a title that does not reach the column. */
static bool take_told_header(struct search *search, struct text line)
{
    const char delimiter = delimiter_by_count(&search->fields, line, search->request->dialect);
    const size_t column = usual_column(first_pick(search));

    if (column == NO_COLUMN || fields_filled(&search->fields) <= column)
        return pass_title(search, line, TITLE_TEXT);
    return propose_header(search, line, delimiter);
}

/* The cells of a line by their looks. Prose counts as one word. */
struct looks {
    size_t words, numbers;
};

static struct looks looks_of(struct search *search, struct text line)
{
    const struct fields *const fields = &search->fields;
    const char delimiter = delimiter_by_count(&search->fields, line, search->request->dialect);
    struct looks looks = {0};

    if (delimiter == DELIMITER_BLANKS)
        return (struct looks){fields->count > 0, 0};
    for (size_t i = 0; i < fields->count; i++) {
        const enum look look = look_of(text_trim(fields_raw(fields, i)));
        looks.words += look == LOOKS_WORD;
        looks.numbers += look == LOOKS_NUMBER;
    }
    return looks;
}

/* Columns that are chosen by name need a header. If none has the first pick, the widest will do. */
static bool take_header_without_pick(struct search *search, struct text *line)
{
    const struct looks own = looks_of(search, *line);
    bool is_title = header_follows(search, line, HEADER_LOOKAHEAD);
    struct text next;

    for (int seen = 0;
         seen < HEADER_LOOKAHEAD && !is_title && lines_glance(search->lines, line, &next); seen++) {
        const struct looks later = looks_of(search, next);
        is_title = later.numbers == 0 && later.words > own.words + own.numbers;
    }
    *line = lines_retract(search->lines);
    if (is_title)
        return pass_title(search, *line, TITLE_TEXT);
    return propose_header(search, *line,
                          delimiter_by_count(&search->fields, *line, search->request->dialect));
}

/* Takes a line while no header is proposed, trying each reading in turn. True for the first row. */
static bool seek(struct search *search, struct text *line)
{
    const struct pick *const pick = first_pick(search);

    if (search->ruled && text_starts(*line, "│")) {
        split_by(&search->fields, *line, DELIMITER_BARS, true);
        return fit_of(&search->fields, pick_column(pick)) == FIT_NUMBER
                   ? settle_headless(search, line, DELIMITER_BARS)
                   : propose_header(search, *line, DELIMITER_BARS);
    }
    if (text_starts(*line, "%MatrixMarket") || text_starts(*line, "%%MatrixMarket")) {
        note_at(search->lines->place,
                "this is a MatrixMarket file, but all its lines are read as rows, even the one "
                "that gives its size; pass it through om-graph first");
        return false;
    }
    if (detect_named(search, line))
        return true;
    const enum first_row told = search->request->dialect.first_row;
    const char delimiter = names_pick(search, *line);
    if (delimiter && told != FIRST_ROW_DATA)
        return propose_header(search, *line, delimiter);
    if (search->titles.texts == 0 && adopt_comment(search, *line))
        return true;
    if (is_remark(*line, usual_column(pick), &search->fields))
        return false;
    if (search->request->text_rows && !pick_is_named(pick))
        return take_text_line(search, line);
    if (pick->optional && pick_is_named(pick) && told != FIRST_ROW_DATA)
        return take_header_without_pick(search, line);
    if (told != FIRST_ROW_GUESSED)
        return told == FIRST_ROW_DATA ? take_told_row(search, line)
                                      : take_told_header(search, *line);
    if (!pick_name(pick))
        return take_numbered_line(search, line);
    if (!pick->chosen && search->titles.texts == 0)
        return take_first_line(search, line);
    return (!pick->chosen && follows_lone_header(search, *line)) ||
           pass_title(search, *line, TITLE_TEXT);
}

/* The header was proposed as it lacks a number, but this line does too. Tries other readings. */
static bool recheck_numbered_header(struct search *search, struct text *line)
{
    struct layout *const layout = search->layout;
    struct fields *const fields = &search->fields;
    const size_t count = fields->count;
    const struct reading reading = delimiter_by_column(fields, *line, search->request->dialect,
                                                       column_under_header(search), false);
    const size_t width = fields->count;

    split_by(fields, buffer_text(&layout->line), reading.delimiter, true);
    if (reading.fit == FIT_NUMBER && fields->count == width) {
        layout_head(layout, HEADING_LINE, syntax_for(reading.delimiter, true),
                    buffer_text(&layout->line), 0, layout->place);
        return true;
    }
    const bool contradicted =
        count > layout->syntax.width ||
        (layout->syntax.format == &blanks_format && reading.delimiter != DELIMITER_BLANKS);
    if (search->request->lenient || reading.fit != FIT_TEXT || !contradicted)
        return true;
    demote_header(search);
    return seek(search, line);
}

/* Checks the proposed header against the next line: a title like "Cost report" can mimic one. */
static bool confirm_header(struct search *search, struct text *line)
{
    struct layout *const layout = search->layout;
    struct fields *const fields = &search->fields;

    split(fields, *line, &layout->syntax, NULL);
    const enum fit fit = fit_of(fields, column_under_header(search));
    if (is_percent_comment(buffer_text(&layout->line)) &&
        ((layout->syntax.format == &blanks_format && layout->syntax.width > 1) ||
         (fit < FIT_MISSING && !fields->open_quote))) {
        layout_free(layout);
        return seek(search, line);
    }
    if ((fit == FIT_TEXT || search->request->text_rows) && text_starts(*line, "│") &&
        search->lines->place.line == layout->place.line + 1)
        return false; /* DuckDB prints the columns' types under the header */
    if (fit == FIT_NUMBER || fields->open_quote || search->request->text_rows ||
        (first_pick(search)->optional && column_under_header(search) == NO_COLUMN) ||
        search->request->dialect.first_row == FIRST_ROW_HEADER ||
        spoils_header(search->request, &layout->names, fields))
        return true;
    const bool as_wide = fields->count == layout->syntax.width;
    if (as_wide && shares_names(fields, &layout->names))
        return propose_header(search, *line, layout->syntax.delimiter);
    if (!pick_name(first_pick(search)))
        return recheck_numbered_header(search, line);

    const char delimiter = names_pick(search, *line);
    if (delimiter && (!as_wide || layout->syntax.width == 1))
        return propose_header(search, *line, delimiter);
    if (as_wide || search->request->lenient || layout->syntax.format != &blanks_format)
        return true;
    demote_header(search);
    search->misfit = search->lines->place;
    return pass_title(search, *line, TITLE_TEXT);
}

static bool take_comment(struct search *search, struct text line)
{
    search->zeek |= text_starts(line, "#separator \\x") || text_starts(line, "#fields\t");
    if (search->layout->heading != HEADING_LINE && !adopt_fields(search, line))
        buffer_set(&search->comment, line);
    titles_add(&search->titles, line, search->lines->place, TITLE_COMMENT);
    return false;
}

bool detect(struct search *search, struct text *line)
{
    struct layout *const layout = search->layout;
    const bool headed = layout->heading == HEADING_LINE;

    if (starts_comment(*line) &&
        !(headed && is_row_despite_hash(layout, search->request, column_under_header(search), *line,
                                        &search->fields)))
        return take_comment(search, *line);

    /* om passes on a NUL inside an id, and so must read it back: after a size or -, and a tab. */
    if (layout->heading == HEADING_NONE && text_has(*line, '\0') && !text_starts(*line, "-\t") &&
        !cell_is_number(cell_kind(text_cut(&(struct text){line->at, line->length}, '\t'))))
        die_at(search->lines->place, "this is binary, not text: it has NUL bytes; if it is UTF-16 "
                                     "with no byte-order mark, convert it with iconv");
    if (layout->heading == HEADING_FIELDS) {
        layout_part_cells(layout, text_has(*line, '\t') ? '\t' : DELIMITER_BLANKS);
        return true;
    }
    if (search->origin != ORIGIN_FOREIGN && !headed && take_stream_row(search, line)) {
        layout->stream = true;
        return true;
    }
    search->origin = ORIGIN_FOREIGN;
    if (is_rule(*line)) {
        take_rule(search, *line);
        return false;
    }
    if (line->length == sizeof "sep=" && text_starts(*line, "sep="))
        return false; /* a hint for Excel; the next line shows the delimiter anyway */
    return headed ? confirm_header(search, line) : seek(search, line);
}

bool detect_end(struct search *search)
{
    const struct layout *const layout = search->layout;
    const struct pick *const pick = first_pick(search);

    if (layout->heading == HEADING_LINE && !pick_name(pick) &&
        search->request->dialect.first_row == FIRST_ROW_GUESSED)
        die_at(layout->place, "'%s' in column %s is not a number, and no row follows it; %s",
               SHOW(fields_raw(&layout->names, usual_column(pick))), pick->chosen, pick->advice);
    if (layout->heading == HEADING_NONE && search->titles.texts > 0)
        refuse_titles(search);
    return layout->heading != HEADING_NONE;
}

void detect_expect(struct search *search, enum origin origin)
{
    if (search->titles.texts == 0 && search->origin < origin)
        search->origin = origin;
}

void detect_reset(struct search *search)
{
    titles_free(&search->titles);
    buffer_free(&search->comment);
    fields_free(&search->fields);
    search->misfit = (struct place){0};
    search->origin = ORIGIN_FOREIGN;
    search->ruled = search->zeek = false;
}
