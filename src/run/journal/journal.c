/*
 * A restart locks the file, checks its head (the # lines) and then has its jobs replayed. All that
 * changes nothing in the file, but only counts the bytes that are sound. journal_commit then cuts
 * off the rest, such as a torn line: one that a kill left without its end.
 *
 * After that, new lines wait in a buffer that is written before standard output is. So no answer
 * is ever given that the journal lacks. A write sets a timer, whose handler syncs the file, so that
 * this happens in time even if the program is waiting for its input or its output by then.
 */
#include "run/journal/journal.h"

#include "input/preamble.h"
#include "io/lock.h"
#include "io/output.h"
#include "io/replace.h"
#include "io/signals.h"
#include "run/journal/torn.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PENDING_BYTES = 1 << 17 }; /* lines are gathered up to this, so that writes are few */
enum { SYNC_SECONDS = 1 };        /* a sync is slow, so a busy run asks for one only this often */

#define WAY_OUT "; put it back as it was, and start again"

/* What happens if the journal's head is not the one that this run would write. */
enum head_rule {
    HEAD_FIXED,       /* the run is refused */
    HEAD_PROVISIONAL, /* the head is dropped if no job follows it, and else the run is refused */
    HEAD_DROPPED,     /* that has happened, and the file starts afresh */
    HEAD_EDITABLE,    /* the journal has times and jobs, so the new head replaces the old */
};

static struct {
    struct place place; /* the file as a whole */
    int fd;
    struct stat file;     /* which file that is, and the size that this run has left it with */
    struct lines lines;   /* checks the file as text */
    struct jobs log;      /* parses it, if it has times or filters */
    struct header header; /* what its head says */
    off_t head, whole;    /* the bytes of the head, and of all lines that have been checked */
    enum { CHECKING, CHECKED, WRITING, FAILED } state;
    enum head_rule head_rule;
    struct buffer old_head, new_head, pending, read;
    volatile sig_atomic_t timer_set, sync_error; /* the second is an errno, or 0 */
    char failure[512];
} journal = {.fd = -1};

/* Locks the open file. If the name now leads to another file, a second om-assign replaced it. */
static void lock(void)
{
    struct stat named;

    if (journal.fd < 0 || fstat(journal.fd, &journal.file) != 0)
        die_at(journal.place, "cannot open the journal: %s", strerror(errno));
    if (!S_ISREG(journal.file.st_mode))
        die_at(journal.place, "a journal must be a regular file");
    if (!lock_take(journal.fd, true, journal.place))
        die_at(journal.place, "cannot lock the journal: %s", strerror(errno));
    if (stat(journal.place.file, &named) != 0 || !is_same_file(&named, &journal.file))
        die_at(journal.place, "cannot lock it: another om-assign is writing it; stop that first");
    journal.file = named; /* the last writer may have added lines before it gave up the lock */
}

/* The next whole line. A torn last one ends the check as the end of the file does. */
bool journal_next_line(struct text *line)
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

struct place journal_place(void)
{
    return journal.lines.place;
}

/* This is the only time that the head is parsed. The reader is left at the first job. */
static void parse_head(void)
{
    struct rows *const rows = &journal.log.rows;

    rows_open(rows, &(struct input){.files = &journal.place.file, .file_count = 1}, &journal.header,
              (struct purpose){.content = CONTENT_LOG, .whole_lines = true});
    for (struct text line; lines_next(&rows->lines, &line) && !rows->lines.torn;) {
        if (!text_starts(line, "#")) {
            lines_unread(&rows->lines);
            journal.head_rule = journal.header.targeting.time ? HEAD_EDITABLE : HEAD_FIXED;
            return;
        }
        buffer_add(&journal.old_head, line);
        buffer_add_byte(&journal.old_head, '\n');
        rows_take(rows, line);
    }
}

bool journal_open(const char *name, const struct options *options, struct policy *policy)
{
    struct text line;

    journal.place.file = name;
    if (strcmp(name, "-") == 0 || out_is_file(name))
        die_usage("the journal cannot be standard output; om-assign writes it by itself");
    torn_open(name);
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
    *policy = policy_read(&journal.header, journal.place, options, journal.header.targeting.time);
    if (journal.header.targeting.count > 0 || journal.header.targeting.time ||
        journal.header.targeting.contracts)
        parse_head();
    return true;
}

