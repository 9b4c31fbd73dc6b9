#include "base/progress.h"

#include "base/error.h"
#include "base/seconds.h"

#include <inttypes.h>
#include <unistd.h>

bool progress_wanted;

static struct progress_part present = {0, 1};

/* A job in the background must not write into what the user is typing. */
static bool is_due(void)
{
    static bool has_begun, has_terminal;
    static double next_report;

    if (!has_begun) {
        has_begun = true;
        has_terminal = isatty(STDERR_FILENO);
        next_report = progress_wanted ? 0 : seconds_now() + 1;
    }
    if ((!progress_wanted && !has_terminal) || seconds_now() < next_report)
        return false;
    next_report = seconds_now() + 1;
    const pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return progress_wanted || foreground < 0 || foreground == getpgrp();
}

void progress_report(const char *work, double share)
{
    if (!is_due())
        return;
    const int percent = (int)(100 * (present.start + present.size * share));

    if (progress_wanted)
        note("%s, %d%%", work, percent);
    else
        status_show("%s, %d%%", work, percent);
}

void progress_count(uint64_t count, const char *things)
{
    if (!is_due())
        return;
    if (progress_wanted)
        note("%" PRIu64 " %s", count, things);
    else
        status_show("%" PRIu64 " %s", count, things);
}

struct progress_part progress_cover(size_t first, size_t end, size_t parts)
{
    const struct progress_part outer = present;
    const double size = outer.size / (double)parts;

    present =
        (struct progress_part){outer.start + (double)first * size, (double)(end - first) * size};
    return outer;
}

void progress_leave(struct progress_part outer)
{
    present = outer;
}
