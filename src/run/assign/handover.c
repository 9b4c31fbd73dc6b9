#include "run/assign/handover.h"

#include "io/output.h"

#include <stdlib.h>
#include <unistd.h>

bool handover_is_asked(void)
{
    return getenv(HANDOVER_VARIABLE) != NULL;
}

void handover_say_ready(void)
{
    out_raw_text(text_of(HANDOVER_WORD));
    out_flush();
}

/* The reader of jobs has read nothing yet, so the word can be taken from under it. */
void handover_await_turn(void)
{
    char word;

    if (read(STDIN_FILENO, &word, 1) != 1)
        exit(0);
}
