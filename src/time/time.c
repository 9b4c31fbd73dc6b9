#include "time/time.h"

#include "number/number.h"

enum { NO_BREAK_SPACE = 0xA0, NARROW_NO_BREAK_SPACE = 0x202F };

/* A Unix time in this range cannot also be a date such as 20260313, so it is not tried as one. */
#define YEAR_1977 (2557 * DAY)
#define YEAR_2600 (230103 * DAY)

/* As POSIX has it, a year of two digits is one from 1969 to 2068. */
enum { FIRST_SHORT_YEAR = 69 };

/* Takes one byte, if it is among these. */
static ALWAYS_INLINE bool take(struct text *text, const char *bytes)
{
    for (; text->length > 0 && *bytes; bytes++)
        if (*text->at == *bytes) {
            *text = text_from(*text, 1);
            return true;
        }
    return false;
}

/* Takes spaces, including the no-break ones that word processors and JavaScript put before PM. */
static inline bool take_blanks(struct text *text)
{
    const size_t length = text->length;

    while (text->length > 0 && (*text->at == ' ' || (unsigned char)*text->at >= 0x80)) {
        struct text rest = text_from(*text, 1);
        if (*text->at != ' ') {
            rest = *text;
            const uint32_t code = text_character(&rest);
            if (code != NO_BREAK_SPACE && code != NARROW_NO_BREAK_SPACE)
                break;
        }
        *text = rest;
    }
    return text->length < length;
}

bool spaces_take(struct text *text)
{
    return take_blanks(text);
}

/* A run of digits, or the name of a month. */
struct part {
    int value;
    size_t digits;
};

static inline struct part take_digits(struct text *text, size_t most)
{
    struct part part = {0};

    while (part.digits < most && part.digits < text->length && is_digit(text->at[part.digits]))
        part.value = 10 * part.value + (text->at[part.digits++] - '0');
    *text = text_from(*text, part.digits);
    return part;
}

/* Takes one of the words or its first three letters or more, and returns its number from 1. */
static int take_word(struct text *text, const char *words)
{
    const struct text run = {text->at, text_span(*text, is_letter)};
    struct text rest = text_of(words);

    for (int number = 1; run.length > 0 && rest.length > 0; number++) {
        struct text word = text_word(&rest);
        word.length = run.length >= 3 && run.length < word.length ? run.length : word.length;
        if (text_equal_folded(run, word)) {
            *text = text_from(*text, run.length);
            return number;
        }
    }
    return 0;
}

static inline bool starts_with_letter(struct text text)
{
    return text.length > 0 && is_letter(*text.at);
}

int month_take(struct text *text)
{
    return take_word(text, "january february march april may june july august september october "
                           "november december");
}

static inline struct part take_part(struct text *text)
{
    return starts_with_letter(*text) ? (struct part){month_take(text), 0} : take_digits(text, 4);
}

static inline bool take_separator(struct text *text)
{
    if (starts_with_letter(*text))
        take_word(text, "st nd rd th");
    const bool sign = take(text, "-/.,");
    return take_blanks(text) || sign;
}

static bool set_date(struct part year, struct part month, struct part day, struct moment *moment)
{
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};

    if ((year.digits != 2 && year.digits != 4) || month.digits > 2 || month.value < 1 ||
        month.value > 12 || day.digits < 1 || day.digits > 2 || day.value < 1)
        return false;
    if (year.digits == 2)
        year.value += year.value < FIRST_SHORT_YEAR ? 2000 : 1900;
    moment->short_year = year.digits == 2 && month.digits > 0;
    moment->clock = time_of_date(year.value, month.value, day.value);
    return day.value <= lengths[month.value - 1] ||
           (day.value == 29 && moment->clock < time_of_date(year.value, 3, 1));
}

/* In microseconds, with any finer digits cut off. */
static int64_t take_fraction(struct text *text)
{
    int64_t fraction = 0;

    for (int64_t unit = SECOND / 10; text->length > 0 && is_digit(*text->at); unit /= 10)
        fraction += unit * take_digits(text, 1).value;
    return fraction;
}

