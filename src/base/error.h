/* Messages on standard error, one line each, and the two ways to fail. */
#ifndef OM_BASE_ERROR_H
#define OM_BASE_ERROR_H

#include "base/compiler.h"

#include <stdbool.h>
#include <stdint.h>

/* Where in the input something stands. Line 0 is the file as a whole. */
struct place {
    const char *file;
    uint64_t line;
};

/* How often something happened, and where first. Starts zeroed. */
struct count_of_lines {
    uint64_t count;
    struct place first;
};

/* True the first time. */
static inline bool count_line(struct count_of_lines *lines, struct place place)
{
    if (lines->count == 0)
        lines->first = place;
    return lines->count++ == 0;
}

/* Notes "3 NOUNs WHAT (the first at FILE:LINE)", unless there are none. */
void note_count(struct count_of_lines lines, const char *noun, const char *what);

extern const char *program_name;

/* Gets the message before a failing program prints it and exits. */
extern void (*on_failure)(const char *message);

#define note(...) note_at((struct place){0}, __VA_ARGS__)
void note_at(struct place place, const char *format, ...) PRINTF_LIKE(2);

/*
 * For a terminal: shows a line that the next one replaces. Any message wipes it, as the end must.
 */
void status_show(const char *format, ...) PRINTF_LIKE(1);
void status_wipe(void);

/* Bad data or I/O: exit status 1. */
#define die(...) die_at((struct place){0}, __VA_ARGS__)
_Noreturn void die_at(struct place place, const char *format, ...) PRINTF_LIKE(2);

/* Bad usage: exit status 2. */
#define die_usage(...) die_usage_at((struct place){0}, __VA_ARGS__)
_Noreturn void die_usage_at(struct place place, const char *format, ...) PRINTF_LIKE(2);

#endif