const struct header *journal_header(void)
{
    return &journal.header;
}

static _Noreturn void refuse_options(struct text logged, struct text own)
{
    die_at(journal.place,
           "the journal has '%s' where this run has '%s'; repeat its options, or " START_ANOTHER,
           SHOW_UP_TO(256, text_trim(logged)), SHOW_UP_TO(256, text_trim(own)));
}

struct jobs *journal_to_edit(const struct targeting *targeting)
{
    struct buffer logged = {0}, own = {0};

    if (journal.head_rule != HEAD_EDITABLE)
        return NULL;
    struct place place = {journal.place.file, 1};
    for (struct text rest = buffer_text(&journal.old_head); rest.length > 0; place.line++)
        refuse_failure_in_log(text_cut(&rest, '\n'), place);
    preamble_read(&journal.log.rows); /* refuses a head that has lost machines */
    jobs_adopt(&journal.log, &journal.header);
    targeting_write(&journal.header.targeting, &logged);
    targeting_write(targeting, &own);
    if (!text_equal(buffer_text(&logged), buffer_text(&own)))
        refuse_options(buffer_text(&logged), buffer_text(&own));
    buffer_free(&logged);
    buffer_free(&own);
    return &journal.log;
}

/* Refuses the pending line that begins at `start` if it is too long for a restart to read. */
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

static void check_header_line(struct text line)
{
    const struct text own = {line.at, line.length - 1};
    struct text logged;

    if (!journal_next_line(&logged)) {
        add_header_line(line);
    } else if (!text_equal(logged, own)) {
        const struct place place = journal.lines.place;
        const char *const shown = SHOW(logged);
        while (journal.head_rule == HEAD_PROVISIONAL && text_starts(logged, "#") &&
               journal_next_line(&logged))
            continue;
        if (journal.state == CHECKING)
            die_at(place,
                   "the journal has '%s' where this run has '%s'; repeat its command and machines, "
                   "or " START_ANOTHER ", and with --time if its machines are to change",
                   shown, SHOW(own));
        journal.head_rule = HEAD_DROPPED;
    }
}

static void take_new_head(struct text settings)
{
    const bool had_ids = header_setting(&journal.header, "id").at;
    struct text line;

    if (had_ids != (setting(settings, "id").at != NULL))
        refuse_options(text_of(had_ids ? "--id" : "no --id"),
                       text_of(had_ids ? "no --id" : "--id"));
    while ((size_t)journal.whole < journal.old_head.length && journal_next_line(&line)) {
    }
    buffer_set(&journal.new_head, buffer_text(&journal.pending));
    journal.pending.length = 0;
}

void journal_check_head(const struct jobs *jobs, struct text settings)
{
    const struct header *const header = jobs->rows.header;

    if (journal.fd >= 0)
        source_refuse_output(&jobs->rows.lines.source, journal.fd, "the journal");
    if (journal.head_rule == HEAD_EDITABLE) {
        write_header(header, settings, jobs_column_names(jobs), add_header_line);
        take_new_head(settings);
    } else {
        /* Machines from the input may have been half written, and those with times may change. */
        if (!header->overridden || journal.header.targeting.time)
            journal.head_rule = HEAD_PROVISIONAL;
        write_header(header, settings, jobs_column_names(jobs), check_header_line);
    }
    if (journal.head_rule == HEAD_DROPPED) {
        journal.whole = 0;
        journal.pending.length = 0;
        write_header(header, settings, jobs_column_names(jobs), add_header_line);
    }
    journal.head = journal.whole + (off_t)journal.pending.length;
}

uint64_t journal_length(void)
{
    return (uint64_t)(journal.whole - journal.head);
}

struct text journal_read(uint64_t offset, size_t length)
{
    out_flush();
    if (pread(journal.fd, buffer_reserve(&journal.read, length), length,
              journal.head + (off_t)offset) != (ssize_t)length)
        die_at(journal.place, "cannot read the journal; has another program cut it?");
    return (struct text){journal.read.bytes, length};
}

struct jobs *journal_read_all(struct header *borrowed)
{
    if (journal.head_rule != HEAD_EDITABLE)
        return NULL;
    char last = 0;
    for (journal.whole = journal.file.st_size;
         pread(journal.fd, &last, 1, journal.whole - 1) == 1 && last != '\n';)
        journal.whole--;
    jobs_adopt(&journal.log, borrowed);
    return &journal.log;
}

