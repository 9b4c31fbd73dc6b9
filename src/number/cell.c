#include "number/cell.h"

#include "number/number.h"

#define T(string) LITERAL(string)
#define NO_BREAK_SPACES T("\xc2\xa0"), T("\xe2\x80\xaf"), T("\xe2\x80\x89"), T("\xa0")

/* Lists end with an empty text. Single bytes past 0x7F are Windows-1252, as old files have it. */
static const struct text spaces[] = {T(" "), T("\t"), NO_BREAK_SPACES, {0}};
static const struct text groupers[] = {T(","), T("."),          T(" "), T("'"),
                                       T("’"), NO_BREAK_SPACES, {0}};
static const struct text plus_sign[] = {T("+"), {0}}, percent_sign[] = {T("%"), {0}};
static const struct text minus_signs[] = {T("-"), T("−"), {0}};
static const struct text currency_signs[] = {
    T("$"), T("€"), T("£"), T("¥"), T("₹"),  T("₩"),    T("₽"),  T("₺"),    T("₪"),
    T("₫"), T("₱"), T("₴"), T("฿"), T("￥"), T("\x80"), T("\xa3"), T("\xa5"), {0}};
static const struct text currency_words[] = {T("zł"), T("Kč"), T("kr"), T("kr."),
                                             T("Ft"), T("円"), T("元"), {0}};
static const struct text missing_words[] = {T("-"),   T("--"),   T("–"),    T("—"),   T("NA"),
                                            T("N/A"), T("#N/A"), T("null"), T("\\N"), {0}};
static const struct text unreal_words[] = {T("nan"), T("inf"), T("infinity"), {0}};
static const char currency_codes[] =
    "USD EUR GBP JPY CNY INR CAD AUD NZD CHF SEK NOK DKK PLN CZK HUF RON BGN TRY RUB UAH ILS AED "
    "SAR EGP ZAR NGN KES BRL MXN ARS CLP COP PEN KRW HKD TWD SGD MYR THB IDR PHP VND PKR BDT ";

static const struct text *take_front(struct text *text, const struct text *choices)
{
    for (; choices->at && text->length > 0 && !is_digit(*text->at); choices++)
        if (*text->at == *choices->at && text_starts(*text, choices->at)) {
            *text = text_from(*text, choices->length);
            return choices;
        }
    return NULL;
}

static bool take_back(struct text *text, const struct text *choices)
{
    for (; choices->at && text->length > 0 && !is_digit(text->at[text->length - 1]); choices++)
        if (text->at[text->length - 1] == choices->at[choices->length - 1] &&
            text_ends(*text, *choices)) {
            text->length -= choices->length;
            return true;
        }
    return false;
}

static void take_spaces(struct text *text)
{
    while (take_front(text, spaces) || take_back(text, spaces))
        continue;
}

static bool is_one_of(struct text text, const struct text *words)
{
    while (words->at && !text_equal_folded(text, *words))
        words++;
    return words->at != NULL;
}

bool cell_is_missing_mark(struct text cell)
{
    return is_one_of(cell, missing_words);
}

static bool is_capital(char byte)
{
    return byte >= 'A' && byte <= 'Z';
}

static bool is_currency_code(const char *at)
{
    for (const char *code = currency_codes; is_capital(*at) && *code; code += sizeof "USD")
        if (memcmp(at, code, 3) == 0)
            return true;
    return false;
}

/* A sign on either side, perhaps after a country as in CA$; or a code such as USD, set apart. */
static bool take_currency(struct text *text)
{
    struct text rest = *text;

    while (rest.length > 0 && rest.at < text->at + 3 && is_capital(*rest.at))
        rest = text_from(rest, 1);
    const bool coded = rest.at == text->at + 3 && is_currency_code(text->at);
    if (take_front(&rest, currency_signs) || (coded && take_front(&rest, spaces))) {
        *text = rest;
        return true;
    }
    if (text->length > 3 && is_currency_code(text->at + text->length - 3)) {
        text->length -= 3;
        return true;
    }
    return take_back(text, currency_signs) || take_back(text, currency_words);
}

struct text cell_currency(struct text cell)
{
    static const char *const codes[][2] = {
        {"$", "USD"}, {"US$", "USD"}, {"€", "EUR"}, {"£", "GBP"}, {"₹", "INR"}};
    struct text rest = cell;

    if (cell.length == 3 && is_currency_code(cell.at))
        return cell;
    if (!take_currency(&rest))
        return text_of("");
    const struct text sign = text_trim(rest.at > cell.at ? text_between(cell.at, rest.at)
                                                         : text_from(cell, rest.length));
    for (size_t i = 0; i < COUNT(codes); i++)
        if (text_is(sign, codes[i][0]))
            return text_of(codes[i][1]);
    return sign;
}

