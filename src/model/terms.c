#include "model/terms.h"

#include "base/compiler.h"
#include "number/number.h"
#include "time/schedule.h"

static const struct word bases[] = {[PER_CLICK] = {"CPC", "CPC,"},
                                    [PER_THOUSAND] = {"CPM", "CPM"},
                                    [PER_DAY] = {"CPD", "CPD"},
                                    {0}};

static const struct word statuses[] = {
    {"", "active,enabled,running,live,delivering,serving,eligible,ready,scheduled,aktiv,activa,"
         "activo,on,yes,true,"},
    {"paused", STOPPED_WORDS ",off,no,false"},
    {0},
};

static const struct word units[] = {
    {"", "impressions,impression,imps,"}, {"clicks", "clicks,click"}, {0}};

static const struct word pacings[] = {
    [PACING_DEFAULT] = {"", "standard,normal,default,pacingmodesmooth,"},
    [PACING_EVEN] = {"even", "even,evenly"},
    [PACING_FRONTLOADED] = {"frontloaded", "frontloaded,ahead"},
    [PACING_ASAP] = {"asap", "asap,asfastaspossible,assoonaspossible,accelerated,fast,nopacing"},
    [PACING_FREE] = {"free", "free"},
    {0},
};

static bool is_frequency(struct text text)
{
    return frequency_parse(text, (struct frequency[MOST_FREQUENCIES]){{0}}) > 0;
}

static bool is_hours(struct text text)
{
    return hours_parse(text, &(struct hours){0});
}

static bool is_category(struct text text)
{
    for (size_t i = 0; i < text.length; i++)
        if ((unsigned char)text.at[i] < ' ')
            return false;
    return true;
}

bool day_total_take(struct text *days, struct day_total *total)
{
    struct text cells = days->length > 0 ? text_cut(days, ';') : text_of("");
    struct moment moment;
    bool sound = time_parse(text_cut(&cells, ','), ORDER_UNSET, &moment);

    for (size_t unit = 0; sound && unit < UNITS; unit++)
        sound = cells.at && number_parse(text_cut(&cells, ','), &total->amounts[unit]);
    total->day = sound ? day_of(moment.clock) : 0;
    return sound && !cells.at && total->amounts[IN_JOBS] < UINT32_MAX;
}

void day_total_add(struct buffer *days, struct day_total total)
{
    struct text date = text_of(SHOW_TIME(total.day * DAY));
    char room[FORMAT_ROOM];

    buffer_add_string(days, days->length > 0 ? ";" : "");
    buffer_add(days, text_cut(&date, 'T'));
    for (size_t unit = 0; unit < UNITS; unit++) {
        buffer_add_byte(days, ',');
        buffer_add(days, text_between(room, format_exact(room, total.amounts[unit])));
    }
}

static bool is_days(struct text text)
{
    for (struct day_total total; text.length > 0;)
        if (!day_total_take(&text, &total))
            return false;
    return true;
}

static bool is_open_jobs(struct text text)
{
    for (struct open_job job; text.length > 0;)
        if (!open_job_take(&text, &job))
            return false;
    return true;
}

static bool is_response(struct text text)
{
    return response_parse(text, &(struct response){0});
}

#define NO_MONEY "is not an amount of money; write one like 2500 or $12.50"
#define NO_COUNT "is not a count; write one like 2500"
#define MEMBER(name) offsetof(struct terms, name)
#define NO_DATE                                                                                    \
    "is not a date; write one like 2026-03-27 or 2026-03-27 14:30, or one that fits --time-format"

