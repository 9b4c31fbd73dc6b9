/* Counted strings that point into somebody else's memory. They may hold any byte. */
#ifndef OM_BASE_TEXT_H
#define OM_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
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

static inline char ascii_lower(char byte)
{
    return (char)(byte >= 'A' && byte <= 'Z' ? byte + ('a' - 'A') : byte);
}

static inline bool is_letter(char byte)
{
    return ascii_lower(byte) >= 'a' && ascii_lower(byte) <= 'z';
}

/* How many bytes at the start of the text pass the test. */
static inline size_t text_span(struct text text, bool (*passes)(char byte))
{
    size_t count = 0;
    while (count < text.length && passes(text.at[count]))
        count++;
    return count;
}

/* Equal but for the case of ASCII letters. */
static inline bool text_equal_folded(struct text a, struct text b)
{
    for (size_t i = 0; i < a.length && a.length == b.length; i++)
        if (ascii_lower(a.at[i]) != ascii_lower(b.at[i]))
            return false;
    return a.length == b.length;
}

/* The text of a string literal, also in an initializer. */
#define LITERAL(string)                                                                            \
    {                                                                                              \
        string, sizeof(string) - 1                                                                 \
    }

static inline bool text_ends(struct text text, struct text end)
{
    return text.length >= end.length && text_equal(text_from(text, text.length - end.length), end);
}

/* Whether the text has any of these bytes. */
bool text_has_any(struct text text, const char *bytes);

/* Whether the text is in the comma-separated list of words, ignoring the case of ASCII letters. */
bool text_among(struct text text, const char *words);

/* Whether the text has that part. */
bool text_contains(struct text text, const char *part);

/* Takes one character. A byte that is not UTF-8 counts as Latin-1. */
uint32_t text_character(struct text *text);

/* Writes a character as up to four bytes, and returns their end. */
char *put_utf8(char *out, uint32_t code);

/* Drops spaces and tabs from both ends. */
struct text text_trim(struct text text);

/* Takes from `rest` all before its first `separator`. After the last piece, rest->at is NULL. */
struct text text_cut(struct text *rest, char separator);

/* The same from the end. With no separator, `rest` is left empty. */
struct text text_cut_last(struct text *rest, char separator);

/* The piece after so many separators, which is empty if there are fewer. */
struct text text_field(struct text text, char separator, size_t index);

/* Takes from `rest` its next run of non-blanks, which is empty at the end. */
struct text text_word(struct text *rest);

/*
 * Takes the next word of a name such as "Daily cap ($)", DAILY_CAP or dailyCap, which is empty at
 * the end. Bytes outside ASCII count as letters.
 */
struct text text_name_part(struct text *rest);

/* Orders shorter before longer, then by bytes, so that m2 precedes m10. */
int text_order(struct text a, struct text b);

/*
 * Takes the next character in lower case, or gives UINT32_MAX at the end. The capital of ß is SS,
 * so ß comes as s, and then s again. `owes_s` remembers that, and starts false.
 */
uint32_t text_take_folded(struct text *text, bool *owes_s);

/* Equal but for the case of Latin, Greek and Cyrillic letters, in any locale. */
bool text_alike(struct text a, struct text b);

/* SHOW(text) is a string for a message: tabs as spaces, control bytes escaped, and cut if long. */
const char *text_show(struct text text, char *string, size_t room);
#define SHOW_UP_TO(room, text) text_show(text, (char[room]){0}, room)
#define SHOW(text) SHOW_UP_TO(88, text)

#endif
