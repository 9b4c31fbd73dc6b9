#include "run/assign/handover.h"

#include "io/output.h"
#include "stream/settings.h"

#include <stdlib.h>
#include <unistd.h>

bool handover_is_asked(void)
{
    return getenv(HANDOVER_VARIABLE) != NULL;
}

void handover_say_ready(const char *event_key)
{
    struct buffer line = {0};

    add_encoded(&line, text_of(event_key ? event_key : ""));
    buffer_add_string(&line, HANDOVER_WORD);
    out_raw_text(buffer_text(&line));
    out_flush();
    buffer_free(&line);
}

/* The reader of jobs has read nothing yet, so the word can be taken from under it. */
void handover_await_turn(void)
{
    char word;

    if (read(STDIN_FILENO, &word, 1) != 1)
        exit(0);
}
