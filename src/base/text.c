#include "base/text.h"

#include "base/compiler.h"

#include <stdio.h>

bool text_has_any(struct text text, const char *bytes)
{
    while (*bytes && !text_has(text, *bytes))
        bytes++;
    return *bytes != '\0';
}

bool text_among(struct text text, const char *words)
{
    for (struct text rest = text_of(words); rest.at;)
        if (text_equal_folded(text, text_cut(&rest, ',')))
            return true;
    return false;
}

bool text_contains(struct text text, const char *part)
{
    for (const char *at; text.length > 0 && (at = memchr(text.at, *part, text.length));) {
        text = text_between(at + 1, text.at + text.length);
        if (text_starts(text, part + 1))
            return true;
    }
    return false;
}

char *put_utf8(char *out, uint32_t code)
{
    static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
    int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

    *out++ = (char)(leads[tail] | code >> 6 * tail);
    while (tail-- > 0)
        *out++ = (char)(0x80 | (code >> 6 * tail & 0x3F));
    return out;
}

struct text text_trim(struct text text)
{
    while (text.length > 0 && is_blank(text.at[0]))
        text = text_from(text, 1);
    while (text.length > 0 && is_blank(text.at[text.length - 1]))
        text.length--;
    return text;
}

struct text text_cut_last(struct text *rest, char separator)
{
    size_t start = rest->length;

    while (start > 0 && rest->at[start - 1] != separator)
        start--;
    const struct text piece = text_from(*rest, start);
    rest->length = start - (start > 0);
    return piece;
}

struct text text_field(struct text text, char separator, size_t index)
{
    for (; index > 0 && text.at; index--)
        text_cut(&text, separator);
    return text.at ? text_cut(&text, separator) : text_of("");
}

struct text text_cut(struct text *rest, char separator)
{
    const struct text all = *rest;
    const char *const end = memchr(all.at, separator, all.length);

    *rest = end ? text_between(end + 1, all.at + all.length) : (struct text){NULL, 0};
    return end ? text_between(all.at, end) : all;
}

struct text text_word(struct text *rest)
{
    *rest = text_from(*rest, text_span(*rest, is_blank));
    struct text word = {rest->at, 0};
    while (word.length < rest->length && !is_blank(word.at[word.length]))
        word.length++;
    *rest = text_from(*rest, word.length);
    return word;
}

static bool parts_words(char byte)
{
    return !is_letter(byte) && !is_digit(byte) && !(byte & 0x80);
}

static bool is_capital(char byte)
{
    return ascii_lower(byte) != byte;
}

struct text text_name_part(struct text *rest)
{
    if (rest->length == 0) /* it may be a cell that is absent */
        return *rest;
    *rest = text_from(*rest, text_span(*rest, parts_words));
    struct text word = {rest->at, 0};
    for (; word.length < rest->length && !parts_words(word.at[word.length]); word.length++)
        if (word.length > 0 && is_capital(word.at[word.length]) &&
            !is_capital(word.at[word.length - 1]))
            break;
    *rest = text_from(*rest, word.length);
    return word;
}

int text_order(struct text a, struct text b)
{
    if (a.length != b.length)
        return a.length < b.length ? -1 : 1;
    return a.length == 0 ? 0 : memcmp(a.at, b.at, a.length);
}

/* The length of the UTF-8 sequence that starts the text, or 0 if none does. */
static size_t sequence_length(struct text text)
{
    const unsigned char lead = (unsigned char)text.at[0];
    if (lead < 0xC2 || lead > 0xF4)
        return lead < 0x80;

    const size_t length = 2U + (lead >= 0xE0) + (lead >= 0xF0);
    for (size_t i = 1; i < length; i++)
        if (i >= text.length || (text.at[i] & 0xC0) != 0x80)
            return 0;
    return length;
}

uint32_t text_character(struct text *text)
{
    const size_t length = sequence_length(*text);
    uint32_t code = (unsigned char)text->at[0];

    if (length > 1)
        code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++)
        code = code << 6 | (uint32_t)(text->at[i] & 0x3F);
    *text = text_from(*text, length > 0 ? length : 1);
    return code;
}

static uint32_t lower_case(uint32_t code)
{
    /* Capitals first, first + step, ... last, and the distance to their small letters. */
    static const struct {
        uint16_t first, last, step, distance;
    } capitals[] = {
        {'A', 'Z', 1, 32},     {0xC0, 0xD6, 1, 32},   {0xD8, 0xDE, 1, 32},  {0x100, 0x136, 2, 1},
        {0x139, 0x147, 2, 1},  {0x14A, 0x176, 2, 1},  {0x179, 0x17D, 2, 1}, {0x391, 0x3A9, 1, 32},
        {0x400, 0x40F, 1, 80}, {0x410, 0x42F, 1, 32},
    };
    for (size_t i = 0; i < COUNT(capitals) && code >= capitals[i].first; i++)
        if (code <= capitals[i].last && (code - capitals[i].first) % capitals[i].step == 0)
            return code + capitals[i].distance;
    return code;
}

uint32_t text_take_folded(struct text *text, bool *owes_s)
{
    if (*owes_s) {
        *owes_s = false;
        return 's';
    }
    if (text->length == 0)
        return UINT32_MAX;
    const uint32_t code = lower_case(text_character(text));
    *owes_s = code == 0xDF;
    return *owes_s ? 's' : code;
}

bool text_alike(struct text a, struct text b)
{
    bool a_owes = false, b_owes = false;
    for (;;) {
        const uint32_t code = text_take_folded(&a, &a_owes);
        if (code != text_take_folded(&b, &b_owes))
            return false;
        if (code == UINT32_MAX)
            return true;
    }
}

const char *text_show(struct text text, char *string, size_t room)
{
    char *out = string;
    const char *const limit = string + room - sizeof "\\x00...";

    while (text.length > 0 && out < limit) {
        const unsigned char byte = (unsigned char)text.at[0];
        size_t length = sequence_length(text);
        const bool c1_control = length == 2 && byte == 0xC2 && (unsigned char)text.at[1] < 0xA0;
        if (byte == '\t') {
            *out++ = ' ';
        } else if (length == 0 || byte < ' ' || byte == 0x7F || c1_control) {
            out += snprintf(out, sizeof "\\x00", "\\x%02x", byte);
            length = 1;
        } else {
            memcpy(out, text.at, length);
            out += length;
        }
        text = text_from(text, length);
    }
    snprintf(out, sizeof "...", "%s", text.length > 0 ? "..." : "");
    return string;
}
