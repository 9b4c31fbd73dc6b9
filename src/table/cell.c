#include "table/cell.h"

#include "number/number.h"

#include <strings.h>

#define NO_BREAK_SPACES "\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x89"

static const char *const spaces[] = {" ", "\t", NO_BREAK_SPACES, NULL};
static const char *const currencies[] = {"$", "€", "£", "¥", "₹", NULL};
/* The same in Windows-1252, as older spreadsheets save them. */
static const char *const old_signs[] = {"\x80", "\xa3", "\xa5", NULL};
static const char *const groupers[] = {",", ".", " ", "'", "’", NO_BREAK_SPACES, "\xa0", NULL};
static const char *const minus_signs[] = {"-", "−", NULL};
static const char *const missing_words[] = {"", "-", "--", "NA", "N/A", "#N/A", "null", NULL};
static const char *const unreal_words[] = {"nan", "inf", "infinity", NULL};

static const char *take_front(struct text *text, const char *const *choices)
{
    for (; *choices; choices++)
        if (text_starts(*text, *choices)) {
            *text = text_from(*text, strlen(*choices));
            break;
        }
    return *choices;
}

static bool take_back(struct text *text, const char *const *choices)
{
    for (; *choices; choices++) {
        const size_t length = strlen(*choices);
        if (text->length >= length && text_is(text_from(*text, text->length - length), *choices)) {
            text->length -= length;
            return true;
        }
    }
    return false;
}

static void take_spaces(struct text *text)
{
    static const char *const old_space[] = {"\xa0", NULL};
    while (take_front(text, spaces) || take_back(text, spaces) || take_front(text, old_space) ||
           take_back(text, old_space))
        continue;
}

static bool is_one_of(struct text text, const char *const *words)
{
    while (*words &&
           (text.length != strlen(*words) || strncasecmp(text.at, *words, text.length) != 0))
        words++;
    return *words != NULL;
}

static size_t count_digits(struct text text)
{
    size_t count = 0;
    while (count < text.length && is_digit(text.at[count]))
        count++;
    return count;
}

/* Reads the digits with this decimal mark, and any one other sign between groups of three. */
static bool read_with(char mark, struct text body, int scale, double *value)
{
    char plain[512];
    size_t length = count_digits(body);
    const char *grouper = NULL;

    if (body.length == 0 || body.length > sizeof plain || body.at[0] == '+')
        return false;
    const bool may_group = length >= 1 && length <= 3 && body.at[0] != '0';
    memcpy(plain, body.at, length);
    body = text_from(body, length);

    for (const char *sign;
         body.length > 0 && *body.at != mark && (sign = take_front(&body, groupers));) {
        if (!may_group || count_digits(body) != 3 || (grouper && sign != grouper))
            return false;
        grouper = sign;
        memcpy(plain + length, body.at, 3);
        length += 3;
        body = text_from(body, 3);
    }
    if (grouper && (text_has(body, 'e') || text_has(body, 'E')))
        return false;
    memcpy(plain + length, body.at, body.length);
    if (body.length > 0 && *body.at == mark)
        plain[length] = '.';
    return number_parse_scaled((struct text){plain, length + body.length}, scale, value);
}

/* The mark by which to read 1,234 or 1.234, or MARK_UNSET for a refusal. */
static enum mark resolve(const struct notation *notation, struct text body)
{
    if (notation->mark >= MARK_POINT)
        return notation->mark;
    if (notation->preferred != MARK_UNSET)
        return notation->preferred;
    if (notation->delimiter == ',')
        return MARK_POINT;
    return text_has(body, ',') || notation->delimiter == ';' ? MARK_UNSET : MARK_POINT_PRESUMED;
}

