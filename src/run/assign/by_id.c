/*
 * With --time and --id the journal needs no input to be replayed. Its lines are entered and noted
 * in an index (job_index.h). Each job of the input is then looked up there, and is decided only if
 * it is new. Often the input starts with the same jobs as the journal. While it does, the replay
 * takes each job from the input and compares the line as text, so that no job is parsed twice.
 *
 * The journal's last line may have come from a torn line of input (torn.h), and a run cannot take a
 * decision back. So such a line is held, and is entered only when the first new job comes. If its
 * own job comes first, and is whole now (see by_place.c), the line is cut off and decided anew.
 *
 * An event is known in the same way, by its kind, its time and its id. The journal has even those
 * that changed nothing, since one that came before its job would count if it were read again.
 *
 * Under --after, a job that the journal lacks is also sought in the old one.
 */
#include "run/assign/by_id.h"

#include "io/output.h"
#include "run/assign/by_place.h"
#include "stream/logged.h"

#include <inttypes.h>

/* No job's line is shorter, so a line's offset divided by this is unique to that line. */
enum { SHORTEST_LINE = 8 };

/* How a job of the input compares with the journal's line that has its time and id. */
enum likeness {
    NEW,     /* there is no such line, so the job is decided */
    GROWN,   /* that line came from this job when it was half written, so it is decided anew */
    SAME,    /* it has the same size, and is passed over */
    ALTERED, /* it has another size, and is passed over under --skip-bad */
};

/* Whether the old line at this offset has yet to be answered. From now on it has been. */
static bool is_unanswered(struct by_id *by_id, uint64_t offset)
{
    const uint64_t bit = offset / SHORTEST_LINE;

    if (offset >= by_id->logged_bytes || by_id->answered[bit / 8] >> bit % 8 & 1)
        return false;
    by_id->answered[bit / 8] |= (uint8_t)(1 << bit % 8);
    return true;
}

static bool is_repeated(struct by_id *by_id, enum likeness likeness, uint64_t offset)
{
    return by_id->repeats == EVERY_TIME ||
           (by_id->repeats == ONCE_EACH && likeness == SAME && is_unanswered(by_id, offset));
}

static void index_line(struct by_id *by_id, const struct job *job, struct text line)
{
    job_index_pass(&by_id->index, job->offer.time, line.length + 1);
    by_id->logged += !job->event;
    if (by_id->copy) {
        out_text(line);
        out_end_line();
    }
}

static void count_passed(struct by_id *by_id, const struct job *job)
{
    ++*(job->event ? &by_id->passed_events : &by_id->passed);
}

static bool is_last(const struct by_id *by_id, struct text line)
{
    return by_id->index.end + line.length + 1 >= by_id->logged_bytes;
}

/* Leaves the first line that the input does not repeat, or else the last, to be parsed. */
static bool enter_with_input_job(struct replay *replay)
{
    struct by_id *const by_id = replay->context;
    const struct job *const job = by_id->ahead;

    if (!job || is_last(by_id, replay->line) ||
        !is_logged_as(fields_to_compare(by_id->input, job, &by_id->fields), replay->line)) {
        lines_unread(&replay->log->rows.lines);
        return false;
    }
    replay_enter(replay, job);
    if (is_repeated(by_id, SAME, by_id->index.end))
        answers_write(by_id->answers, job, logged_outcome(replay->line));
    index_line(by_id, job, replay->line);
    record_pass(&replay->log->rows.record, job->market, !job->event);
    count_passed(by_id, job);
    by_id->ahead = jobs_next(by_id->input);
    return true;
}

static bool enter_with_parsed_job(struct replay *replay)
{
    struct by_id *const by_id = replay->context;
    const bool last = is_last(by_id, replay->line);

    by_id->holds_last = last && torn_is_marked(&by_id->journal->torn, replay->line);
    index_line(by_id, replay->job, replay->line);
    if (!by_id->holds_last)
        replay_enter(replay, replay->job);
    return !last;
}

