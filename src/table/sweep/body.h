/* The sweep, written once. A file includes this after naming its instructions for vector.h. */
#include "table/sweep/sweep.h"
#include "table/sweep/vector.h"

/* Lists base + i for each set bit i. To save branches it writes in fours, even past the end. */
OPERATION size_t list_bits(uint16_t *list, uint64_t bits, size_t base)
{
    const size_t count = count_bits(bits);
    size_t i = 0;

    do {
#pragma GCC unroll 4
        for (int j = 0; j < 4; j++, bits &= bits - 1)
            list[i++] = (uint16_t)(base + lowest_bit(bits));
    } while (i < count);
    return count;
}

/* The state that one block of 64 bytes passes to the next. The `after_` members use bit 0 only. */
struct carry {
    uint64_t inside;      /* all ones within quotes */
    uint64_t after_gap;   /* the last byte ended a cell */
    uint64_t after_close; /* the last byte closed a quote */
    uint64_t doubled;     /* there has been a doubled quote */
};

/* Removes quoted delimiters from `cuts`. Returns misplaced quotes, and quoted LFs and tabs. */
OPERATION uint64_t follow_quotes(struct carry *carry, uint64_t quotes, uint64_t *cuts,
                                 uint64_t ends, uint64_t returns, uint64_t tabs)
{
    uint64_t inside = quotes; /* a prefix XOR turns this into the mask of the quoted bytes */

#pragma GCC unroll 6
    for (int shift = 1; shift < 64; shift *= 2)
        inside ^= inside << shift;
    inside ^= carry->inside;
    const uint64_t opening = quotes & inside, closing = quotes & ~inside, gaps = *cuts | ends;
    const uint64_t after_gap = gaps << 1 | carry->after_gap;
    const uint64_t after_close = closing << 1 | carry->after_close;

    *carry = (struct carry){-(inside >> 63), gaps >> 63, closing >> 63,
                            carry->doubled | (opening & after_close)};
    *cuts &= ~inside;
    return (opening & ~(after_gap | after_close)) | (after_close & ~(gaps | returns | quotes)) |
           (inside & (ends | tabs));
}

/* The mask of the delimiters in a block. Of a run of blanks, only the first after a word counts. */
OPERATION uint64_t find_cuts(struct carry *carry, const char *block, char delimiter, uint64_t ends)
{
    if (delimiter != DELIMITER_BLANKS)
        return delimiter == DELIMITER_NONE ? 0 : equal_64(block, delimiter);
    const uint64_t blanks = equal_64(block, ' ') | equal_64(block, '\t');
    const uint64_t cuts = blanks & ~((blanks | ends) << 1 | carry->after_gap);

    carry->after_gap = (blanks | ends) >> 63;
    return cuts;
}

/*
 * Fills `starts` and `firsts`, and returns the number of rows. Each mask has a bit for each byte of
 * a block: `ends` marks line ends, `cuts` marks delimiters, and `stops` marks where the sweep must
 * end, such as at a lone CR, a misplaced quote or the end of the text.
 */
