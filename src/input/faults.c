#include "input/faults.h"

#include "base/seconds.h"

/* A flood of bad lines must not flood the log of errors too. */
#define SECONDS_BETWEEN_COUNTS 60.0

/* Each follows "3 jobs". */
static const char *const descriptions[FAULTS] = {
    [FAULT_NO_SIZE] = "with a missing size, taken as 0",
    [FAULT_SIZE] = "with a bad size, skipped and taken as 0",
    [FAULT_FACTOR] = "with a bad factor, skipped and taken as 0",
    [FAULT_TIME] = "with a bad time, skipped",
    [FAULT_RESERVE] = "with a bad reserve, skipped",
    [FAULT_MACHINE] = "with an unknown or ineligible machine, skipped",
    [FAULT_UNCLEAR] = "with a number whose decimal mark is unclear, skipped; write one mark "
                      "throughout, and name it with --decimal-point or --decimal-comma",
    [FAULT_EVENT] = "with a bad event, skipped",
    [FAULT_NO_USER] = "with no user, which no machine with a frequency cap can take",
    [FAULT_BLANK_USER] = "with a user of all zeros, which phones send for all who opt out; they "
                         "share one frequency cap, so empty those cells if they are no user",
    [FAULT_OVERSOLD] =
        "whose sponsorships add up to over 100%, so that their shares are cut in proportion",
    [FAULT_MARKET] = "for an unknown market, skipped and discarded",
    [FAULT_LISTED] = "listing an unknown machine, which was ignored",
    [FAULT_IDLE_MACHINE] = "not billed, as the status in the sheet says that the machine is paused "
                           "or completed; to bill such jobs, give --columns status=",
};

bool faults_add(struct faults *faults, enum fault kind, struct place place)
{
    const bool first = count_line(&faults->counts[kind], place);

    if (!faults->live)
        return false;
    const double now = seconds_now();
    if (!first && now < faults->noted_at[kind] + SECONDS_BETWEEN_COUNTS)
        return false;
    faults->noted_at[kind] = now;
    if (!first)
        note_count(faults->counts[kind], "job", descriptions[kind]);
    return first;
}

void faults_note_first(enum fault kind, struct place place, const char *detail)
{
    note_at(place, "the first job %s: %s", descriptions[kind], detail);
}

void faults_report(const struct faults *faults, enum fault end)
{
    for (enum fault kind = 0; kind < end; kind++)
        note_count(faults->counts[kind], "job", descriptions[kind]);
}