static enum cell_kind read_body(struct notation *notation, struct text body, int scale,
                                double *value)
{
    double by_comma = 0;
    const bool point_fits = read_with('.', body, scale, value);
    const bool comma_fits = read_with(',', body, scale, &by_comma);

    if (!point_fits && !comma_fits)
        return CELL_MALFORMED;
    if (notation->may_split && text_has(body, ','))
        return CELL_SPLITS;
    if (!text_has(body, '.') && !text_has(body, ','))
        return CELL_SPELLED;

    enum mark mark = comma_fits ? MARK_COMMA : MARK_POINT;
    if (point_fits && comma_fits)
        mark = resolve(notation, body);
    if (mark == MARK_UNSET)
        return CELL_AMBIGUOUS;
    if (notation->mark != MARK_UNSET && (mark == MARK_COMMA) != (notation->mark == MARK_COMMA))
        return CELL_CONTRARY;
    notation->mark = mark;
    if (mark == MARK_COMMA)
        *value = by_comma;
    return CELL_SPELLED;
}

bool cell_read_plain(struct notation *notation, struct text cell, double *value)
{
    if (!number_parse(cell, value))
        return false;
    if (notation->mark == MARK_POINT || !text_has(cell, '.'))
        return true;

    /* Only a point after one to three digits, the first not 0, and before three, could group. */
    cell = text_from(cell, cell.at[0] == '+');
    const size_t whole = count_digits(cell);
    const bool could_group = whole >= 1 && whole <= 3 && cell.at[0] != '0' &&
                             count_digits(text_from(cell, whole + 1)) == 3 &&
                             cell.length == whole + 4;
    const enum mark mark = could_group ? resolve(notation, cell) : MARK_POINT;
    if (mark == MARK_UNSET || mark == MARK_COMMA || notation->mark == MARK_COMMA)
        return false;
    notation->mark = mark;
    return true;
}

static bool is_zero(struct text body)
{
    for (size_t i = 0; i < body.length && body.at[i] != 'e' && body.at[i] != 'E'; i++)
        if (is_digit(body.at[i]) && body.at[i] != '0')
            return false;
    return true;
}

enum cell_kind cell_read(struct notation *notation, struct text cell, double *value)
{
    static const char *const plus[] = {"+", NULL}, *const percent[] = {"%", NULL};

    if (cell_read_plain(notation, cell, value))
        return CELL_PLAIN;
    take_spaces(&cell);
    if (is_one_of(cell, missing_words))
        return CELL_MISSING;

    bool negative = !take_front(&cell, plus) && take_front(&cell, minus_signs);
    const int scale = take_back(&cell, percent) ? -2 : 0;
    if (scale == 0 && (take_front(&cell, currencies) || take_back(&cell, currencies) ||
                       take_front(&cell, old_signs) || take_back(&cell, old_signs)))
        negative = negative || take_front(&cell, minus_signs);
    take_spaces(&cell);

    const size_t lead = text_starts(cell, ".") || text_starts(cell, ",");
    if (count_digits(text_from(cell, lead)) == 0)
        return is_one_of(cell, unreal_words) ? CELL_MALFORMED : CELL_TEXT;

    /* A cell that is refused teaches nothing about its column. */
    struct notation learnt = *notation;
    const enum cell_kind kind = read_body(&learnt, cell, scale, value);
    if (kind != CELL_MALFORMED && negative && !is_zero(cell))
        return CELL_NEGATIVE;
    if (kind == CELL_SPELLED && *value > NUMBER_MAX)
        return CELL_TOO_LARGE;
    *notation = learnt;
    return kind;
}

enum cell_kind cell_kind(struct text cell)
{
    double value;
    return cell_read(&(struct notation){.preferred = MARK_POINT}, text_trim(cell), &value);
}

const char *cell_complaint(enum cell_kind kind)
{
    switch (kind) {
    case CELL_MISSING:
        return "is missing";
    case CELL_NEGATIVE:
        return "is negative";
    case CELL_TOO_LARGE:
        return "is larger than 1e150";
    case CELL_AMBIGUOUS:
        return "can be grouped or decimal; give --decimal-point or --decimal-comma";
    case CELL_SPLITS:
        return "can be one number or several columns; give --decimal-comma or -d ,";
    case CELL_CONTRARY:
        return "contradicts the decimal mark of its column; use one mark throughout, and name it "
               "with --decimal-point or --decimal-comma";
    default:
        return "is not a decimal number";
    }
}