OPERATION size_t find_cells(struct sweep *sweep, size_t length, char delimiter, bool *doubled)
{
    const char *const text = sweep->text;
    const bool tabular = delimiter != DELIMITER_NONE, csv = tabular && !is_blank(delimiter);
    const uint64_t if_tabs = csv ? 0 : UINT64_MAX;
    const unsigned quoting = sweep->plan.quotes;
    struct carry carry = {.after_gap = 1};
    size_t rows = 0, cells = 0;
    uint64_t any_returns = 0, any_quotes = 0;

    for (size_t base = 0; base < length; base += 64) {
        const char *const block = text + base;
        const uint64_t returns = equal_64(block, '\r'), tabs = csv ? equal_64(block, '\t') : 0;
        const uint64_t quotes = quoting != QUOTES_ARE_TEXT ? equal_64(block, '"') : 0;
        uint64_t ends = equal_64(block, '\n'), stops = tabs;
        uint64_t cuts = find_cuts(&carry, block, delimiter, ends);

        if (returns)
            stops |= returns & ~(ends >> 1 | (uint64_t)(block[64] == '\n') << 63);
        if (length - base < 64)
            stops |= UINT64_C(1) << (length - base);
        any_returns |= returns;
        any_quotes |= quotes;

        if (quoting != QUOTES_AS_IN_CSV)
            stops |= quotes;
        else if (any_quotes)
            stops |= follow_quotes(&carry, quotes, &cuts, ends, returns, cuts & if_tabs);
        else
            carry.after_gap = (cuts | ends) >> 63;

        const uint64_t before_stop = ~stops & (stops - 1);
        ends &= before_stop;
        cuts = (cuts | ends) & before_stop;
        if (tabular)
            rows += list_bits(sweep->firsts + rows + 1, pack_bits(ends, cuts), cells + 1);
        cells += list_bits(sweep->starts + cells + 1, cuts, base + 1);
        if (stops)
            break;
    }
    sweep->untidy = (delimiter == DELIMITER_BLANKS ? AFTER_BLANKS : 0U) |
                    (any_returns ? BEFORE_CR : 0U) |
                    (any_quotes && quoting == QUOTES_AS_IN_CSV ? IN_QUOTES : 0U);
    *doubled = carry.doubled != 0;
    return tabular ? rows : cells;
}

/* The cell's key, as sweep.h defines it. It relies on the byte after the cell being no digit. */
OPERATION uint64_t key_of_digits(struct text cell, char point)
{
    uint64_t others = ~(uint64_t)within_16(cell.at, '0', '9');
    uint64_t points = equal_16(cell.at, point);

    if (UNLIKELY(cell.length >= 16)) {
        others ^= (uint64_t)within_16(cell.at + 16, '0', '9') << 16;
        if (cell.length > SWEEP_LONGEST_NUMBER)
            return KEY_OTHER_CELL;
    }
    const size_t whole = lowest_bit(others);
    points &= others & -others;
    if (UNLIKELY(lowest_bit(others ^ points) != cell.length || whole == 0))
        return KEY_OTHER_CELL;
    return reverse_bytes(first_bytes(load_word(cell.at), cell.length) << 8 | whole);
}

/* Strips any signs such as $ or %. An unknown decimal mark is passed as '0', to match nothing. */
OPERATION uint64_t key_of(struct text cell, struct spelling spelling, bool signs)
{
    if (signs) {
        const size_t length = cell.length - spelling.before_length - spelling.after_length;
        if (length > cell.length ||
            first_bytes(load_word(cell.at), spelling.before_length) != spelling.before ||
            first_bytes(load_word(cell.at + spelling.before_length + length),
                        spelling.after_length) != spelling.after)
            return KEY_OTHER_CELL;
        cell = (struct text){cell.at + spelling.before_length, length};
    }
    return key_of_digits(cell, (char)(spelling.point ? spelling.point : '0'));
}

OPERATION bool has_signs(struct spelling spelling)
{
    return spelling.before_length + spelling.after_length > 0;
}

/* Sets the keys of a one-column file. Odd rows need no test, as they hold no plain number. */
OPERATION void key_column(struct sweep *sweep, unsigned untidy, bool signs)
{
    const struct spelling spelling = sweep->plan.spelling;
    const char *const text = sweep->text;
    const size_t rows = sweep->rows;

    for (size_t row = 0; row < rows; row++)
        sweep->keys[row] = key_of(tidy_cell(text, sweep->starts + row, untidy), spelling, signs);
    if (sweep->firsts[SWEEP_WINDOW] != SWEEP_WINDOW) /* each row is its own first cell */
        for (size_t row = 0; row <= SWEEP_WINDOW; row++)
            sweep->firsts[row] = (uint16_t)row;
}

