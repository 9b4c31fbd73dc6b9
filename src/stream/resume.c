#include "stream/resume.h"

struct policy resume_open(struct jobs *log, const char *const *name, struct roster *roster)
{
    const struct input input = {.files = name, .file_count = 1, .content = CONTENT_LOG};
    struct roster given = *roster;

    *roster = (struct roster){0};
    jobs_open(log, &input, roster);
    const struct policy policy = policy_read(roster, (struct place){log->lines.place.file, 0});

    if (given.overridden && !fleet_equal(&given.fleet, &roster->fleet))
        die_usage("the machines differ from those of the run that is resumed; drop the option");
    roster->overridden = given.overridden;
    roster_free(&given);
    return policy;
}

static bool ends_with_gain(struct text line, double gain)
{
    char field[1 + FORMAT_ROOM];

    field[0] = '\t';
    const struct text end = text_between(field, format_general(field + 1, gain, VALUE_DIGITS));
    line.length -= line.at[line.length - 1] == '\r';
    return line.length > end.length && text_equal(text_from(line, line.length - end.length), end);
}

void resume_replay(struct jobs *log, struct run *runs)
{
    const struct fleet *const fleet = &log->roster->fleet;

    for (const struct job *job; (job = jobs_next(log));) {
        const struct decision decision = run_offer(&runs[job->market], job->size);
        const struct machine *const chosen =
            decision.machine == NO_MACHINE
                ? NULL
                : &fleet->markets[job->market].machines[decision.machine];
        const struct machine *const logged =
            job->machine == NO_MACHINE ? NULL : &fleet->machines[job->machine];

        if (chosen != logged || !ends_with_gain(job->line, decision.gain))
            die_at(log->lines.place,
                   "the replay decides otherwise (machine %s, gain %.15g); resume from an unedited "
                   "log",
                   chosen ? SHOW(chosen->name) : "-", decision.gain);
    }
}
