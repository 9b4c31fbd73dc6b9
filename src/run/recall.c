#include "run/recall.h"

#include "io/output.h"
#include "number/number.h"
#include "run/journal.h"
#include "run/known.h"
#include "run/resume.h"

#include <inttypes.h>

enum { SHORTEST_LINE = 8 };
enum likeness { NEW, GROWN, SAME, ALTERED }; /* of a job to its line; the first two are decided */

static struct {
    struct jobs *jobs, log;
    struct header header;
    struct run *runs;
    struct known known;
    uint64_t logged, logged_bytes, passed, decided;
    struct count_of_lines altered;

    /* The journal's last job may be of a half written line, so it waits until a new job comes. */
    const struct job *last;

    uint8_t *answered;    /* a bit for each place where a line of the old journal may start */
    struct buffer fields; /* of the current job */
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
    recall.known = (struct known){header_time_field(header), .read = journal_read};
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
    recall.answered = allocate(recall.logged_bytes / SHORTEST_LINE / 8 + 1, 1);
    jobs_inherit(jobs, &recall.log);
}

static void answer_again(const struct job *job, struct text line, answer_sink *again)
{
    const uint64_t bit = recall.known.found / SHORTEST_LINE;
    struct decision decision = {0};
    struct text machine = {0};

    if (recall.known.found >= recall.logged_bytes || recall.answered[bit / 8] >> bit % 8 & 1)
        return;
    recall.answered[bit / 8] |= (uint8_t)(1 << bit % 8);
    while (text_has(line, '\t'))
        machine = text_cut(&line, '\t');
    decision.machine = rank_of(names_find(&recall.header.fleet.machine_names, machine));
    number_parse(line, &decision.gain);
    again(job, decision);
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

bool recall_is_new(const struct job *job, answer_sink *again)
{
    recall.fields.length = 0;
    add_job(&recall.fields, job);
    const struct text fields = buffer_text(&recall.fields),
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
    } else if (likeness == SAME && again) {
        answer_again(job, line, again);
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
