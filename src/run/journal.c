#include "run/journal.h"

#include "io/lock.h"
#include "io/output.h"
#include "io/signals.h"
#include "run/resume.h"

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
    struct buffer pending;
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
    *policy = policy_read(&journal.header, journal.place, options);
    return true;
}

static void take_header_line(struct text line)
{
    struct text logged;

    if (!next_line(&logged))
        buffer_add(&journal.pending, line);
    else if (!text_equal(logged, (struct text){line.at, line.length - 1}))
        die_at(journal.lines.place,
               "the journal has '%s' where this run has '%s'; repeat its command and machines, or "
               "start another journal",
               SHOW(logged), SHOW(((struct text){line.at, line.length - 1})));
}

static void replay_line(struct jobs *jobs, struct run *runs, struct text line, struct buffer *own)
{
    const struct fleet *const fleet = &jobs->rows.header->fleet;
    const struct place place = journal.lines.place;

    if (text_starts(line, "#"))
        die_at(place, "a journal has no # line among its jobs; remove it");
    const struct job *const job = jobs_next(jobs);
    if (!job)
        die_at(place,
               "the input ends after %" PRIu64 " jobs, but the journal goes on with '%s'; give the "
               "input from its start, with any rotated files first",
               jobs_count(jobs), SHOW(line));
    own->length = 0;
    add_job(own, job);
    if (line.length <= own->length || memcmp(line.at, own->bytes, own->length) != 0 ||
        line.at[own->length] != '\t')
        die_at(jobs_place(jobs),
               "job %" PRIu64 " is '%s' here, but '%s' at %s:%" PRIu64 "; give the same input from "
               "its start, with any rotated files first",
               jobs_count(jobs), SHOW(buffer_text(own)), SHOW(line), place.file, place.line);

    struct text rest = text_from(line, own->length + 1);
    const struct text name = text_cut(&rest, '\t');
    const uint32_t machine = names_find(&fleet->machine_names, name);
    const uint32_t rank = machine == NO_NAME ? NO_MACHINE : fleet_rank(fleet, machine);
    if (!text_is(name, "-") &&
        (machine == NO_NAME || fleet->machines[machine].market != job->market ||
         (job->offer.audience && audience_find(job->offer.audience, rank) == NO_MACHINE)))
        die_at(place, "this job cannot go to '%s'; go on from an unedited journal", SHOW(name));
    replay_decision(&runs[job->market], job, rank, line, place);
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

void journal_catch_up(struct jobs *jobs, struct text settings, struct run *runs)
{
    struct buffer own = {0};

    if (journal.fd >= 0)
        source_refuse_output(&jobs->rows.lines.source, journal.fd, "the journal");
    write_header(jobs->rows.header, settings, jobs_column_names(jobs), take_header_line);
    for (struct text line; next_line(&line);)
        replay_line(jobs, runs, line, &own);
    buffer_free(&own);

    if (journal.fd < 0)
        create();
    if (ftruncate(journal.fd, journal.whole) != 0)
        die_at(journal.place, "cannot cut off the torn line: %s", strerror(errno));
    journal.synced_at = seconds_now();
    out_write_after(write_pending);
    signals_before_dying(sync_journal);
    out_flush();
}

void journal_add(const struct job *job, struct outcome outcome)
{
    if (journal.pending.length > PENDING_BYTES)
        out_flush();
    add_assignment(&journal.pending, job, outcome);
}

void journal_close(void)
{
    out_flush();
    if (!sync_journal())
        die("%s", fail("sync"));
}
