#include "table/detect/doubts.h"

#include "number/number.h"

static bool has_word(const struct fields *row, size_t from, size_t to)
{
    for (size_t i = from; i < to; i++)
        if (look_of(fields_raw(row, i)) == LOOKS_WORD)
            return true;
    return false;
}

static bool is_words(const struct layout *layout)
{
    return layout->syntax.delimiter == DELIMITER_BLANKS;
}

static void learn(struct pattern *pattern, const struct layout *layout, const struct fields *row)
{
    const size_t width = layout->syntax.width;
    size_t compared = pattern->last + 1 + !is_words(layout);

    /* With a header, every column but the last is compared. The last may be free text. */
    if (layout->heading != HEADING_NONE && compared < width - 1)
        compared = width - 1;
    pattern->compared = compared < PATTERN_COLUMNS ? compared : PATTERN_COLUMNS;
    for (size_t i = 0; i < pattern->compared; i++)
        pattern->looks[i] =
            (unsigned char)(i == layout->columns[0] ? LOOKS_EMPTY : look_of(fields_raw(row, i)));
    pattern->quoted =
        is_words(layout) && !layout->syntax.unquote &&
        text_has(text_between(row->record.at, fields_raw(row, layout->columns[0]).at), '"');
    pattern->free_text = has_word(row, layout->columns[0] + 1, row->count);
    pattern->known = true;
}

static bool looks_otherwise(const struct pattern *pattern, const struct fields *row)
{
    for (size_t i = 1; i < pattern->compared; i++)
        if ((pattern->looks[i] | look_of(fields_raw(row, i))) == LOOKS_CLASH)
            return true;
    return false;
}

/* Whether a picked cell may be in the wrong column. Learns the pattern from the first full row. */
static bool may_be_shifted(struct pattern *pattern, const struct layout *layout, size_t picks,
                           const struct fields *row)
{
    const size_t width = layout->syntax.width, number = layout->columns[0];
    size_t count = row->count;

    for (size_t i = 0; i < picks && !pattern->known; i++)
        if (layout->columns[i] != NO_COLUMN && layout->columns[i] > pattern->last)
            pattern->last = layout->columns[i];
    if (!pattern->known && count >= width)
        learn(pattern, layout, row);
    while (count > width && fields_raw(row, count - 1).length == 0)
        count--;

    if ((is_words(layout) && pattern->last == 0) || (count == width && !pattern->quoted))
        return false;
    if (looks_otherwise(pattern, row))
        return true;
    if (count <= width)
        return count < width && is_words(layout) && !pattern->free_text;

    /* It is too wide. The extra cells are free text, unless they are numbers, or text is picked. */
    if (layout->heading != HEADING_NONE)
        return pattern->last > number || !has_word(row, number + 1, count);
    return !has_word(row, number + 1, count) && has_word(row, 0, number);
}

/* Whether two cells are the same but for their digits, as two dates or two ids are. */
static bool same_shape(struct text a, struct text b)
{
    for (bool any = false;; any = true) {
        const bool digits = a.length > 0 && is_digit(*a.at);
        if (a.length == 0 || b.length == 0 || (digits ? !is_digit(*b.at) : *a.at != *b.at))
            return any && a.length == 0 && b.length == 0;
        a = text_from(a, digits ? text_span(a, is_digit) : 1);
        b = text_from(b, digits ? text_span(b, is_digit) : 1);
    }
}

/* A number with a typo in it, such as l0, O.5 or ~7. */
static bool is_mistyped_number(struct text cell)
{
    for (size_t i = 0; i < cell.length; i++)
        if ((is_letter(cell.at[i]) && !strchr("lIOoS", cell.at[i])) || cell.at[i] & 0x80)
            return false;
    return text_has_any(cell, "0123456789");
}

/* Tuning: 0 and 1 start many a first row, but one that counts on to 2 is seldom data. */
enum { SHORTEST_COUNT = 3 };

/*
 * A line that was taken for the header only as it has no number may be a row with a bad number. And
 * a first row that counts from 0 may be a header.
 */
