#include "run/journal.h"

#include "io/lock.h"
#include "io/output.h"
#include "io/signals.h"
#include "run/resume.h"
#include "run/retrace.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PENDING_BYTES = 1 << 17 };

static struct {
    struct place place; /* the file as a whole */
    int fd;
    struct lines lines;
    struct header header;
    off_t whole; /* the bytes of the lines that have been checked */
    enum { CHECKING, CHECKED, FAILED } state;
    bool provisional; /* its machines are the input's, which may have been half written */
    struct buffer pending, own;
    double synced_at;
    char failure[512];
} journal = {.fd = -1};

static void lock(void)
{
    struct stat status;

    if (journal.fd < 0 || fstat(journal.fd, &status) != 0)
        die_at(journal.place, "cannot open the journal: %s", strerror(errno));
    if (!S_ISREG(status.st_mode))
        die_at(journal.place, "a journal must be a regular file");
    if (!lock_take(journal.fd, true, journal.place))
        die_at(journal.place, "cannot lock the journal: %s", strerror(errno));
}

/* The next whole line. A torn last one ends the check as the end of the file does. */
static bool next_line(struct text *line)
{
    if (journal.state != CHECKING || !lines_next(&journal.lines, line) || journal.lines.torn) {
        journal.state = CHECKED;
        return false;
    }
    journal.whole += (off_t)line->length + 1;
    if (lines_buffered(&journal.lines).at[-1] != '\n' || line->at[line->length] != '\n')
        die_at(journal.lines.place,
               "this line's end has been changed; go on from an unedited journal");
    return true;
}

bool journal_open(const char *name, const struct options *options, struct policy *policy)
{
    struct text line;

    journal.place.file = name;
    if (strcmp(name, "-") == 0 || out_is_file(name))
        die_usage("the journal cannot be standard output; om-assign writes it by itself");
    journal.fd = open(name, O_RDWR | O_APPEND);
    if (journal.fd < 0 && errno == ENOENT) {
        journal.state = CHECKED;
        return false;
    }
    lock();
    lines_open(&journal.lines, &journal.place.file, 1);
    if (!lines_next(&journal.lines, &line))
        return false;
    if (line.at != journal.lines.cursor.bytes || line.length == 0 ||
        memcmp(line.at, "#om\t", line.length < 4 ? line.length : 4) != 0 ||
        (journal.lines.torn && setting(line, "jobs").at))
        die_at(journal.place, "this is not a journal, and is left as it is; name another file");
    lines_unread(&journal.lines);
    if (journal.lines.torn)
        return false;
    header_take(&journal.header, line, journal.lines.place);
    *policy = policy_read(&journal.header, journal.place, options, false);
    return true;
}

const struct fleet *journal_machines(void)
{
    if (journal.header.targeting.count == 0)
        return NULL;
    const struct mark_in_lines mark = lines_mark(&journal.lines);
    for (struct text line;
         lines_next(&journal.lines, &line) && text_starts(line, "#") && !journal.lines.torn;)
        header_take(&journal.header, line, journal.lines.place);
    lines_rewind(&journal.lines, mark);
    return &journal.header.fleet;
}

/* For a line from there on that is about to be written. No restart could read a longer one. */
static void check_length(size_t start, struct place place)
{
    if (journal.pending.length - start <= LINE_LIMIT)
        return;
    journal.pending.length = start;
    die_at(place, "the journal's line for this would be longer than 16 MiB; shorten its cells");
}

static void add_header_line(struct text line)
{
    buffer_add(&journal.pending, line);
    check_length(journal.pending.length - line.length, journal.place);
}

/* If the header differs where no job rests on it, `whole` becomes negative. */
static void check_header_line(struct text line)
{
    const struct text own = {line.at, line.length - 1};
    struct text logged;

    if (!next_line(&logged)) {
        add_header_line(line);
    } else if (!text_equal(logged, own)) {
        const struct place place = journal.lines.place;
        const char *const shown = SHOW(logged);
        while (journal.provisional && text_starts(logged, "#") && next_line(&logged))
            continue;
        if (journal.state == CHECKING)
            die_at(
                place,
                "the journal has '%s' where this run has '%s'; repeat its command and machines, or "
                "start another journal",
                shown, SHOW(own));
        journal.whole = -1;
    }
}

static bool is_logged_as(struct text fields, struct text line)
{
    return line.length > fields.length && memcmp(line.at, fields.at, fields.length) == 0 &&
           line.at[fields.length] == '\t';
}

/* Leaves the job's fields in `own`. One that the journal has with no mark of a list is read so. */
static bool is_logged(struct jobs *jobs, const struct job *job, struct text line)
{
    struct buffer unmarked = {0};

    journal.own.length = 0;
    add_job(&journal.own, job);
    if (is_logged_as(buffer_text(&journal.own), line))
        return true;
    lists_add_unmarked(&unmarked, buffer_text(&journal.own));
    if (is_logged_as(buffer_text(&unmarked), line)) {
        jobs_read_literally(jobs);
        journal.own.length = 0;
        add_job(&journal.own, job);
    }
    buffer_free(&unmarked);
    return is_logged_as(buffer_text(&journal.own), line);
}

/*
 * The input does not have this line's job. If it had ended inside a row, the journal's last lines
 * are that row's so far, and go. So do bad jobs that came from lines which are no rows after all.
 */
static void drop_torn_row(const struct jobs *jobs, const struct job *job, struct text line,
                          struct place before)
{
    const struct place place = journal.lines.place, now = jobs_place(jobs);
    const off_t whole = journal.whole - (off_t)line.length - 1;
    const char *const shown = SHOW(line);
    const uint64_t end = jobs->rows.lines.cursor.passed, in_row = job ? end - now.line + 1 : 0;
    const uint64_t since = end - (before.file == now.file ? before.line : 0);
    const bool grown = job && has_grown(jobs, line, buffer_text(&journal.own));
    bool fits = grown || since > in_row;

