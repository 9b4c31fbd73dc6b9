/*
 * A machine's terms: which jobs it takes, and how it pays for them.
 *
 * One table describes them all. The sheet, the stream and the edits of a journal each walk that
 * table, so a new term is a member of `struct terms` and a row in terms.c.
 */
#ifndef OM_MODEL_TERMS_H
#define OM_MODEL_TERMS_H

#include "model/event.h"
#include "number/format.h"
#include "time/time.h"

#include <math.h>

#define UNLIMITED UINT64_MAX /* as a capacity */

/* The start is included and the end is not. */
struct period {
    int64_t start, end;
};

#define ALL_TIME ((struct period){INT64_MIN, INT64_MAX})

/* Sheets write "no end" as 2099-12-31 and the like. No real order ends this far ahead. */
#define FAR_FUTURE (3 * 366 * DAY)

static inline bool period_has(struct period period, int64_t time)
{
    return period.start <= time && time < period.end;
}

/* A number that may be missing. A zeroed one is missing. */
struct amount {
    double value;
    bool set;
};

static inline double amount_or_infinity(struct amount amount)
{
    return amount.set ? amount.value : HUGE_VAL;
}

static inline bool is_share(double value)
{
    return value > 0 && value <= 1;
}

enum pacing { PACING_DEFAULT, PACING_EVEN, PACING_FRONTLOADED, PACING_ASAP, PACING_FREE };

/* What a price is for. The last two are flat: the size of a job does not count. */
enum basis { PER_CLICK, PER_THOUSAND, PER_DAY };

/* What a machine takes over from earlier journals, besides its totals. */
struct past_texts {
    struct text days;           /* its daily totals; see day_total_take */
    struct text open, response; /* under --event; see model/event.h */
};

/* Zeroed, they take all jobs and pay speed x size. */
struct terms {
    struct text filters; /* the values that it accepts, as a text that input/targets reads */
    struct period dates; /* if it is `dated` */
    double cpm; /* if they are `flat` and the latest: the price of a thousand jobs or a day */
    bool dated;
    uint8_t flat;   /* an enum basis, and so 0 unless the price is flat */
    uint8_t paused; /* 0 or 1 */

    /* Under --contracts; see model/contract.h. The texts are as time/schedule.h reads them. */
    uint8_t clicks; /* 1 if the capacity and the daily cap count clicks, and not jobs */
    uint8_t pacing; /* an enum pacing */
    struct amount budget, delivered, daily_cap, daily_budget, penalty;
    struct amount share; /* of a sponsorship: above 0, and up to 1 */
    struct text frequency, hours;
    struct text category; /* under --page */
    struct amount spent;  /* what it paid before: in earlier journals, or for `delivered` */
    struct past_texts past;
    struct amount capacity;    /* only in earlier terms: the capacity before an edit */
    struct contract *contract; /* worked out from these terms when the fleet is sealed */

    /* After an edit, these terms hold from `since` on, and the earlier ones until then. */
    int64_t since;
    const struct terms *earlier;
};

/* A paused machine is idle only if it was never edited, since otherwise it may hold jobs. */
static inline bool terms_idle(const struct terms *terms)
{
    return terms->paused && !terms->earlier;
}

/* Whether the machine is a sponsorship, or was one before an edit. */
static inline bool terms_have_share(const struct terms *terms)
{
    while (terms->earlier && !terms->share.set)
        terms = terms->earlier;
    return terms->share.set;
}

static inline struct period terms_period(const struct terms *terms)
{
    return terms->dated ? terms->dates : ALL_TIME;
}

/* The terms that hold for a job of that time. */
static inline const struct terms *terms_at(const struct terms *terms, int64_t time)
{
    while (terms->earlier && time < terms->since)
        terms = terms->earlier;
    return terms;
}

/* How a term is stored: as the number of one of a few words, a time, a struct amount or a text. */
enum term_kind { TERM_WORD, TERM_TIME, TERM_AMOUNT, TERM_TEXT, TERM_KINDS };

/* The runs in which a term counts. */
enum term_scope { WITH_TIMES, WITH_ORDERS, WITH_CONTRACTS, WITH_PAGES };

enum term_edits { FIXED, EDITABLE };

struct term {
    const char *key; /* its heading in a sheet, and its name in a stream */
    enum term_kind kind;
    enum term_scope scope;
    enum term_edits edits;
    size_t offset;       /* of its member in struct terms */
    const char *refusal; /* what to say of a cell that is not understood */
    const struct word {
        const char *written;            /* in a stream, which leaves out an empty one */
        const char *spellings;          /* with commas between; see parse_word */
    } * words;                          /* of a TERM_WORD, up to a zeroed one */
    bool (*is_valid)(struct text text); /* of a TERM_TEXT */
    const char *alias;                  /* another heading, or NULL */
};

/* The rows of the table. From the capacity on, they are not columns of a sheet. */
enum {
    TERM_START,
    TERM_END,
    TERM_BASIS,
    TERM_STATUS,
    TERM_BUDGET,
    TERM_UNIT,
    TERM_DELIVERED,
    TERM_DAILY_CAP,
    TERM_DAILY_BUDGET,
    TERM_FREQUENCY,
    TERM_HOURS,
    TERM_PACING,
    TERM_PENALTY,
    TERM_CATEGORY,
    TERM_CAPACITY,
    TERM_SHARE,
    TERM_SPENT,
    TERM_DAYS,
    TERM_OPEN,
    TERM_RESPONSE,
    TERM_COUNT
};
extern const struct term term_table[TERM_COUNT];

/* Words that say that a machine is stopped, in whatever column they stand. */
#define STOPPED_WORDS                                                                              \
    "paused,inactive,ended,removed,deleted,archived,disabled,stopped,suspended,expired,completed," \
    "finished,canceled,cancelled,draft,pausiert,beendet,pausada,pausado"

/* NULL if no term has this key. */
const struct term *term_named(struct text key);

/* Sets the term from its text, or changes nothing and returns false. A time must say it is UTC. */
bool term_parse(const struct term *term, struct terms *terms, struct text text,
                struct arena *arena);

/* For a caller who has read the number of a TERM_AMOUNT. */
void term_set_amount(const struct term *term, struct terms *terms, struct amount amount);

/* The term as a stream has it, or an empty text if it is not set. It may be stored in `room`. */
struct text term_text(const struct term *term, const struct terms *terms, char room[FORMAT_ROOM]);

bool term_differs(const struct term *term, const struct terms *a, const struct terms *b);

/* A copy that has only the terms that no edit may change. */
struct terms terms_fixed_part(const struct terms *terms);

/* The first compares only the latest terms, and the second also all earlier ones. */
bool terms_alike(const struct terms *a, const struct terms *b);
bool terms_equal(const struct terms *a, const struct terms *b);

struct past_texts past_texts_copy(struct arena *arena, struct past_texts past);

/* Copies the terms with their texts and all earlier terms, but without their contracts. */
struct terms *terms_copy(struct arena *arena, const struct terms *terms);

/* What a machine's limits and goal may count. */
enum unit { IN_JOBS, IN_CLICKS, IN_MONEY, UNITS };

/* What a machine had on one day. The term `days` lists these, as in 2026-03-15,310,2.4,1.55;... */
struct day_total {
    int64_t day;
    double amounts[UNITS];
};

/* Takes the first from such a list. False at its end, or if it is not understood. */
bool day_total_take(struct text *days, struct day_total *total);
void day_total_add(struct buffer *days, struct day_total total);

#endif
