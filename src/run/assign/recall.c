#include "run/assign/recall.h"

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
} recall;

static void replay(const struct job *job)
{
    replay_decision(&recall.runs[job->market], job, fleet_rank(&recall.header.fleet, job->machine),
                    recall.log.rows.table.record, jobs_place(&recall.log));
}

static void answer_again(const struct job *job, struct text line, uint64_t offset)
{
    const struct fleet *const fleet = &recall.header.fleet;
    const uint64_t bit = offset / SHORTEST_LINE;
    struct decision decision = {0};

    if (!recall.again || offset >= recall.logged_bytes || recall.answered[bit / 8] >> bit % 8 & 1)
        return;
    recall.answered[bit / 8] |= (uint8_t)(1 << bit % 8);
    decision.machine = fleet_rank(fleet, names_find(&fleet->machine_names, machine_in_line(line)));
    number_parse(text_cut_last(&line, '\t'), &decision.gain);
    recall.again(job, decision);
}

static void pass(const struct job *job, struct text line, bool copy)
{
    known_pass(&recall.known, job->offer.time, line.length + 1);
    recall.logged++;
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

    while ((job = jobs_next(recall.jobs)) && rows_next_line(&recall.log.rows, &line)) {
        if (recall.known.end + line.length + 1 >= recall.logged_bytes ||
            !is_logged_as(fields_to_compare(recall.jobs, job, &recall.fields), line)) {
            lines_unread(&recall.log.rows.lines);
            break;
        }
        replay_line(&recall.header.fleet, recall.runs, job, line, jobs_place(&recall.log));
        answer_again(job, line, recall.known.end);
        pass(job, line, copy);
        record_pass(&recall.log.rows.record, job->market, 1);
    }
    recall.passed = recall.logged;
    recall.known.next = recall.known.end;
    return job;
}

const struct job *recall_start(struct jobs *jobs, struct run *runs, bool copy, answer_sink *again)
{
    const struct header *const header = jobs->rows.header;

    recall.jobs = jobs;
    recall.runs = runs;
    recall.again = again;
    recall.header = header_borrow(header);
    recall.known = (struct known){header_time_field(header), .read = journal_read};
    if (!journal_read_all(&recall.log, &recall.header))
        return NULL;
    recall.logged_bytes = journal_length();
    recall.answered = allocate(recall.logged_bytes / SHORTEST_LINE / 8 + 1, 1);

    /* A pipe may be silent for long, and the replay must not wait for it. */
    const struct job *const next =
        isinf(source_bytes(&jobs->rows.lines.source)) ? NULL : keep_step(copy);
    for (const struct job *job;
         recall.known.end < recall.logged_bytes && (job = jobs_next(&recall.log));) {
        pass(job, recall.log.rows.table.record, copy);
        if (recall.known.end < recall.logged_bytes)
            replay(job);
        else
            recall.last = job;
    }
    if (!recall.last)
        die_at(jobs_place(&recall.log), "the journal has lines that are no jobs, or other line "
                                        "ends; go on from an unedited one");
    jobs_inherit(jobs, &recall.log);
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
    struct text logged = line, own = buffer_text(&recall.fields);
    const double logged_size = cut_size(&logged), own_size = cut_size(&own);

    if (recall.last && recall.known.next == recall.logged_bytes &&
        (logged_size != own_size || !is_logged_as(own, logged)) &&
        has_grown(recall.jobs, line, buffer_text(&recall.fields))) {
        note_at(jobs_place(recall.jobs),
                "the input has grown since it was read as '%s', and is decided anew", SHOW(line));
        return GROWN;
    }
    if (logged_size != own_size && !recall.jobs->rows.input.skip_bad)
        die_at(jobs_place(recall.jobs),
               "the journal has job '%s' of %s with the size %.15g, not %.15g; give each job an id "
               "of its own, or give --skip-bad to pass it over",
               SHOW(job->id), SHOW_TIME(recall.known.time), logged_size, own_size);
    return logged_size == own_size ? SAME : ALTERED;
}

bool recall_is_new(const struct job *job)
{
    const struct text fields = fields_to_compare(recall.jobs, job, &recall.fields),
                      line = known_find(&recall.known, fields);
    const enum likeness likeness = !line.at                     ? NEW
                                   : is_logged_as(fields, line) ? SAME
                                                                : compare(job, line);

    if (likeness == GROWN) {
        known_retract(&recall.known);
        journal_cut(recall.logged_bytes = recall.known.end);
        recall.logged--;
    } else if (likeness == NEW && recall.last) {
        replay(recall.last);
    } else if (likeness == ALTERED) {
        count_line(&recall.altered, jobs_place(recall.jobs));
    } else if (likeness == SAME) {
        answer_again(job, line, recall.known.found);
    }
    if (likeness <= GROWN)
        recall.last = NULL;
    recall.passed += likeness > GROWN;
    return likeness <= GROWN;
}

uint64_t recall_number(void)
{
    return recall.logged + recall.decided + 1;
}

void recall_add(size_t length)
{
    known_add(&recall.known, length);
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
