#include "run/journal/replay.h"

#include "stream/logged.h"

static bool next_line(struct replay *replay, enum replay_mode mode)
{
    replay->job = NULL;
    if (mode == READ_JOURNAL)
        return journal_next_line(replay->journal, &replay->line);
    if (mode == READ_LINES)
        return rows_next_line(&replay->log->rows, &replay->line);
    replay->job = jobs_next(replay->log);
    replay->line = replay->log->rows.table.record;
    return replay->job != NULL;
}

void replay_walk(struct replay *replay, enum replay_mode mode, bool (*visit)(struct replay *replay))
{
    while (next_line(replay, mode)) {
        replay->place =
            mode == READ_JOURNAL ? replay->journal->lines.place : jobs_place(replay->log);
        if (!visit(replay))
            break;
    }
}

/* The rank of the line's machine. If the line was parsed, its reader has checked that machine. */
static uint32_t logged_rank(const struct replay *replay, const struct job *job)
{
    const struct fleet *const fleet = replay->fleet;

    if (replay->job)
        return fleet_rank(fleet, replay->job->machine);
    const struct text name = logged_machine(replay->line);
    const uint32_t machine = names_find(&fleet->machine_names, name);
    const uint32_t rank = fleet_rank(fleet, machine);
    if (!text_is(name, "-") &&
        (machine == NO_NAME || fleet->machines[machine].market != job->market ||
         (job->offer.audience && audience_find(job->offer.audience, rank) == NO_MACHINE)))
        die_at(replay->place, "this job cannot go to '%s'; go on from an unedited journal",
               SHOW(name));
    return rank;
}

static bool ends_with_gain(struct text line, double gain)
{
    char digits[FORMAT_ROOM];

    return text_equal(logged_gain(line),
                      text_between(digits, format_general(digits, gain, VALUE_DIGITS)));
}

/*
 * Where the machines have changed, the log is trusted. A capacity may differ, and then so does a
 * gain. Or a market is new, whose jobs were skipped before, and now move the log's time.
 */
static bool gain_agrees(const struct replay *replay, double gain)
{
    return replay->fleet->rules.machines_changed || ends_with_gain(replay->line, gain);
}

static void enter_event(const struct replay *replay, const struct job *event)
{
    const struct posting posting = windows_settle(replay->runs->ledger.windows, event);

    if (!gain_agrees(replay, posting.gain))
        die_at(replay->place, "the replay bills %.15g for this event; go on from an unedited log",
               posting.gain);
}

struct decision replay_enter(const struct replay *replay, const struct job *job)
{
    struct run *const run = &replay->runs[job->market];

    if (job->event) {
        enter_event(replay, job);
        return DISCARD;
    }
    const uint32_t rank = logged_rank(replay, job);
    const struct decision decision = run_job(run, job, job->offer, &rank);

    if (decision.machine == rank && gain_agrees(replay, decision.gain))
        return decision;
    const struct text machine = outcome_of(run->ledger.market, decision).machine;
    die_at(replay->place,
           "the replay makes another decision here (machine %s, gain %.15g); go on from an "
           "unedited log",
           machine.at ? SHOW(machine) : "-", decision.gain);
}
