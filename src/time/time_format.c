/*
 * A format only says where the pieces of a time stand. They are cut out and joined in a usual form,
 * and time_parse reads that. So the rules for what makes a time are stated in one place.
 */
#include "time/time_format.h"

#include "number/number.h"

#include <math.h>

/* The pieces before DAY_OF_YEAR are joined for time_parse, in this order. */
enum piece {
    WEEKDAY,
    DAY_OF_MONTH,
    MONTH,
    CENTURY,
    YEAR,
    HOURS,
    MINUTES,
    SECONDS,
    FRACTION,
    HALF_OF_DAY,
    OFFSET,
    ZONE_NAME,
    DAY_OF_YEAR,
    UNIX_TIME,
    UNUSED,
    PIECES
};

enum { LONGEST_PIECE = 20 }; /* Unix time in nanoseconds */

static bool is_in_offset(char byte)
{
    return is_digit(byte) || byte == '+' || byte == '-' || byte == ':' || byte == 'Z';
}

static const struct conversion {
    const char *letters;
    enum piece piece;
    bool (*is_part)(char byte);
    size_t shortest, longest;
    const char *stands_for; /* if it is short for others */
} conversions[] = {
    {"aA", WEEKDAY, is_letter, 3, 9, NULL},
    {"de", DAY_OF_MONTH, is_digit, 1, 2, NULL},
    {"m", MONTH, is_digit, 1, 2, NULL},
    {"bBh", MONTH, is_letter, 3, 9, NULL},
    {"C", CENTURY, is_digit, 2, 2, NULL},
    {"y", YEAR, is_digit, 2, 2, NULL},
    {"Y", YEAR, is_digit, 4, 4, NULL},
    {"HkIl", HOURS, is_digit, 1, 2, NULL},
    {"M", MINUTES, is_digit, 1, 2, NULL},
    {"S", SECONDS, is_digit, 1, 2, NULL},
    {"fN", FRACTION, is_digit, 1, LONGEST_PIECE, NULL},
    {"pP", HALF_OF_DAY, is_letter, 2, 2, NULL},
    {"z", OFFSET, is_in_offset, 1, 6, NULL},
    {"Z", ZONE_NAME, is_letter, 1, 5, NULL},
    {"j", DAY_OF_YEAR, is_digit, 1, 3, NULL},
    {"s", UNIX_TIME, is_digit, 1, LONGEST_PIECE, NULL},
    {"uw", UNUSED, is_digit, 1, 1, NULL},
    {"UWVg", UNUSED, is_digit, 1, 2, NULL},
    {"G", UNUSED, is_digit, 4, 4, NULL},
    {"c", .stands_for = "%a %b %e %T %Y"},
    {"Dx", .stands_for = "%m/%d/%y"},
    {"F", .stands_for = "%Y-%m-%d"},
    {"r", .stands_for = "%I:%M:%S %p"},
    {"R", .stands_for = "%H:%M"},
    {"TX", .stands_for = "%H:%M:%S"},
    {"nt", .stands_for = " "},
    {0},
};

/* A text while it is cut. The format is followed to its end even if the text does not fit. */
struct cutter {
    const char *start;
    struct text rest;
    struct text pieces[PIECES]; /* `at` is NULL if the format has none */
    bool misfit, twelve_hours;
    const char *flaw; /* of the format */
};

/* Many zones have no name, and %Z then prints +04 or UTC+04:00. Returns the length, or else 0. */
static size_t nameless_zone(const struct cutter *cutter)
{
    const bool named = cutter->pieces[OFFSET].at && text_starts(cutter->rest, "UTC");
    const struct text offset = text_from(cutter->rest, named ? strlen("UTC") : 0);
    const size_t length = text_span(offset, is_in_offset);
    int64_t unused;

    if (length < 2 || !offset_parse((struct text){offset.at, length}, &unused))
        return 0;
    return (size_t)(offset.at - cutter->rest.at) + length;
}

static size_t length_of_piece(const struct cutter *cutter, const struct conversion *conversion,
                              char letter)
{
    const size_t run = text_span(cutter->rest, conversion->is_part);

    if (letter == 'Z' && nameless_zone(cutter) > 0)
        return nameless_zone(cutter);

    /* These are padded with a blank, so " 905" is a %k%M. The numbers after them have two digits.
     */
    if (strchr("ekl", letter) && run % 2 == 1 &&
        (cutter->rest.at == cutter->start || cutter->rest.at[-1] == ' '))
        return 1;
    return run < conversion->longest ? run : conversion->longest;
}