const struct term term_table[TERM_COUNT] = {
    [TERM_START] = {"start", TERM_TIME, WITH_TIMES, EDITABLE, MEMBER(dates.start),
                    .refusal = NO_DATE},
    [TERM_END] = {"end", TERM_TIME, WITH_TIMES, EDITABLE, MEMBER(dates.end), .refusal = NO_DATE},
    [TERM_BASIS] =
        {"basis", TERM_WORD, WITH_ORDERS, FIXED, MEMBER(flat), .words = bases,
         .refusal =
             "is neither CPC nor CPM nor CPD; give the price of a click, a thousand jobs or a day"},
    [TERM_STATUS] = {"status", TERM_WORD, WITH_ORDERS, EDITABLE, MEMBER(paused), .words = statuses,
                     .refusal = "is unknown; write active or paused"},
    [TERM_BUDGET] = {"budget", TERM_AMOUNT, WITH_CONTRACTS, EDITABLE, MEMBER(budget),
                     .refusal = NO_MONEY},
    [TERM_UNIT] = {"unit", TERM_WORD, WITH_CONTRACTS, FIXED, MEMBER(clicks), .words = units,
                   .refusal = "is unknown; write impressions or clicks"},
    [TERM_DELIVERED] = {"delivered", TERM_AMOUNT, WITH_CONTRACTS, FIXED, MEMBER(delivered),
                        .refusal = NO_COUNT},
    [TERM_DAILY_CAP] = {"daily_cap", TERM_AMOUNT, WITH_CONTRACTS, EDITABLE, MEMBER(daily_cap),
                        .alias = "daily cap", .refusal = NO_COUNT},
    [TERM_DAILY_BUDGET] = {"daily_budget", TERM_AMOUNT, WITH_CONTRACTS, EDITABLE,
                           MEMBER(daily_budget), .alias = "daily budget", .refusal = NO_MONEY},
    [TERM_FREQUENCY] =
        {"frequency", TERM_TEXT, WITH_CONTRACTS, EDITABLE, MEMBER(frequency),
         .is_valid = is_frequency,
         .refusal =
             "is not understood; write up to eight caps like 3/day, 2 per 6 hours or 5/lifetime"},
    [TERM_HOURS] =
        {"hours", TERM_TEXT, WITH_CONTRACTS, EDITABLE, MEMBER(hours), .is_valid = is_hours,
         .refusal =
             "is not understood; write them like Mon-Fri 9-17; Sat 10am-2pm, or 18:00-02:00"},
    [TERM_PACING] = {"pacing", TERM_WORD, WITH_CONTRACTS, EDITABLE, MEMBER(pacing),
                     .words = pacings,
                     .refusal = "is unknown; write even, frontloaded, asap or free"},
    [TERM_PENALTY] = {"penalty", TERM_AMOUNT, WITH_CONTRACTS, FIXED, MEMBER(penalty),
                      .refusal = NO_MONEY},
    [TERM_CATEGORY] = {"category", TERM_TEXT, WITH_PAGES, EDITABLE, MEMBER(category),
                       .is_valid = is_category,
                       .refusal = "has a control character; write a plain name, such as cars"},
    [TERM_CAPACITY] = {"capacity", TERM_AMOUNT, WITH_CONTRACTS, EDITABLE, MEMBER(capacity),
                       .refusal = NO_COUNT},
    [TERM_SHARE] = {"share", TERM_AMOUNT, WITH_CONTRACTS, EDITABLE, .offset = MEMBER(share)},
    [TERM_SPENT] = {"spent", TERM_AMOUNT, WITH_CONTRACTS, FIXED, .offset = MEMBER(spent)},
    [TERM_DAYS] = {"days", TERM_TEXT, WITH_CONTRACTS, FIXED, MEMBER(past.days),
                   .is_valid = is_days},
    [TERM_OPEN] = {"open", TERM_TEXT, WITH_CONTRACTS, FIXED, MEMBER(past.open),
                   .is_valid = is_open_jobs},
    [TERM_RESPONSE] = {"response", TERM_TEXT, WITH_CONTRACTS, FIXED, MEMBER(past.response),
                       .is_valid = is_response},
};

static void *member_of(struct terms *terms, const struct term *term)
{
    return (char *)terms + term->offset;
}