/* Takes minutes or seconds. Returns 0 if they are absent, and an invalid 99 if incomplete. */
static inline int take_sixtieths(struct text *text, const char *sign)
{
    const bool parted = take(text, sign);
    const struct part part = take_digits(text, 2);
    return part.digits == 2 || (part.digits == 0 && !parted) ? part.value : 99;
}

/* Whether the text starts as the shape does, in which each 9 stands for any digit. */
static inline bool has_shape(struct text text, const char *shape)
{
    for (size_t i = 0; shape[i]; i++)
        if (i == text.length || (shape[i] == '9' ? !is_digit(text.at[i]) : text.at[i] != shape[i]))
            return false;
    return true;
}

/* Adds the time of day to the moment. Oracle and Db2 write it with points, as 14.30.00. */
static bool take_clock(struct text *text, struct moment *moment)
{
    const char *const start = text->at;
    const struct part hours = take_digits(text, 2);
    const char sign[] = {has_shape(*text, ".99.99") ? '.' : ':', '\0'};
    const int minute = take_sixtieths(text, sign), second = take_sixtieths(text, sign);
    const bool fine = text->at - start >= 6 && (take(text, ".,") || text->at - start == 6);
    const int64_t fraction = fine ? take_fraction(text) : 0;

    take_blanks(text);
    const int half = text->length > 1 && starts_with_letter(*text) ? take_word(text, "am pm") : 0;
    const int hour = half ? hours.value % 12 + 12 * (half - 1) : hours.value;

    /* A leap second is read as second 59, so that it stays in its minute. */
    const int64_t time = ((hour * 60 + minute) * 60 + second - (second == 60)) * SECOND + fraction;
    moment->clock += time;
    moment->whole_day = time_ends_day(time);
    return hours.digits > 0 && minute < 60 && second <= 60 && time <= DAY &&
           (!half || (hours.value >= 1 && hours.value <= 12));
}

static bool take_offset(struct text *text, int64_t *offset)
{
    const bool named =
        take(text, "Zz") || (starts_with_letter(*text) && take_word(text, "utc gmt"));
    const bool west = take(text, "-");

    *offset = 0;
    if (!west && !take(text, "+"))
        return named;
    const struct part hours = take_digits(text, 2);
    const int minutes = take_sixtieths(text, ":");
    *offset = (west ? -60 : 60) * SECOND * (hours.value * 60 + minutes);
    return hours.digits > 0 && hours.value < 24 && minutes < 60;
}

/* JavaScript and mail name the zone in round brackets after its offset, and Java in square ones. */
static bool is_bracketed_name(struct text text)
{
    const char close = text_starts(text, "(") ? ')' : ']';

    return take(&text, "([") && text_cut(&text, close).length > 0 && text.at && text.length == 0;
}

/* The language Go prints CET or +01 after an offset, and perhaps a monotonic clock: m=+0.25. */
static bool is_name_from_go(struct text text, int64_t offset)
{
    int64_t again;
    double seconds;

    if (take_word(&text, "am pm bc")) /* these name no zone, and would change the time */
        return false;
    if (starts_with_letter(text))
        text = text_from(text, text_span(text, is_letter));
    else if (!take_offset(&text, &again) || again != offset)
        return false;
    return text.length == 0 ||
           (text_starts(text, " m=+") && number_parse(text_from(text, strlen(" m=+")), &seconds));
}

bool offset_parse(struct text text, int64_t *offset)
{
    if (!take_offset(&text, offset))
        return false;
    const bool numeric = is_digit(text.at[-1]), apart = take_blanks(&text);

    return text.length == 0 || is_bracketed_name(text) ||
           (numeric && apart && is_name_from_go(text, *offset));
}

/*
 * Whether the third number of a date is rather an hour, as in syslog's Mar 13 09:15:07. The text is
 * what follows it. A colon may also join a date to a whole clock, as in 13-Mar-09:15:07:00.
 */
