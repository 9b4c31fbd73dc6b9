/* Counted strings that point into somebody else's memory. They may hold any byte. */
#ifndef OM_BASE_TEXT_H
#define OM_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

struct text {
    const char *at;
    size_t length;
};

static inline struct text text_of(const char *string)
{
    return (struct text){string, strlen(string)};
}

static inline struct text text_between(const char *at, const char *end)
{
    return (struct text){at, (size_t)(end - at)};
}

static inline struct text text_from(struct text text, size_t offset)
{
    return (struct text){text.at + offset, text.length - offset};
}

static inline bool text_equal(struct text a, struct text b)
{
    return a.length == b.length && (a.length == 0 || memcmp(a.at, b.at, a.length) == 0);
}

static inline bool text_is(struct text text, const char *string)
{
    return text_equal(text, text_of(string));
}

static inline bool text_starts(struct text text, const char *prefix)
{
    const size_t length = strlen(prefix);
    return text.length >= length && memcmp(text.at, prefix, length) == 0;
}

static inline bool text_has(struct text text, char byte)
{
    return text.length > 0 && memchr(text.at, byte, text.length) != NULL;
}

static inline bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t';
}

static inline bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

/* Drops spaces and tabs from both ends. */
struct text text_trim(struct text text);

/* Takes from `rest` all before its first `separator`. After the last piece, rest->at is NULL. */
struct text text_cut(struct text *rest, char separator);

/* Takes from `rest` its next run of non-blanks, which is empty at the end. */
struct text text_word(struct text *rest);

/* Orders shorter before longer, then by bytes, so that m2 precedes m10. */
int text_order(struct text a, struct text b);

/* Equal but for the case of Latin, Greek and Cyrillic letters, in any locale. */
bool text_alike(struct text a, struct text b);

/* SHOW(text) is a string fit for a message: control bytes escaped, and cut short if long. */
struct shown {
    char string[256];
};
const char *text_show(struct text text, struct shown *shown);
#define SHOW(text) text_show(text, &(struct shown){{0}})

#endif
