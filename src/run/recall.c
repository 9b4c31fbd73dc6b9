#include "run/recall.h"

#include "io/output.h"
#include "number/number.h"
#include "run/journal.h"
#include "run/known.h"
#include "run/resume.h"

#include <inttypes.h>

static struct {
    struct jobs *jobs, log;
    struct header header;
    struct run *runs;
    struct known known;
    uint64_t logged, logged_bytes, passed, decided;
    struct count_of_lines altered;

    /* The journal's last job may be of a half written line, so it waits until a new job comes. */
    const struct job *last;

    /* Of the current job. */
    struct buffer fields;
    struct known_job own;
    int64_t time;
} recall;

static uint32_t rank_of(uint32_t machine)
{
    return machine == NO_MACHINE ? NO_MACHINE : fleet_rank(&recall.header.fleet, machine);
}

static void replay(const struct job *job)
{
    replay_decision(&recall.runs[job->market], job, rank_of(job->machine),
                    recall.log.rows.table.record, jobs_place(&recall.log));
}

void recall_start(struct jobs *jobs, struct run *runs, bool copy)
{
    const struct header *const header = jobs->rows.header;

    recall.jobs = jobs;
    recall.runs = runs;
    recall.header = header_borrow(header);
    recall.known = (struct known){2 + header->fleet.has_markets + header->targeting.count,
                                  .read = journal_read};
    if (!journal_read_all(&recall.log, &recall.header))
        return;
    for (const struct job *job;
         recall.logged_bytes < journal_length() && (job = jobs_next(&recall.log));
         recall.logged++) {
        const struct text line = recall.log.rows.table.record;
        known_pass(&recall.known, job->offer.time, line.length + 1);
        if ((recall.logged_bytes += line.length + 1) < journal_length())
            replay(job);
        else
            recall.last = job;
        if (copy) {
            out_text(line);
            out_end_line();
        }
    }
    if (!recall.last)
        die_at(jobs_place(&recall.log), "the journal has lines that are no jobs, or other line "
                                        "ends; go on from an unedited one");
    jobs_inherit(jobs, &recall.log);
}

/* The line's last two fields. */
static struct decision answer_at(uint64_t offset)
{
    const uint64_t left = recall.logged_bytes - offset;
    struct decision decision = {0};
    struct text line, machine = {0};

    for (size_t length = 256;; length *= 4) {
        line = journal_read(offset, length < left ? length : left);
        if (text_has(line, '\n') || length >= left)
            break;
    }
    for (line = text_cut(&line, '\n'); text_has(line, '\t');)
        machine = text_cut(&line, '\t');
    decision.machine = rank_of(names_find(&recall.header.fleet.machine_names, machine));
    number_parse(line, &decision.gain);
    return decision;
}

static bool has_last_grown(const struct known_job *known)
{
    const struct text line = recall.log.rows.table.record, fields = buffer_text(&recall.fields);
    struct text logged_rest = line, own_rest = fields;

    if (!recall.last || known->offset + line.length + 1 != recall.logged_bytes)
        return false;
    text_cut(&logged_rest, '\t');
    text_cut(&own_rest, '\t');
    if ((known->size == recall.own.size && is_logged_as(own_rest, logged_rest)) ||
        !has_grown(recall.jobs, line, fields))
        return false;
    note_at(jobs_place(recall.jobs),
            "the input has grown since it was read as '%s', and is decided anew", SHOW(line));
    journal_cut(recall.logged_bytes = known->offset);
    known_retract(&recall.known, line.length + 1);
    recall.last = NULL;
    recall.logged--;
    return true;
}

bool recall_is_new(const struct job *job, answer_sink *again)
{
    recall.fields.length = 0;
    recall.time = job->offer.time;
    add_job(&recall.fields, job);
    struct known_job *const known =
        known_find(&recall.known, buffer_text(&recall.fields), &recall.own, &recall.time);

    if (!known || has_last_grown(known)) {
        if (recall.last)
            replay(recall.last);
        recall.last = NULL;
        return true;
    }
    if (known->size != recall.own.size && !recall.jobs->rows.input.skip_bad)
        die_at(jobs_place(recall.jobs),
               "the journal has job '%s' of %s with the size %.15g, not %.15g; give each job an id "
               "of its own, or give --skip-bad to pass it over",
               SHOW(job->id), SHOW_TIME(recall.time), known->size, recall.own.size);
    if (known->size != recall.own.size)
        count_line(&recall.altered, jobs_place(recall.jobs));
    else if (again && !known->answered && known->offset < recall.logged_bytes)
        again(job, answer_at(known->offset));
    known->answered = true;
    recall.passed++;
    return false;
}

uint64_t recall_number(void)
{
    return recall.logged + recall.decided + 1;
}

void recall_add(size_t length)
{
    known_add(&recall.known, recall.own, recall.time, length);
    recall.decided++;
}

void recall_report(void)
{
    note_count(recall.altered, "job",
               "with the time and id of another but not its size, passed over");
    if (recall.logged > 0 || recall.passed > 0)
        note("passed over %" PRIu64 " jobs that the journal had, and decided %" PRIu64 " new ones",
             recall.passed, recall.decided);
}