    for (uint64_t count = 0; fits && (count == 0 || next_line(&line)); count++)
        fits = (grown && count < in_row) ||
               (count < since && (text_starts(line, "0\t") || text_starts(line, "-\t")));
    if (!fits && !job)
        die_at(place,
               "the input ends after %" PRIu64 " jobs, but the journal goes on with '%s'; give the "
               "input from its start, with any rotated files first",
               jobs_count(jobs), shown);
    if (!fits)
        die_at(now,
               "job %" PRIu64 " is '%s' here, but '%s' at %s:%" PRIu64 "; give the same input from "
               "its start, with any rotated files first",
               jobs_count(jobs), SHOW(buffer_text(&journal.own)), shown, place.file, place.line);
    note_at(now, "the input has grown since it was read as '%s', and is decided anew from there",
            shown);
    journal.whole = whole;
}

static struct decision replay_line(const struct fleet *fleet, struct run *runs,
                                   const struct job *job, struct text line)
{
    const struct place place = journal.lines.place;
    struct text rest = text_from(line, journal.own.length + 1);
    const struct text name = text_cut(&rest, '\t');
    const uint32_t machine = names_find(&fleet->machine_names, name);
    const uint32_t rank = machine == NO_NAME ? NO_MACHINE : fleet_rank(fleet, machine);
    if (!text_is(name, "-") &&
        (machine == NO_NAME || fleet->machines[machine].market != job->market ||
         (job->offer.audience && audience_find(job->offer.audience, rank) == NO_MACHINE)))
        die_at(place, "this job cannot go to '%s'; go on from an unedited journal", SHOW(name));
    return replay_decision(&runs[job->market], job, rank, line, place);
}

static const char *fail(const char *action)
{
    snprintf(journal.failure, sizeof journal.failure, "%s: cannot %s the journal: %s",
             SHOW_UP_TO(256, text_of(journal.place.file)), action, strerror(errno));
    journal.state = FAILED;
    return journal.failure;
}

static const char *write_pending(void)
{
    if (journal.state == FAILED)
        return journal.failure;
    if (journal.pending.length == 0)
        return NULL;
    if (!write_all(journal.fd, buffer_text(&journal.pending)))
        return fail("write");
    journal.pending.length = 0;
    if (seconds_now() < journal.synced_at + 1)
        return NULL;
    journal.synced_at = seconds_now();
    return fsync(journal.fd) == 0 ? NULL : fail("sync");
}

/* This is also called from a signal handler. */
static bool sync_journal(void)
{
    return fsync(journal.fd) == 0;
}

/* A new file lasts only once its directory does. Not every system can sync one. */
static void create(void)
{
    char *const copy = strdup(journal.place.file);

    journal.fd = open(journal.place.file, O_RDWR | O_APPEND | O_CREAT | O_EXCL, 0666);
    lock();
    const int directory = copy ? open(dirname(copy), O_RDONLY) : -1;
    if (directory >= 0) {
        fsync(directory);
        close(directory);
    }
    free(copy);
}

static const struct job *replay(struct jobs *jobs, struct run *runs,
                                void (*replayed)(const struct job *job, struct decision decision))
{
    struct place before = {0};

    for (struct text line; next_line(&line);) {
        if (text_starts(line, "#"))
            die_at(journal.lines.place, "a journal has no # line among its jobs; remove it");
        const struct job *const job = jobs_next(jobs);
        if (!job || !is_logged(jobs, job, line)) {
            drop_torn_row(jobs, job, line, before);
            return job;
        }
        const struct decision decision = replay_line(&jobs->rows.header->fleet, runs, job, line);
        if (replayed)
            replayed(job, decision);
        /* A bad job may stand for a line that was none, and then leaves its own line to spare. */
        before.line++;
        if (job->offer.size > 0 || before.file != jobs_place(jobs).file)
            before = jobs_place(jobs);
    }
    return NULL;
}

const struct job *journal_catch_up(struct jobs *jobs, struct text settings, struct run *runs,
                                   void (*replayed)(const struct job *job,
                                                    struct decision decision))
{
    const struct header *const header = jobs->rows.header;

    if (journal.fd >= 0)
        source_refuse_output(&jobs->rows.lines.source, journal.fd, "the journal");
    journal.provisional = !header->overridden;
    write_header(header, settings, jobs_column_names(jobs), check_header_line);
    if (journal.whole < 0) {
        journal.whole = 0;
        journal.pending.length = 0;
        write_header(header, settings, jobs_column_names(jobs), add_header_line);
    }
    const struct job *const grown = replay(jobs, runs, replayed);

    if (journal.fd < 0)
        create();
    if (ftruncate(journal.fd, journal.whole) != 0)
        die_at(journal.place, "cannot cut off the torn line: %s", strerror(errno));
    journal.synced_at = seconds_now();
    out_write_after(write_pending);
    signals_before_dying(sync_journal);
    out_flush();
    return grown;
}

void journal_add(const struct jobs *jobs, const struct job *job, struct outcome outcome)
{
    if (journal.pending.length > PENDING_BYTES)
        out_flush();
    const size_t start = journal.pending.length;
    add_assignment(&journal.pending, job, outcome);
    check_length(start, jobs_place(jobs));
    if (jobs->rows.lines.torn)
        note_at(jobs_place(jobs),
                "this line has no end, and may be half written; it is decided now, and anew by "
                "a restart if it is the journal's last and has grown");
}

void journal_close(void)
{
    out_flush();
    if (!sync_journal())
        die("%s", fail("sync"));
}