void doubts_check_header(struct doubts *doubts, const struct fields *first_row, struct place place)
{
    const struct layout *const layout = doubts->layout;
    const char *const name = pick_name(&doubts->request->picks[0]);
    bool like_row = false;

    if (doubts->request->dialect.first_row != FIRST_ROW_GUESSED)
        return;
    if (layout->heading == HEADING_NONE && !layout->stream && !doubts->request->text_rows &&
        first_row->count >= SHORTEST_COUNT && counts_from_zero(first_row))
        note_at(place, COUNTING_ROW);
    if (layout->heading != HEADING_LINE ||
        (name && find_column(&layout->names, text_of(name), 0) != NO_COLUMN) ||
        (doubts->request->text_rows && fit_of(&layout->names, 1) == FIT_NUMBER))
        return;
    for (size_t i = 0; i < layout->names.count; i++)
        like_row |= i == layout->columns[0]
                        ? is_mistyped_number(fields_raw(&layout->names, i))
                        : same_shape(fields_raw(&layout->names, i), fields_raw(first_row, i));
    if (like_row)
        count_line(&doubts->skipped, layout->place);
}

bool counts_from_zero(const struct fields *row)
{
    uint64_t number;

    for (size_t i = 0; i < row->count; i++)
        if (!count_parse(text_trim(fields_raw(row, i)), &number) || number != i)
            return false;
    return row->count > 1;
}

void doubts_check_comment(struct doubts *doubts, struct text line, struct place place)
{
    if (is_shaped_like_row(doubts->layout, line, &doubts->scratch))
        count_line(&doubts->skipped, place);
}

void doubts_check_titles(struct doubts *doubts, const struct titles *titles)
{
    const enum heading heading = doubts->layout->heading;

    for (size_t i = 0; i < titles->count; i++) {
        const struct title title = titles->list[i];
        if (title.kind == TITLE_LIKE_ROW ||
            (title.kind == TITLE_TEXT && heading != HEADING_LINE && heading != HEADING_FIELDS))
            count_line(&doubts->skipped, title.place);
        else
            doubts_check_comment(doubts, title.text, title.place);
    }
}

/* Refuses the row with this message, or if the request is lenient, evaluates to false. */
#define MISSHAPEN(...) (doubts->request->lenient ? false : (die_at(place, __VA_ARGS__), false))

/* Spreadsheets omit empty cells at the end, so a short row is fine if it has the needed columns. */
static bool check_width(struct doubts *doubts, const struct fields *row, struct place place)
{
    const struct request *const request = doubts->request;
    const struct layout *const layout = doubts->layout;
    const size_t count = row->count, width = layout->syntax.width;
    const size_t numbers = layout->columns[request->numbers];
    const char *const plural = count == 1 ? "" : "s";

    for (size_t i = 0; i < request->count; i++) {
        const struct pick *const pick = &request->picks[i];
        if (layout->columns[i] == NO_COLUMN && pick->in_full_rows && !pick->optional)
            refuse_name(layout->place, pick, &layout->names);
        if (layout->columns[i] != NO_COLUMN && layout->columns[i] >= count &&
            pick_is_required(pick) && !pick->may_be_cut)
            return MISSHAPEN("'%s' has %zu field%s, but the %s is in column %zu; %s",
                             SHOW(row->record), count, plural, pick->name, layout->columns[i] + 1,
                             request->way_out);
    }
    if (count != width && layout_has_fixed_width(layout, request))
        return MISSHAPEN("'%s' has %zu field%s, but the first row has %zu; mend the line, or %s",
                         SHOW(row->record), count, plural, width, request->picks[0].advice);

    /* An unquoted 1,234 or "Smith, John" would put another number in the column. */
    if (count > width && layout->heading == HEADING_LINE &&
        layout->syntax.delimiter != DELIMITER_BLANKS && numbers != NO_COLUMN &&
        fit_of(row, numbers + 1) == FIT_NUMBER)
        return MISSHAPEN("'%s' has %zu fields, but the header has %zu; quote a cell that holds the "
                         "delimiter",
                         SHOW(row->record), count, width);

    if (layout->heading != HEADING_FORMAT && !request->text_rows &&
        may_be_shifted(&doubts->pattern, layout, request->count, row) &&
        count_line(&doubts->shifted, place))
        note_at(place,
                "the columns may have shifted: '%s' has %zu fields where %s has %zu, and '%s' is "
                "read as the %s; quote cells that hold the delimiter, fill empty ones, or use tabs",
                SHOW(row->record), count, layout->heading ? "the header" : "the first row", width,
                SHOW_UP_TO(32, fields_raw(row, layout->columns[0])), request->picks[0].name);
    return true;
}

