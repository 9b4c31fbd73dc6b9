#include "stream/settings.h"

#include "number/format.h"

#include <stdio.h>
#include <stdlib.h>

struct text setting(struct text settings, const char *key)
{
    for (struct text word; (word = text_word(&settings)).length > 0;)
        if (text_is(text_cut(&word, '='), key))
            return word;
    return (struct text){NULL, 0};
}

void set_string(struct buffer *settings, const char *key, const char *value)
{
    buffer_add_byte(settings, '\t');
    buffer_add_string(settings, key);
    buffer_add_byte(settings, '=');
    buffer_add_string(settings, value);
}

void set_count(struct buffer *settings, const char *key, uint64_t count)
{
    char digits[FORMAT_ROOM];

    *format_count(digits, count) = '\0';
    set_string(settings, key, digits);
}

void set_exact(struct buffer *settings, const char *key, double value)
{
    char digits[FORMAT_ROOM];

    *format_exact(digits, value) = '\0';
    set_string(settings, key, digits);
}

void add_encoded(struct buffer *buffer, struct text name)
{
    for (size_t i = 0; i < name.length; i++) {
        const unsigned char byte = (unsigned char)name.at[i];
        char code[sizeof "%00"] = {name.at[i]};
        if (byte <= ' ' || byte == 0x7F || strchr(",=%", byte))
            snprintf(code, sizeof code, "%%%02X", byte);
        buffer_add_string(buffer, code);
    }
}

void set_name(struct buffer *settings, const char *key, const char *name)
{
    if (name) {
        set_string(settings, key, "");
        add_encoded(settings, text_of(name));
    }
}

const char *decoded(struct arena *arena, struct text name)
{
    char *const string = arena_take(arena, name.length + 1, 1), *out = string;

    for (size_t i = 0; i < name.length; i++) {
        *out = name.at[i];
        if (*out == '%' && i + 2 < name.length) {
            *out = (char)strtol((char[]){name.at[i + 1], name.at[i + 2], '\0'}, NULL, 16);
            i += 2;
        }
        out++;
    }
    return string;
}