/* Returns the message. From now on nothing is written, to the journal or to standard output. */
static const char *fail(const char *action, const char *reason)
{
    snprintf(journal.failure, sizeof journal.failure, "%s: cannot %s the journal: %s",
             SHOW_UP_TO(256, text_of(journal.place.file)), action, reason);
    journal.state = FAILED;
    return journal.failure;
}

/* Returns a message unless the journal's name still leads to the file as this run has left it. */
static const char *check_file(void)
{
    struct stat now;

    if (stat(journal.place.file, &now) != 0)
        return fail("write",
                    errno == ENOENT ? "it was removed or renamed" WAY_OUT : strerror(errno));
    if (!is_same_file(&now, &journal.file))
        return fail("write", "another file has taken its name" WAY_OUT);
    if (now.st_size != journal.file.st_size)
        return fail("write", "another program has cut it or added to it" WAY_OUT);
    return NULL;
}

static void die_if_failed(const char *failure)
{
    if (failure)
        die("%s", failure);
}

/* This is also called from signal handlers, so a failure is left for write_pending to report. */
static void sync_journal(void)
{
    journal.timer_set = false;
    if (fsync(journal.fd) != 0)
        journal.sync_error = errno;
}

static void sync_soon(void)
{
    if (journal.timer_set)
        return;
    journal.timer_set = true;
    signals_after(SYNC_SECONDS, sync_journal);
}

static const char *write_pending(void)
{
    if (journal.state == FAILED)
        return journal.failure;
    if (journal.sync_error)
        return fail("sync", strerror(journal.sync_error));
    if (journal.pending.length == 0)
        return NULL;
    if (check_file())
        return journal.failure;
    if (!write_all(journal.fd, buffer_text(&journal.pending)))
        return fail("write", strerror(errno));
    journal.file.st_size += (off_t)journal.pending.length;
    journal.pending.length = 0;
    sync_soon();
    return NULL;
}

static void truncate_journal(void)
{
    die_if_failed(check_file());
    if (ftruncate(journal.fd, journal.whole) != 0)
        die_at(journal.place, "cannot cut off the journal's unfinished last line: %s",
               strerror(errno));
    journal.file.st_size = journal.whole;
}

void journal_cut(uint64_t length)
{
    journal.whole = journal.head + (off_t)length;
    if (journal.state == WRITING)
        truncate_journal();
}

/* Replaces the file by one with this head. Open readers would keep the old file on the disk. */
static void renew_head(struct text head)
{
    die_if_failed(check_file());
    source_close(&journal.lines.source);
    source_close(&journal.log.rows.lines.source);
    journal.fd = replace_head(journal.fd, journal.place, head, journal.head, journal.whole);
    journal.whole += (off_t)head.length - journal.head;
    journal.head = (off_t)head.length;
    lock();
}

/* A restart syncs even if it adds nothing, as the last run may have ended before it could. */
void journal_commit(void)
{
    const struct text head = buffer_text(&journal.new_head);

    if (journal.fd < 0) {
        journal.fd = open(journal.place.file, O_RDWR | O_APPEND | O_CREAT | O_EXCL, 0666);
        lock();
    }
    if (journal.head_rule == HEAD_EDITABLE && !text_equal(head, buffer_text(&journal.old_head)))
        renew_head(head);
    truncate_journal();
    if (!sync_directory_of(journal.place.file))
        die_if_failed(fail("sync the directory of", strerror(errno)));
    journal.state = WRITING;
    sync_soon();
    out_write_after(write_pending);
    signals_before_dying(sync_journal);
    out_flush();
}

size_t journal_add(const struct jobs *jobs, const struct job *job, struct outcome outcome)
{
    if (journal.pending.length > PENDING_BYTES)
        out_flush();
    const size_t start = journal.pending.length;
    add_assignment(&journal.pending, job, outcome);
    check_length(start, jobs_place(jobs));
    const size_t length = journal.pending.length - start;
    if (jobs->rows.lines.torn)
        torn_mark((struct text){journal.pending.bytes + start, length - 1}, jobs_place(jobs));
    else
        torn_forget();
    return length;
}

void journal_close(void)
{
    out_flush();
    sync_journal();
    die_if_failed(write_pending());
    die_if_failed(check_file());
}