static inline bool is_hour(struct part first, struct part third, struct text text)
{
    if (!has_shape(text, ":") || third.digits == 0 || third.value > 24)
        return false;
    const bool after_sign = text_has(text_of("-/."), *(text.at - third.digits - 1));
    return !after_sign || (first.digits != 4 && !has_shape(text, ":99:99:99"));
}

/* ctime and date put the year after the clock and any zone: Fri Mar 13 09:15:07 UTC 2026. */
static bool take_late_year(struct text *text, struct part month, struct part day,
                           struct moment *moment)
{
    if (!take_clock(text, moment))
        return false;
    const int64_t time = moment->clock;
    take_blanks(text);
    moment->zoned = text->length > 0 && !is_digit(*text->at);
    if (moment->zoned && !take_offset(text, &moment->offset)) {
        moment->odd_zone = starts_with_letter(*text);
        return false;
    }
    take_blanks(text);
    moment->yearless = text->length == 0;
    const bool apart = !is_digit(text->at[-1]);
    const struct part year = take_digits(text, 4);
    const bool valid = apart && year.digits == 4 && set_date(year, month, day, moment);

    moment->clock += time;
    return valid;
}

/* Takes the clock that follows a date, if one does. */
static bool take_later_clock(struct text *text, struct moment *moment)
{
    /* After a dash it must have seconds, since 2026-03-13-05:00 may be a date and an offset. */
    const bool dashed = has_shape(*text, "-99:99:99") || has_shape(*text, "-99.99.99");
    const bool joined = take(text, "Tt:,_") || (dashed && take(text, "-"));
    const bool apart = take_blanks(text);

    if (joined || (text->length > 0 && is_digit(*text->at)))
        return take_clock(text, moment);
    return apart || text->length == 0;
}

static bool take_date_and_clock(struct text *text, enum date_order order, struct moment *moment)
{
    if (starts_with_letter(*text) &&
        take_word(text, "monday tuesday wednesday thursday friday saturday sunday"))
        take_separator(text);
    const struct part a = take_part(text);
    if (!take_separator(text)) { /* 20260313, where that is more likely than Unix time */
        const struct part month = take_digits(text, 2), day = take_digits(text, 2);
        return a.value >= 1990 && a.value < 2100 && day.digits == 2 &&
               set_date(a, month, day, moment) && take_later_clock(text, moment);
    }
    const struct part b = take_part(text);
    if (!take_separator(text))
        return false;
    const struct text third = *text;
    const struct part c = take_digits(text, 4);
    const bool month_first =
        a.digits == 0 || a.digits == 4 || (b.digits > 0 && order == MONTH_FIRST);
    const bool clear = month_first || b.digits == 0 || order == DAY_FIRST;
    const struct part month = month_first ? a : b, day = month_first ? b : a;

    if (is_hour(a, c, *text)) {
        *text = third;
        return a.digits != 4 && take_late_year(text, month, day, moment) && clear;
    }
    if (!clear || (text->length > 0 && is_digit(*text->at)))
        return false;
    const bool valid = a.digits == 4 ? set_date(a, b, c, moment) : set_date(c, month, day, moment);
    return valid && take_later_clock(text, moment);
}

/* Guesses the unit: the largest of s, ms, us and ns that puts the time before the year 5138. */
bool unix_time_parse(struct text text, struct moment *moment)
{
    const struct text whole = text_cut(&text, '.');
    uint64_t count, nanoseconds = 1000000000; /* in the unit */

    if (!count_parse(whole, &count))
        return false;
    for (uint64_t rest = count; rest >= UINT64_C(100000000000) && nanoseconds > 1; rest /= 1000)
        nanoseconds /= 1000;
    const uint64_t fraction = (uint64_t)take_fraction(&text) * nanoseconds / 1000000000;
    *moment = (struct moment){
        (int64_t)(nanoseconds > 1 ? count * (nanoseconds / 1000) + fraction : count / 1000),
        .zoned = true, .counted = true};
    return text.length == 0;
}