/* A live pipe may never end, so a missing key is noted early: at once in a service's requests. */
enum { LINES_BEFORE_NOTE = 100 };

static bool lacks_key(const struct doubts *doubts, size_t index)
{
    const struct pick *const pick = &doubts->request->picks[index];
    return !(doubts->seen >> index & 1) && pick_is_required(pick);
}

static void check_keys(struct doubts *doubts, const struct fields *row, struct place place)
{
    for (uint32_t i = 0; i < doubts->request->count; i++) {
        doubts->seen |= (uint64_t)(row->found[i] != NO_COLUMN) << i;
        if ((row->repeated & ~doubts->repeated) >> i & 1)
            note_at(place, "the key '%s' appears twice in this line, and its last value is read",
                    SHOW(doubts->layout->keys[i]));
    }
    doubts->repeated |= row->repeated;
    if (count_line(&doubts->unseen, place))
        buffer_set(&doubts->first_record, row->record);
    if (doubts->unseen.count != (doubts->request->each_line ? 1 : LINES_BEFORE_NOTE))
        return;
    for (size_t i = 0; i < doubts->request->count; i++)
        if (lacks_key(doubts, i) &&
            (i == 0 || !text_equal(doubts->layout->keys[i], doubts->layout->keys[0])))
            note_at(place, "no line so far has the key '%s'; %s", SHOW(doubts->layout->keys[i]),
                    doubts->request->picks[i].advice);
}

static bool is_brief(const struct doubts *doubts, const struct fields *row)
{
    const struct request *const request = doubts->request;
    const struct layout *const layout = doubts->layout;

    return request->is_brief &&
           request->is_brief(text_trim(fields_raw(row, layout->syntax.format->keyed
                                                           ? row->found[request->kind]
                                                           : layout->columns[request->kind])));
}

bool doubts_check_row(struct doubts *doubts, const struct fields *row, struct place place)
{
    if (row->fault)
        return MISSHAPEN("%s%s", row->fault,
                         doubts->request->text_rows ? "" : ", or give --skip-bad");
    if (is_brief(doubts, row))
        return true;
    if (!doubts->layout->syntax.format->keyed)
        return check_width(doubts, row, place);
    check_keys(doubts, row, place);
    return true;
}

void doubts_free(struct doubts *doubts)
{
    buffer_free(&doubts->first_record);
    fields_free(&doubts->scratch);
}

static void tell_of_key(const struct doubts *doubts, size_t index, bool refuse)
{
    const struct pick *const pick = &doubts->request->picks[index];

    if (doubts->unseen.count == 0 || !lacks_key(doubts, index))
        return;
    (refuse ? die_at : note_at)(
        doubts->unseen.first, "no line has the key '%s': the first is '%s'; %s%s",
        SHOW(text_of(pick_name(pick))), SHOW(buffer_text(&doubts->first_record)), pick->advice,
        doubts->unseen.count == 1 && text_has(buffer_text(&doubts->first_record), '[')
            ? ", or split a list into lines with: jq -c '.KEY[]'"
            : "");
}

void doubts_note(const struct doubts *doubts)
{
    for (size_t i = 0; i < doubts->request->count; i++)
        tell_of_key(doubts, i, false);
    note_count(doubts->skipped, "line",
               "shaped like a row, but skipped as a header, title or comment; if that is wrong, "
               "correct the number in it, remove the # that starts it, or give --no-header");
    if (doubts->shifted.count > 1)
        note_count(doubts->shifted, "row", "whose columns may have shifted");
}

void doubts_report(const struct doubts *doubts)
{
    if (!doubts->was_told)
        tell_of_key(doubts, 0, true);
    doubts_note(doubts);
}