static void cut_piece(struct cutter *cutter, const struct conversion *conversion, char letter)
{
    spaces_take(&cutter->rest);
    const struct text piece = {cutter->rest.at, length_of_piece(cutter, conversion, letter)};

    /* Where numbers touch, a short one is the sign of a lost digit: 2603131 is no %y%m%d%H. */
    const bool touches = conversion->is_part == is_digit && conversion->longest < LONGEST_PIECE &&
                         piece.at > cutter->start && is_digit(piece.at[-1]);
    cutter->misfit |= piece.length < (touches ? conversion->longest : conversion->shortest);
    if (cutter->pieces[conversion->piece].at && conversion->piece != UNUSED)
        cutter->flaw = "has one part of a time twice; %m is the month, and %M the minute";
    cutter->pieces[conversion->piece] = piece;
    cutter->rest = text_from(cutter->rest, piece.length);
}

static void cut(struct cutter *cutter, const char *format, char next);

/* `next` follows in the format. Seconds may have a fraction, unless the format goes on with one. */
static void convert(struct cutter *cutter, char letter, char next)
{
    const struct conversion *conversion = conversions;

    while (conversion->letters && !strchr(conversion->letters, letter))
        conversion++;
    if (!conversion->letters)
        cutter->flaw = "has a conversion that om does not know; see om-table(5)";
    else if (conversion->stands_for)
        cut(cutter, conversion->stands_for, next);
    else
        cut_piece(cutter, conversion, letter);
    cutter->twelve_hours |= letter == 'I' || letter == 'l';
    if ((letter == 'S' || letter == 's') && next != '.' && text_starts(cutter->rest, "."))
        cut(cutter, ".%f", next);
}

/* If `format` is the expansion of a conversion such as %T, `next` is the byte after that %T. */
static void cut(struct cutter *cutter, const char *format, char next)
{
    for (; *format; format++) {
        /* Flags such as those of %-d, %:z and %OS say only how a piece is padded. */
        const size_t flags = *format == '%' ? strspn(format + 1, "-_^#:EO0123456789") : 0;
        if (*format == '%' && format[flags + 1] && format[flags + 1] != '%') {
            format += flags + 1;
            convert(cutter, *format, (char)(format[1] ? format[1] : next));
        } else if (is_blank(*format)) {
            spaces_take(&cutter->rest);
        } else {
            format += text_starts(text_of(format), "%%");
            const bool fits = cutter->rest.length > 0 && *cutter->rest.at == *format;
            cutter->rest = text_from(cutter->rest, fits);
            cutter->misfit |= !fits;
        }
    }
}

const char *time_format_flaw(const char *format)
{
    struct cutter cutter = {.rest = text_of("")};
    const struct text *const pieces = cutter.pieces;

    cutter.start = cutter.rest.at;
    cut(&cutter, format, '\0');
    if (cutter.flaw || pieces[UNIX_TIME].at || strcmp(format, "excel") == 0)
        return cutter.flaw;
    if (!pieces[DAY_OF_YEAR].at && (!pieces[MONTH].at || !pieces[DAY_OF_MONTH].at))
        return "lacks a month or a day; give excel, or conversions as in '%d.%m.%Y %H:%M'";
    if (!pieces[YEAR].at)
        return "has no year, and om guesses none; add one to each time, and %Y to the format";
    for (enum piece piece = MINUTES; piece <= FRACTION; piece++)
        if (pieces[piece].at && !pieces[piece - 1].at)
            return "leaves out a part of the time of day; %M needs %H, %S needs %M, and %f needs "
                   "%S";
    if (cutter.twelve_hours && !pieces[HALF_OF_DAY].at)
        return "has hours from 1 to 12, but no %p for AM or PM; %H is an hour from 0 to 23";
    return NULL;
}

/* Writes the pieces as in Fri 13/03/2026 02:30:00.5 PM +0100 CET, and returns the end. */
static char *join(char *out, const struct text *pieces)
{
    static const char signs[DAY_OF_YEAR + 1] = "  /// ::.   "; /* the one before each piece */

    for (enum piece piece = WEEKDAY; piece < DAY_OF_YEAR; piece++) {
        if (!pieces[piece].at)
            continue;
        if (piece != YEAR || !pieces[CENTURY].at)
            *out++ = signs[piece];
        if (pieces[piece].length == 1 && piece < FRACTION)
            *out++ = '0';
        out = (char *)memcpy(out, pieces[piece].at, pieces[piece].length) + pieces[piece].length;
    }
    return out;
}

static bool read_joined(const struct text *pieces, struct moment *moment)
{
    char joined[PIECES * (LONGEST_PIECE + 2)];

    return time_parse(text_trim(text_between(joined, join(joined, pieces))), DAY_FIRST, moment);
}