/* Returns the power of ten that a last K, M or B stands for. */
static int take_multiple(struct text *text)
{
    static const char letters[] = {'k', 'm', 'b'};
    const char *const letter =
        text->length > 0 ? memchr(letters, ascii_lower(text->at[text->length - 1]), 3) : NULL;

    text->length -= letter != NULL;
    return letter ? 3 * (int)(letter - letters + 1) : 0;
}

/*
 * Reads a number with this decimal mark. One kind of separator may stand between groups of three
 * digits. Commas may also make groups of two before the last three, as in India's 12,34,567.
 */
static bool read_with(char mark, struct text body, int scale, bool threes_only, double *value)
{
    char plain[512];
    size_t length = text_span(body, is_digit), group = 3;
    const struct text *grouper = NULL;
    bool paired = false;

    if (body.length == 0 || body.length > sizeof plain || body.at[0] == '+')
        return false;
    const bool may_group = length >= 1 && length <= 3 && body.at[0] != '0';
    memcpy(plain, body.at, length);
    body = text_from(body, length);

    for (const struct text *sign;
         body.length > 0 && *body.at != mark && (sign = take_front(&body, groupers));) {
        const bool may_pair = !threes_only && *sign->at == ',' && (grouper ? group : length) <= 2;
        const bool pairs_ended = paired && group == 3;
        group = text_span(body, is_digit);
        if (!may_group || (group != 3 && !(group == 2 && may_pair)) || pairs_ended ||
            (grouper && sign != grouper))
            return false;
        grouper = sign;
        paired |= group == 2;
        memcpy(plain + length, body.at, group);
        length += group;
        body = text_from(body, group);
    }
    if (grouper && (group != 3 || text_has(body, 'e') || text_has(body, 'E')))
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
    const bool threes_only = notation->threes_only || notation->may_split;

    if (notation->mark >= MARK_POINT && !notation->may_split &&
        read_with(notation->mark == MARK_POINT ? '.' : ',', body, scale, threes_only, value))
        return CELL_SPELLED;
    const bool point_fits = read_with('.', body, scale, threes_only, value);
    const bool comma_fits = read_with(',', body, scale, threes_only, &by_comma);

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

static bool read_plain(struct notation *notation, struct text cell, double *value)
{
    if (!number_parse(cell, value))
        return false;
    if (notation->mark == MARK_POINT || !text_has(cell, '.'))
        return true;

    /* Only a point after one to three digits, the first not 0, and before three, could group. */
    cell = text_from(cell, cell.at[0] == '+');
    const size_t whole = text_span(cell, is_digit);
    const bool could_group = whole >= 1 && whole <= 3 && cell.at[0] != '0' &&
                             text_span(text_from(cell, whole + 1), is_digit) == 3 &&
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
    if (read_plain(notation, cell, value))
        return CELL_PLAIN;
    take_spaces(&cell);
    if (cell.length == 0 || (!is_digit(*cell.at) && cell_is_missing_mark(cell)))
        return CELL_MISSING;

    bool negative = !take_front(&cell, plus_sign) && take_front(&cell, minus_signs);
    int scale = take_back(&cell, percent_sign) ? -2 : 0;
    const bool money = scale == 0 && take_currency(&cell);
    if (notation->counts && scale == 0)
        scale = take_multiple(&cell);
    take_spaces(&cell);
    if (money && text_is(cell, "-"))
        return CELL_MISSING; /* accountants write "$ -" for no amount */
    if (money && !negative && take_front(&cell, minus_signs)) {
        negative = true;
        take_spaces(&cell);
    }

    const size_t lead = text_starts(cell, ".") || text_starts(cell, ",");
    if (text_span(text_from(cell, lead), is_digit) == 0)
        return is_one_of(cell, unreal_words) ? CELL_MALFORMED : CELL_TEXT;

    /* Work on a copy, so that a cell that is refused does not set its column's decimal mark. */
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

enum mark cell_mark(struct text cell)
{
    struct notation notation = {.delimiter = ';'}; /* with semicolons, no mark is presumed */
    double value;

    return cell_is_number(cell_read(&notation, text_trim(cell), &value)) ? notation.mark
                                                                         : MARK_UNSET;
}

const char *cell_complaint(enum cell_kind kind)
{
    static const char *const complaints[] = {
        [CELL_MISSING] = "is missing",
        [CELL_NEGATIVE] = "is negative",
        [CELL_TOO_LARGE] = "is larger than 1e150",
        [CELL_AMBIGUOUS] = ("can be grouped or decimal, as its mark may separate thousands; "
                            "give --decimal-point or --decimal-comma"),
        [CELL_SPLITS] = ("could be one number with a decimal comma, or several columns; "
                         "give --decimal-comma or -d ,"),
        [CELL_CONTRARY] = ("contradicts the decimal mark of its column; use one mark throughout, "
                           "and name it with --decimal-point or --decimal-comma")};
    return complaints[kind] ? complaints[kind] : "is not a decimal number";
}