const struct job *by_id_catch_up(struct by_id *by_id, struct run *runs, bool with_input)
{
    struct jobs *const input = by_id->input;
    const size_t time_field = logged_time_field(input->rows.header);

    by_id->header = header_borrow(input->rows.header);
    by_id->index = (struct job_index){time_field, time_field, .file = &by_id->journal->file};

    struct jobs *const log = journal_read_all(by_id->journal, &by_id->header);
    if (!log)
        return NULL;
    by_id->replay =
        (struct replay){.log = log, .fleet = &by_id->header.fleet, .runs = runs, .context = by_id};
    by_id->logged_bytes = journal_file_length(&by_id->journal->file);
    by_id->answered = allocate(count_in_memory(by_id->logged_bytes / SHORTEST_LINE / 8 + 1), 1);

    if (with_input) {
        by_id->ahead = jobs_next(input);
        replay_walk(&by_id->replay, READ_LINES, enter_with_input_job);
        by_id->index.next = by_id->index.end;
    }
    if (by_id->logged_bytes > 0) /* it is 0 if no job ends in a line feed */
        replay_walk(&by_id->replay, READ_JOBS, enter_with_parsed_job);
    if (by_id->logged_bytes == 0 || by_id->index.end < by_id->logged_bytes)
        die_at(jobs_place(log), "the journal has lines that are not jobs, or its line ends have "
                                "been changed; go on from an unedited journal");
    jobs_inherit(input, log);
    return by_id->ahead;
}

/* Whether the line that was just found is the one that is held. */
static bool found_held_line(const struct by_id *by_id)
{
    return by_id->holds_last && by_id->index.next == by_id->logged_bytes;
}

static void enter_held_line(struct by_id *by_id)
{
    replay_enter(&by_id->replay, by_id->replay.job);
    by_id->holds_last = false;
    torn_forget(&by_id->journal->torn);
}

/* The line has the job's time and id, but differs otherwise. */
static enum likeness compare(const struct by_id *by_id, const struct job *job, struct text line)
{
    struct text logged = line, own = buffer_text(&by_id->fields);
    const double logged_size = logged_cut_size(&logged), own_size = logged_cut_size(&own);

    if (found_held_line(by_id) && (logged_size != own_size || !is_logged_as(own, logged)) &&
        was_half_written(by_id->input, line, buffer_text(&by_id->fields))) {
        note_at(jobs_place(by_id->input),
                "the input has grown since it was read as '%s', and is decided anew", SHOW(line));
        return GROWN;
    }
    if (logged_size != own_size && !by_id->input->rows.input.skip_bad)
        die_at(jobs_place(by_id->input),
               "the journal has job '%s' of %s with the size %.15g, not %.15g; give each job an id "
               "of its own, or give --skip-bad to pass it over",
               SHOW(job->id), SHOW_TIME(by_id->index.time), logged_size, own_size);
    return logged_size == own_size ? SAME : ALTERED;
}

uint64_t by_id_admit(struct by_id *by_id, const struct job *job)
{
    const struct text fields = fields_to_compare(by_id->input, job, &by_id->fields),
                      own = job_index_find(&by_id->index, fields),
                      line = own.at ? own : after_find(by_id->old, fields);
    const enum likeness likeness = !line.at ? NEW
                                   : job->event || is_logged_as(fields, line)
                                       ? SAME
                                       : compare(by_id, job, line);

    if (likeness == ALTERED)
        count_line(&by_id->altered, jobs_place(by_id->input));
    if (likeness == SAME || likeness == ALTERED) {
        if (own.at ? is_repeated(by_id, likeness, by_id->index.found) : by_id->repeats != NEVER)
            answers_write(by_id->answers, job, logged_outcome(line));
        if (found_held_line(by_id) && !by_id->input->rows.lines.torn)
            enter_held_line(by_id); /* it has now been answered as a whole line */
        count_passed(by_id, job);
        return 0;
    }
    if (likeness == GROWN) {
        job_index_retract(&by_id->index);
        by_id->logged_bytes = by_id->index.end;
        by_id->logged--;
        writer_cut(by_id->writer, by_id->logged_bytes);
        by_id->holds_last = false;
    } else if (by_id->holds_last) {
        enter_held_line(by_id);
    }
    return by_id->logged + by_id->decided + 1;
}

void by_id_add(struct by_id *by_id, const struct job *job, size_t length)
{
    job_index_add(&by_id->index, length);
    by_id->decided += !job->event;
}

void by_id_report(const struct by_id *by_id)
{
    note_count(by_id->altered, "job",
               "with the time and id of another but not its size, passed over");
    if (by_id->logged > 0 || by_id->passed > 0)
        note("passed over %" PRIu64 " jobs that the journal had, and decided %" PRIu64 " new ones",
             by_id->passed, by_id->decided);
    if (by_id->passed_events > 0)
        note("passed over %" PRIu64 " repeated event%s that the journal had", by_id->passed_events,
             by_id->passed_events > 1 ? "s" : "");
}