static const void *value_of(const struct terms *terms, const struct term *term)
{
    return (const char *)terms + term->offset;
}

/* Exports add such words to say what a value is of, as in PACING_MODE_SMOOTH or CAMPAIGN_PAUSED. */
#define LABEL_WORDS                                                                                \
    "pacing,pace,delivery,mode,type,status,state,entity,campaign,ad,adset,adgroup,group,line,"     \
    "item,order,flight,daily,cost,rate,goal,unit"

enum { LONGEST_SPELLING = 32 };

/* Joins the text's words, but for those in a list. The result is empty if it is too long. */
static struct text join_words(struct text text, const char *but, char room[LONGEST_SPELLING])
{
    size_t length = 0;

    for (struct text word; (word = text_name_part(&text)).length > 0;) {
        if (text_among(word, but))
            continue;
        if (length + word.length >= LONGEST_SPELLING)
            return text_of("");
        memcpy(room + length, word.at, word.length);
        length += word.length;
    }
    return (struct text){room, length};
}

static bool find_word(const struct term *term, struct terms *terms, struct text text)
{
    for (uint8_t number = 0; term->words[number].written; number++)
        if (text_among(text, term->words[number].spellings)) {
            *(uint8_t *)member_of(terms, term) = number;
            return true;
        }
    return false;
}

/* Signs between words do not count, nor do labels. A verb may lack its d, as ENABLE does. */
static bool parse_word(const struct term *term, struct terms *terms, struct text text)
{
    static const char *const left_out[] = {"", LABEL_WORDS};
    bool found = find_word(term, terms, text);

    for (size_t i = 0; i < COUNT(left_out) && !found; i++) {
        char room[LONGEST_SPELLING];
        const struct text joined = join_words(text, left_out[i], room);

        room[joined.length] = 'd';
        found =
            joined.length > 0 && (find_word(term, terms, joined) ||
                                  find_word(term, terms, (struct text){room, joined.length + 1}));
    }
    return found;
}

static struct text word_text(const struct term *term, const struct terms *terms)
{
    return text_of(term->words[*(const uint8_t *)value_of(terms, term)].written);
}

static bool parse_time(const struct term *term, struct terms *terms, struct text text)
{
    int64_t time;

    if (!stream_time_parse(text, &time))
        return false;
    terms->dates = terms_period(terms);
    terms->dated = true;
    *(int64_t *)member_of(terms, term) = time;
    return true;
}

static struct text time_text(const struct term *term, const struct terms *terms, char *room)
{
    const int64_t time = *(const int64_t *)value_of(terms, term);

    if (!terms->dated || time == ALL_TIME.start || time == ALL_TIME.end)
        return text_of("");
    return text_between(room, format_time(room, time));
}

void term_set_amount(const struct term *term, struct terms *terms, struct amount amount)
{
    *(struct amount *)member_of(terms, term) = amount;
}

static bool parse_amount(const struct term *term, struct terms *terms, struct text text)
{
    const bool capacity = term == &term_table[TERM_CAPACITY];
    struct amount amount = {capacity ? HUGE_VAL : 0, text.length > 0};
    const bool sound = capacity ? text_is(text, "unlimited") ||
                                      (number_parse(text, &amount.value) && amount.value < 0x1p63)
                                : !amount.set || number_parse(text, &amount.value);

    if (term == &term_table[TERM_SHARE] && !is_share(amount.value))
        return false;
    if (sound)
        term_set_amount(term, terms, amount);
    return sound;
}

static struct text amount_text(const struct term *term, const struct terms *terms, char *room)
{
    const struct amount amount = *(const struct amount *)value_of(terms, term);

    if (!amount.set || amount.value == HUGE_VAL)
        return text_of(amount.set ? "unlimited" : "");
    return text_between(room, format_exact(room, amount.value));
}

