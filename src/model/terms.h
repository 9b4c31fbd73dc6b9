/*
 * A machine's terms: which jobs it takes, and how it pays for them.
 *
 * One table describes them all. The sheet, the stream and the edits of a journal each walk that
 * table, so a new term is a member of `struct terms` and a row in terms.c.
 */
#ifndef OM_MODEL_TERMS_H
#define OM_MODEL_TERMS_H

#include "base/memory.h"

/* The start is included and the end is not. */
struct period {
    int64_t start, end;
};

#define ALL_TIME ((struct period){INT64_MIN, INT64_MAX})

static inline bool period_has(struct period period, int64_t time)
{
    return period.start <= time && time < period.end;
}

/* Zeroed, they take all jobs and pay speed x size. */
struct terms {
    struct text filters; /* the values that it accepts, in words that only the caller reads */
    struct period dates; /* if it is `dated` */
    double cpm; /* if it is `flat`: what it pays for a thousand jobs, whatever their size */
    bool dated;
    uint8_t flat, paused; /* 0 or 1 */

    /* After an edit, these terms hold from `since` on, and the earlier ones until then. */
    int64_t since;
    const struct terms *earlier;
};

/* An edited machine may hold jobs, so while it is paused it is not idle, but eligible for none. */
static inline bool terms_idle(const struct terms *terms)
{
    return terms->paused && !terms->earlier;
}

static inline struct period terms_period(const struct terms *terms)
{
    return terms->dated ? terms->dates : ALL_TIME;
}

/* How a term is stored: as the number of one of a few words, or as a time. */
enum term_kind { TERM_WORD, TERM_TIME, TERM_KINDS };

/* The runs in which a term counts. */
enum term_scope { WITH_TIMES, WITH_ORDERS };

enum term_edits { FIXED, EDITABLE };

struct term {
    const char *key; /* its heading in a sheet, and its name in a stream */
    enum term_kind kind;
    enum term_scope scope;
    enum term_edits edits;
    size_t offset;       /* of its member in struct terms */
    const char *refusal; /* what to say of a cell that is not understood */
    const struct word {
        const char *written;   /* in a stream, which leaves out an empty one */
        const char *spellings; /* all that are read, with commas between */
    } * words;                 /* of a TERM_WORD, up to a zeroed one */
};

enum { TERM_START, TERM_END, TERM_BASIS, TERM_STATUS, TERM_COUNT };
extern const struct term term_table[TERM_COUNT];

/* Words that say that a machine is stopped, in whatever column they stand. */
#define STOPPED_WORDS                                                                              \
    "paused,inactive,ended,removed,deleted,archived,disabled,stopped,suspended,expired,completed," \
    "finished,canceled,cancelled,draft,pausiert,beendet,pausada,pausado"

/* NULL if no term has this key. */
const struct term *term_named(struct text key);

/* Sets the term from its text, or returns false. A time must be in UTC, and say so. */
bool term_parse(const struct term *term, struct terms *terms, struct text text);

/* The term as a stream has it, or an empty text if it is not set. That may use the room. */
enum { TERM_ROOM = 48 };
struct text term_text(const struct term *term, const struct terms *terms, char room[TERM_ROOM]);

bool term_differs(const struct term *term, const struct terms *a, const struct terms *b);

/* Terms that have only what no edit may change. */
struct terms terms_fixed_part(const struct terms *terms);

/* The first compares only the latest terms, and the second also all earlier ones. */
bool terms_alike(const struct terms *a, const struct terms *b);
bool terms_equal(const struct terms *a, const struct terms *b);

/* With their texts and all earlier terms. */
const struct terms *terms_copy(struct arena *arena, const struct terms *terms);

/* Reads a time as a stream has it. */
bool stream_time_parse(struct text text, int64_t *time);

#endif
