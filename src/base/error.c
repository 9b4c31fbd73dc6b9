#include "base/error.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

const char *program_name = "om";
void (*on_failure)(const char *message);

/* Allocates nothing, as the failure may be a lack of memory. */
static const char *compose(struct place place, const char *format, va_list arguments)
{
    static char message[4096];
    int length = snprintf(message, sizeof message, "%s: ", program_name);

    if (place.line > 0)
        length += snprintf(message + length, 1024, "%.999s:%" PRIu64 ": ", place.file, place.line);
    else if (place.file)
        length += snprintf(message + length, 1024, "%.999s: ", place.file);
    vsnprintf(message + length, sizeof message - (size_t)length, format, arguments);

    /* A file name or an argument must not start a second line. */
    for (char *byte = message; *byte; byte++)
        if ((unsigned char)*byte < ' ')
            *byte = '?';
    return message;
}

#define COMPOSE(message, place, format)                                                            \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    const char *const message = compose(place, format, arguments);                                 \
    va_end(arguments)

/* All status lines are as wide, as the programs of a pipeline write over each other's. */
enum { STATUS_WIDTH = 48 };

static bool has_status;

/* The cursor goes back, so that whatever another program writes starts at the margin. */
void status_show(const char *format, ...)
{
    COMPOSE(message, (struct place){0}, format);
    fprintf(stderr, "\r%-*.*s\r", STATUS_WIDTH, STATUS_WIDTH, message);
    has_status = true;
}

void status_wipe(void)
{
    if (has_status)
        fprintf(stderr, "\r%*s\r", STATUS_WIDTH, "");
    has_status = false;
}

static _Noreturn void fail(const char *message, int status)
{
    status_wipe();
    if (on_failure)
        on_failure(message);
    fprintf(stderr, "%s\n", message);
    exit(status);
}

void note_at(struct place place, const char *format, ...)
{
    COMPOSE(message, place, format);
    status_wipe();
    fprintf(stderr, "%s\n", message);
}

void note_count(struct count_of_lines lines, const char *noun, const char *what)
{
    if (lines.count > 0)
        note("%" PRIu64 " %s%s %s (%s%s:%" PRIu64 ")", lines.count, noun,
             lines.count > 1 ? "s" : "", what, lines.count > 1 ? "the first at " : "at ",
             lines.first.file, lines.first.line);
}

void die_at(struct place place, const char *format, ...)
{
    COMPOSE(message, place, format);
    fail(message, 1);
}

void die_usage_at(struct place place, const char *format, ...)
{
    COMPOSE(message, place, format);
    fail(message, 2);
}