/* Looks for a mark such as "Total". As in find_total_mark, after a word only cell 2 counts. */
OPERATION bool may_be_total(const char *text, const uint16_t *starts, size_t cells, unsigned untidy)
{
    for (size_t i = 0; i < cells; i++) {
        const char *const at = tidy_cell(text, starts + i, untidy & ~(unsigned)BEFORE_CR).at;
        if ((unsigned char)(*at - '!') < 'A' - '!') /* no mark starts with a digit or a sign */
            continue;
        if (UNLIKELY(may_be_total_mark(at) || is_blank(*at)) &&
            is_total_mark(tidy_cell(text, starts + i, untidy)))
            return true;
        if (is_letter(*at) && (*at | 0x20) != 'n' && at[1] >= 'a' && at[1] <= 'z')
            cells = cells < 2 ? cells : 2;
    }
    return false;
}

/* True if the row's cells have surely not shifted. If false, may_be_shifted in doubts.c decides. */
OPERATION bool keeps_pattern(const struct sweep *sweep, const uint16_t *starts, size_t cells)
{
    const struct pattern *const pattern = sweep->plan.pattern;

    if (!pattern)
        return true;
    for (size_t i = 1; i < pattern->compared && i < cells; i++)
        if ((pattern->looks[i] | look_of(tidy_cell(sweep->text, starts + i, sweep->untidy))) ==
            LOOKS_CLASH)
            return false;
    for (size_t i = cells; cells > sweep->plan.width && i-- > 0;)
        if (i == sweep->plan.columns[0] ||
            look_of(tidy_cell(sweep->text, starts + i, sweep->untidy)) == LOOKS_WORD)
            return i != sweep->plan.columns[0];
    return true;
}

OPERATION bool picks_any(const struct sweep *sweep, size_t row, const char *bytes)
{
    for (size_t pick = 0; pick < sweep->plan.picks; pick++)
        if (sweep->plan.columns[pick] != NO_COLUMN &&
            text_has_any(sweep_cell(sweep, row, sweep->plan.columns[pick]), bytes))
            return true;
    return false;
}

/* Sets each row's key. `check_all` applies the slow tests even to rows of the usual width. */
OPERATION void key_table(struct sweep *sweep, unsigned untidy, bool totals, bool signs,
                         bool check_all)
{
    const struct sweep_plan *const plan = &sweep->plan;
    const struct spelling spelling = plan->spelling;
    const size_t width = plan->width, column = plan->columns[0], rows = sweep->rows;
    const char *const text = sweep->text;

    for (size_t row = 0; row < rows; row++) {
        const uint16_t *const starts = sweep->starts + sweep->firsts[row];
        size_t cells = (size_t)(sweep->firsts[row + 1] - sweep->firsts[row]);
        const char lead = text[*starts];
        bool odd = lead == '#' || lead == '\xef'; /* which starts a byte-order mark */

        if (untidy & AFTER_BLANKS)
            cells -= tidy_cell(text, starts + cells - 1, untidy).length == 0;
        if (UNLIKELY(cells != width || check_all))
            odd = odd || cells < plan->fewest || cells > plan->most ||
                  ((cells != width || (plan->pattern && plan->pattern->quoted)) &&
                   !keeps_pattern(sweep, starts, cells)) ||
                  (untidy & IN_QUOTES && picks_any(sweep, row, "\"")) ||
                  (plan->escapes && picks_any(sweep, row, "\\("));
        if (UNLIKELY(odd || (totals && may_be_total(text, starts, cells, untidy))))
            sweep->keys[row] = KEY_ODD_ROW;
        else
            sweep->keys[row] = key_of(tidy_cell(text, starts + column, untidy), spelling, signs);
    }
}

/* The constant arguments below make each call compile to its own loop, without needless tests. */
static VECTOR void sweep_table(struct sweep *sweep, size_t length)
{
    const struct sweep_plan *const plan = &sweep->plan;
    const bool signs = has_signs(plan->spelling);
    bool doubled;

    if (plan->delimiter == DELIMITER_NONE) {
        sweep->rows = find_cells(sweep, length, DELIMITER_NONE, &doubled);
        if (sweep->untidy || signs)
            key_column(sweep, BEFORE_CR, true);
        else
            key_column(sweep, 0, false);
        return;
    }
    sweep->firsts[SWEEP_WINDOW] = 0;
    sweep->rows = find_cells(sweep, length, plan->delimiter, &doubled);
    const bool check_all = doubled || plan->escapes || (plan->pattern && plan->pattern->quoted);
    if (check_all || signs || sweep->untidy & AFTER_BLANKS)
        key_table(sweep, sweep->untidy, plan->totals, signs, check_all);
    else if (sweep->untidy)
        key_table(sweep, BEFORE_CR | (sweep->untidy & IN_QUOTES), plan->totals, false, false);
    else if (plan->totals)
        key_table(sweep, 0, true, false, false);
    else
        key_table(sweep, 0, false, false, false);
}

