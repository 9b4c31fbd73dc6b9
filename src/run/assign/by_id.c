#include "run/assign/by_id.h"

#include "io/output.h"
#include "number/number.h"
#include "run/assign/journal.h"
#include "run/assign/known.h"
#include "run/assign/resume.h"

#include <inttypes.h>
#include <math.h>

enum { SHORTEST_LINE = 8 };
enum likeness { NEW, GROWN, SAME, ALTERED }; /* of a job to its line; the first two are decided */

static struct {
    struct jobs *jobs, log;
    struct header header;
    struct run *runs;
    answer_sink *again;
    struct known known;
    uint64_t logged, logged_bytes, passed, decided;
    struct count_of_lines altered;

    /* The journal's last job may be of a half written line, so it waits until a new job comes. */
    const struct job *last;

    uint8_t *answered;    /* a bit for each place where a line of the old journal may start */
    struct buffer fields; /* of the current job */
} by_id;

static void replay(const struct job *job)
{
    replay_decision(&by_id.runs[job->market], job, fleet_rank(&by_id.header.fleet, job->machine),
                    by_id.log.rows.table.record, jobs_place(&by_id.log));
}

static void answer_again(const struct job *job, struct text line, uint64_t offset)
{
    const struct fleet *const fleet = &by_id.header.fleet;
    const uint64_t bit = offset / SHORTEST_LINE;
    struct decision decision = {0};

    if (!by_id.again || offset >= by_id.logged_bytes || by_id.answered[bit / 8] >> bit % 8 & 1)
        return;
    by_id.answered[bit / 8] |= (uint8_t)(1 << bit % 8);
    decision.machine = fleet_rank(fleet, names_find(&fleet->machine_names, machine_in_line(line)));
    number_parse(text_cut_last(&line, '\t'), &decision.gain);
    by_id.again(job, decision);
}

static void pass(const struct job *job, struct text line, bool copy)
{
    known_pass(&by_id.known, job->offer.time, line.length + 1);
    by_id.logged++;
    if (copy) {
        out_text(line);
        out_end_line();
    }
}

/* While the input repeats the journal, only one of them need be parsed. Returns its next job. */
static const struct job *keep_step(bool copy)
{
    const struct job *job;
    struct text line;

    while ((job = jobs_next(by_id.jobs)) && rows_next_line(&by_id.log.rows, &line)) {
        if (by_id.known.end + line.length + 1 >= by_id.logged_bytes ||
            !is_logged_as(fields_to_compare(by_id.jobs, job, &by_id.fields), line)) {
            lines_unread(&by_id.log.rows.lines);
            break;
        }
        replay_line(&by_id.header.fleet, by_id.runs, job, line, jobs_place(&by_id.log));
        answer_again(job, line, by_id.known.end);
        pass(job, line, copy);
        record_pass(&by_id.log.rows.record, job->market, 1);
    }
    by_id.passed = by_id.logged;
    by_id.known.next = by_id.known.end;
    return job;
}

const struct job *by_id_catch_up(struct jobs *jobs, struct run *runs, bool copy, answer_sink *again)
{
    const struct header *const header = jobs->rows.header;

    by_id.jobs = jobs;
    by_id.runs = runs;
    by_id.again = again;
    by_id.header = header_borrow(header);
    by_id.known = (struct known){header_time_field(header), .read = journal_read};
    if (!journal_read_all(&by_id.log, &by_id.header))
        return NULL;
    by_id.logged_bytes = journal_length();
    by_id.answered = allocate(by_id.logged_bytes / SHORTEST_LINE / 8 + 1, 1);

    /* A pipe may be silent for long, and the replay must not wait for it. */
    const struct job *const next =
        isinf(source_bytes(&jobs->rows.lines.source)) ? NULL : keep_step(copy);
    for (const struct job *job;
         by_id.known.end < by_id.logged_bytes && (job = jobs_next(&by_id.log));) {
        pass(job, by_id.log.rows.table.record, copy);
        if (by_id.known.end < by_id.logged_bytes)
            replay(job);
        else
            by_id.last = job;
    }
    if (!by_id.last)
        die_at(jobs_place(&by_id.log), "the journal has lines that are no jobs, or other line "
                                       "ends; go on from an unedited one");
    jobs_inherit(jobs, &by_id.log);
    return next;
}

/* Takes it off the line. That of a bad job is 0. */
static double cut_size(struct text *line)
{
    double size;
    return number_parse(text_cut(line, '\t'), &size) ? size : 0;
}

/* For a line that has the job's time and id, but differs otherwise. */
static enum likeness compare(const struct job *job, struct text line)
{
    struct text logged = line, own = buffer_text(&by_id.fields);
    const double logged_size = cut_size(&logged), own_size = cut_size(&own);

    if (by_id.last && by_id.known.next == by_id.logged_bytes &&
        (logged_size != own_size || !is_logged_as(own, logged)) &&
        has_grown(by_id.jobs, line, buffer_text(&by_id.fields))) {
        note_at(jobs_place(by_id.jobs),
                "the input has grown since it was read as '%s', and is decided anew", SHOW(line));
        return GROWN;
    }
    if (logged_size != own_size && !by_id.jobs->rows.input.skip_bad)
        die_at(jobs_place(by_id.jobs),
               "the journal has job '%s' of %s with the size %.15g, not %.15g; give each job an id "
               "of its own, or give --skip-bad to pass it over",
               SHOW(job->id), SHOW_TIME(by_id.known.time), logged_size, own_size);
    return logged_size == own_size ? SAME : ALTERED;
}

bool by_id_is_new(const struct job *job)
{
    const struct text fields = fields_to_compare(by_id.jobs, job, &by_id.fields),
                      line = known_find(&by_id.known, fields);
    const enum likeness likeness = !line.at                     ? NEW
                                   : is_logged_as(fields, line) ? SAME
                                                                : compare(job, line);

    if (likeness == GROWN) {
        known_retract(&by_id.known);
        journal_cut(by_id.logged_bytes = by_id.known.end);
        by_id.logged--;
    } else if (likeness == NEW && by_id.last) {
        replay(by_id.last);
    } else if (likeness == ALTERED) {
        count_line(&by_id.altered, jobs_place(by_id.jobs));
    } else if (likeness == SAME) {
        answer_again(job, line, by_id.known.found);
    }
    if (likeness <= GROWN)
        by_id.last = NULL;
    by_id.passed += likeness > GROWN;
    return likeness <= GROWN;
}

uint64_t by_id_number(void)
{
    return by_id.logged + by_id.decided + 1;
}

void by_id_add(size_t length)
{
    known_add(&by_id.known, length);
    by_id.decided++;
}

void by_id_report(void)
{
    note_count(by_id.altered, "job",
               "with the time and id of another but not its size, passed over");
    if (by_id.logged > 0 || by_id.passed > 0)
        note("passed over %" PRIu64 " jobs that the journal had, and decided %" PRIu64 " new ones",
             by_id.passed, by_id.decided);
}