static bool read_calendar(struct text text, enum date_order order, struct moment *moment)
{
    *moment = (struct moment){.whole_day = true};
    if (!take_date_and_clock(&text, order, moment))
        return false;
    take_blanks(&text);
    if (text.length == 0 || moment->zoned)
        return text.length == 0;
    moment->zoned = offset_parse(text, &moment->offset);
    moment->odd_zone =
        !moment->zoned && starts_with_letter(text) && is_letter(text.at[text.length - 1]);
    return moment->zoned;
}

const char *time_complaint(struct text text, const char *otherwise)
{
    struct moment moment;

    read_calendar(text, DAY_FIRST, &moment);
    if (moment.yearless)
        return "has no year (add one, before or after the time of day)";
    if (moment.odd_zone)
        return "has letters for its zone, and such abbreviations are ambiguous (write an offset "
               "such as +01:00, or give --zone and a --time-format that spells out those letters)";
    return otherwise;
}

static inline struct part two_digits(const char *at)
{
    return (struct part){10 * (at[0] - '0') + (at[1] - '0'), 2};
}

/* How many bytes format_time writes for a fraction of a second. */
static size_t written_length(int64_t fraction)
{
    return fraction == 0 ? 0 : fraction % 1000 == 0 ? strlen(".999") : strlen(".999999");
}

/*
 * A fast path for the times of streams, such as 2026-03-13T23:59:58Z or 2026-03-13T23:59:58.250Z,
 * and for those of databases, such as 2026-03-13 23:59:58.
 */
static bool read_standard(struct text text, struct moment *moment)
{
    static const char lows[] = "0000-00-00 00:00:00", highs[] = "9999-19-39T29:59:59";
    enum { WIDTH = sizeof lows - 1 };
    const char *const at = text.at;
    const bool zoned = text.length > WIDTH && at[text.length - 1] == 'Z';
    bool fits = zoned ? at[10] == 'T' : text.length == WIDTH && at[10] == ' ';

#pragma GCC unroll 20
    for (size_t i = 0; fits && i < WIDTH; i++)
        fits = at[i] >= lows[i] && at[i] <= highs[i];
    if (!fits)
        return false;
    struct text rest = {at + WIDTH, text.length - WIDTH - zoned};
    const int64_t fraction = take(&rest, ".") ? take_fraction(&rest) : 0;
    const int64_t time =
        fraction + SECOND * ((two_digits(at + 11).value * 60 + two_digits(at + 14).value) * 60 +
                             two_digits(at + 17).value);
    *moment = (struct moment){.zoned = zoned,
                              .standard = text.length == WIDTH + written_length(fraction) + 1,
                              .whole_day = time_ends_day(time)};
    fits = set_date((struct part){100 * two_digits(at).value + two_digits(at + 2).value, 4},
                    two_digits(at + 5), two_digits(at + 8), moment);
    moment->clock += time;
    return fits && time < DAY && rest.length == 0;
}

bool time_parse(struct text text, enum date_order order, struct moment *moment)
{
    if (read_standard(text, moment))
        return true;
    if (text_starts(text, "[") && text_ends(text, text_of("]")))
        text = (struct text){text.at + 1, text.length - 2};
    if (!unix_time_parse(text, moment))
        return read_calendar(text, order, moment);

    /* Try these as YYYYMMDD and so on: as Unix time they would be before 1977 or after 2600. */
    struct moment compact;
    if (moment->clock >= YEAR_1977 && moment->clock < YEAR_2600)
        return true;
    text = without_zero_fraction(text);
    if ((text.length == 8 || text.length == 12 || text.length == 14 || text.length == 17 ||
         has_shape(text, "99999999999999.")) &&
        read_calendar(text, order, &compact))
        *moment = compact;
    return true;
}

bool stream_time_parse(struct text text, int64_t *time)
{
    struct moment moment;

    if (!time_parse(text, ORDER_UNSET, &moment) || moment.offset != 0)
        return false;
    *time = moment.clock;
    return moment.zoned && *time <= LATEST;
}