OPERATION bool starts_with(const char *at, const char *start, size_t length)
{
    for (; UNLIKELY(length > 16); at += 16, start += 16, length -= 16)
        if (same_16(at, start) != 0xFFFF)
            return false;
    return lowest_bit(~(uint64_t)same_16(at, start)) >= length;
}

/* Finds where a value ends. Any control byte ends it, so the last line end bounds the scan. */
OPERATION const char *value_end(const char *at, struct segment segment, bool json)
{
    for (;;) {
        uint32_t stops;
        if (segment.quoted)
            stops = within_16(at, 0, ' ' - 1) | equal_16(at, '"') | equal_16(at, '\\');
        else if (json)
            stops =
                within_16(at, 0, '"') | equal_16(at, ',') | equal_16(at, ']') | equal_16(at, '}');
        else
            stops = within_16(at, 0, '"');
        if (!stops) {
            at += 16;
            continue;
        }
        at += lowest_bit(stops);
        if (*at != '\\' || segment.picked || (unsigned char)at[1] < ' ')
            return at;
        at += 2;
    }
}

/* Matches a line to the model. Lists picked values as cells 1, 3... Returns the LF, or NULL. */
OPERATION const char *match_model(const struct record_model *model, const char *text,
                                  const char *at, uint16_t *starts, bool json)
{
    const struct segment *segment = model->segments;

    for (const struct segment *const last = segment + model->count;; segment++) {
        if (!starts_with(at, model->text.bytes + segment->start, segment->length))
            return NULL;
        at += segment->length;
        if (segment == last)
            break;
        const char *const end = value_end(at, *segment, json);
        if (json && !segment->quoted &&
            (end == at || *at == '{' || *at == '[' || (segment->picked && *at == 'n')))
            return NULL;
        if (segment->picked) {
            *++starts = (uint16_t)(at - text);
            *++starts = (uint16_t)(end + 1 - text);
        }
        at = end;
    }
    at += *at == '\r';
    return *at == '\n' ? at : NULL;
}

static VECTOR void sweep_records(struct sweep *sweep, size_t length)
{
    const struct sweep_plan *const plan = &sweep->plan;
    const char *const text = sweep->text;
    size_t rows = 0, cells = 0;

    while (length > 0 && text[length - 1] != '\n')
        length--;
    sweep->firsts[SWEEP_WINDOW] = 0;
    sweep->untidy = 0;
    for (const char *at = text; at < text + length && cells + plan->width < SWEEP_WINDOW; rows++) {
        uint16_t *const starts = sweep->starts + cells;
        const char *end = plan->model.json ? match_model(&plan->model, text, at, starts, true)
                                           : match_model(&plan->model, text, at, starts, false);
        sweep->keys[rows] = KEY_ODD_ROW;
        if (end)
            sweep->keys[rows] = key_of(tidy_cell(text, starts + plan->columns[0], 0),
                                       plan->spelling, has_signs(plan->spelling));
        else
            end = memchr(at, '\n', (size_t)(text + length - at));
        at = end + 1;
        cells += plan->width;
        sweep->starts[cells] = (uint16_t)(at - text);
        sweep->firsts[rows + 1] = (uint16_t)cells;
    }
    sweep->rows = rows;
}

static VECTOR void sweep_window(struct sweep *sweep, struct text text)
{
    const size_t length = text.length < SWEEP_WINDOW ? text.length : SWEEP_WINDOW;

    sweep->text = text.at;
    sweep->starts[0] = sweep->firsts[0] = 0;
    (sweep->plan.model.text.length > 0 ? sweep_records : sweep_table)(sweep, length);
}
