#include "base/progress.h"

#include "base/error.h"
#include "base/seconds.h"

#include <stdio.h>
#include <unistd.h>

bool progress_wanted;

static double next_report; /* 0 until some work has begun */
static int width_shown;

void progress_report(const char *work, double share)
{
    const double now = seconds_now();

    if (next_report == 0 && !progress_wanted)
        next_report = now + 1;
    if (now < next_report)
        return;
    next_report = now + 1;
    if (progress_wanted)
        note("%s, %.0f%%", work, 100 * share);
    else if (isatty(STDERR_FILENO))
        width_shown = fprintf(stderr, "\r%s: %s, %2.0f%%", program_name, work, 100 * share);
}

void progress_end(void)
{
    if (width_shown > 0)
        fprintf(stderr, "\r%*s\r", width_shown, "");
    width_shown = 0;
}