/* A text is stored with _ for each blank, as awk may turn the tabs of a stream into blanks. */
static bool parse_text(const struct term *term, struct terms *terms, struct text text,
                       struct arena *arena)
{
    if (text.length > 0 && !term->is_valid(text))
        return false;
    char *const copy = arena_take(arena, text.length, 1);

    for (size_t i = 0; i < text.length; i++)
        copy[i] = (char)(text.at[i] == ' ' ? '_' : text.at[i]);
    *(struct text *)member_of(terms, term) = (struct text){copy, text.length};
    return true;
}

const struct term *term_named(struct text key)
{
    for (const struct term *term = term_table; term < term_table + TERM_COUNT; term++)
        if (text_is(key, term->key))
            return term;
    return NULL;
}

bool term_parse(const struct term *term, struct terms *terms, struct text text, struct arena *arena)
{
    switch (term->kind) {
    case TERM_WORD:
        return parse_word(term, terms, text);
    case TERM_TIME:
        return parse_time(term, terms, text);
    case TERM_AMOUNT:
        return parse_amount(term, terms, text);
    default:
        return parse_text(term, terms, text, arena);
    }
}

struct text term_text(const struct term *term, const struct terms *terms, char room[FORMAT_ROOM])
{
    switch (term->kind) {
    case TERM_WORD:
        return word_text(term, terms);
    case TERM_TIME:
        return time_text(term, terms, room);
    case TERM_AMOUNT:
        return amount_text(term, terms, room);
    default:
        return *(const struct text *)value_of(terms, term);
    }
}

/* Each value of a term has exactly one text, so it is enough to compare the texts. */
bool term_differs(const struct term *term, const struct terms *a, const struct terms *b)
{
    char rooms[2][FORMAT_ROOM];
    return !text_equal(term_text(term, a, rooms[0]), term_text(term, b, rooms[1]));
}

/* The only fixed texts, those of the past, are shared with the original, so this needs no arena. */
struct terms terms_fixed_part(const struct terms *terms)
{
    struct terms fixed = {.past = terms->past};
    char room[FORMAT_ROOM];

    for (const struct term *term = term_table; term < term_table + TERM_COUNT; term++)
        if (term->edits == FIXED && term->kind != TERM_TEXT)
            term_parse(term, &fixed, term_text(term, terms, room), NULL);
    return fixed;
}

/* Millions of machines may have no terms at all, so this first tries a quick test of the bytes. */
bool terms_alike(const struct terms *a, const struct terms *b)
{
    if (text_equal((struct text){(const char *)a, sizeof *a},
                   (struct text){(const char *)b, sizeof *b}))
        return true;
    for (const struct term *term = term_table; term < term_table + TERM_COUNT; term++)
        if (term_differs(term, a, b))
            return false;
    return text_equal(a->filters, b->filters);
}

bool terms_equal(const struct terms *a, const struct terms *b)
{
    for (; a && b && terms_alike(a, b); a = a->earlier, b = b->earlier)
        if (a->earlier && a->since != b->since)
            return false;
    return !a && !b;
}

struct past_texts past_texts_copy(struct arena *arena, struct past_texts past)
{
    return (struct past_texts){arena_copy(arena, past.days), arena_copy(arena, past.open),
                               arena_copy(arena, past.response)};
}

struct terms *terms_copy(struct arena *arena, const struct terms *terms)
{
    struct terms *const copy = arena_take(arena, 1, sizeof *copy);

    *copy = *terms;
    copy->filters = arena_copy(arena, terms->filters);
    for (const struct term *term = term_table; term < term_table + TERM_COUNT; term++)
        if (term->kind == TERM_TEXT) {
            struct text *const text = member_of(copy, term);
            *text = arena_copy(arena, *text);
        }
    copy->contract = NULL;
    copy->earlier = terms->earlier ? terms_copy(arena, terms->earlier) : NULL;
    return copy;
}