static bool read_pieces(struct text *pieces, struct moment *moment)
{
    uint64_t day = 1;

    if (pieces[OFFSET].at && pieces[ZONE_NAME].at && text_has_any(pieces[ZONE_NAME], "+-"))
        pieces[ZONE_NAME].at = NULL; /* it only repeats the offset */
    if (pieces[DAY_OF_YEAR].at && (!pieces[MONTH].at || !pieces[DAY_OF_MONTH].at)) {
        /* A lone month or day beside it sets nothing, but must be a possible one. */
        for (enum piece piece = DAY_OF_MONTH; piece <= MONTH; piece++)
            pieces[piece] = pieces[piece].at ? pieces[piece] : text_of("1");
        if (!read_joined(pieces, moment))
            return false;
        count_parse(pieces[DAY_OF_YEAR], &day);
        pieces[MONTH] = pieces[DAY_OF_MONTH] = text_of("1");
    }
    if (day == 0 || !read_joined(pieces, moment))
        return false;
    const int64_t january = time_month(moment->clock);

    moment->clock += (int64_t)(day - 1) * DAY;
    moment->short_year = false;
    return time_month(moment->clock) < january + 12;
}

/* A spreadsheet counts days from 30 December 1899, but is right only from March 1900 on. */
enum { EXCEL_MARCH_1900 = 61, EXCEL_1970 = 25569, EXCEL_YEAR_10000 = 2958466 };

/* A fraction of a day needs this many digits to tell milliseconds. With fewer it means a second. */
enum { MILLISECOND_DIGITS = 8 };

/* Takes a number with either decimal mark, and returns it as a span of time, or else -1. */
static int64_t take_days(struct text *text)
{
    struct text fraction = text_word(text);
    const struct text whole = text_cut(&fraction, text_has(fraction, ',') ? ',' : '.');
    const int64_t unit = fraction.length < MILLISECOND_DIGITS ? SECOND : SECOND / 1000;
    uint64_t days, digits = 0;
    double scale = 1;

    if (!count_parse(whole, &days) || days >= EXCEL_YEAR_10000 ||
        (fraction.at && !count_parse(fraction, &digits)))
        return -1;
    for (size_t i = 0; i < fraction.length; i++)
        scale *= 10;
    return (int64_t)days * DAY +
           unit * llround((double)digits / scale * (double)DAY / (double)unit);
}

/* Under --time DAY+CLOCK a second number follows, which is the part of the day. */
static bool read_excel(struct text text, struct moment *moment)
{
    const int64_t days = take_days(&text);
    const bool alone = text.length == 0;
    const int64_t part = alone ? 0 : take_days(&text), time = (days + part) % DAY;

    *moment = (struct moment){days + part - EXCEL_1970 * DAY,
                              .whole_day = (alone && time == 0) || time_ends_day(time)};
    return days >= EXCEL_MARCH_1900 * DAY && part >= 0 && part < DAY && text.length == 0 &&
           (alone || days % DAY == 0);
}

bool time_format_parse(struct text text, const char *format, struct moment *moment)
{
    struct cutter cutter = {text.at, .rest = text};
    struct text *const pieces = cutter.pieces;

    *moment = (struct moment){0};
    if (strcmp(format, "excel") == 0)
        return read_excel(text, moment);
    cut(&cutter, format, '\0');
    if (cutter.misfit || cutter.flaw || without_zero_fraction(cutter.rest).length > 0)
        return false;
    if (!pieces[UNIX_TIME].at)
        return read_pieces(pieces, moment);

    const struct text last = pieces[pieces[FRACTION].at ? FRACTION : UNIX_TIME];
    const bool read =
        last.at >= pieces[UNIX_TIME].at &&
        unix_time_parse(text_between(pieces[UNIX_TIME].at, last.at + last.length), moment);
    moment->counted = false; /* the user has said what it is */
    return read;
}

/* Unix time from 2001 to 2030 is so likely that no other reading is worth a note. */
#define LIKELY_FROM (1000000000 * SECOND)
#define LIKELY_UNTIL (1900000000 * SECOND)

static bool is_likely_date(struct text number, const char *format)
{
    struct moment moment;

    return time_format_parse(number, format, &moment) && moment.clock >= 0 &&
           moment.clock < time_of_date(2100, 1, 1);
}

const char *time_format_suspected(struct text number, int64_t time)
{
    static const char *const formats[] = {"excel",  "%Y%m%d",   "%Y%m%d%H",   "%Y%m%d%H%M%S%f",
                                          "%y%m%d", "%y%m%d%H", "%y%m%d%H%M", "%y%m%d%H%M%S",
                                          "%d%m%Y", "%m%d%Y",   NULL};
    const struct text whole = text_cut(&number, '.');

    if (time >= LIKELY_FROM && time < LIKELY_UNTIL)
        return NULL;
    for (const char *const *format = formats; *format; format++)
        if (is_likely_date(whole, *format))
            return *format;
    return NULL;
}
