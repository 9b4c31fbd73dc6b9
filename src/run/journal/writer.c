/*
 * A write sets a timer, whose handler syncs the file. So that happens in time even if the program
 * is waiting for its input or its output by then.
 */
#include "run/journal/writer.h"

#include "io/output.h"
#include "io/replace.h"
#include "io/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

enum { PENDING_BYTES = 1 << 17 }; /* lines are gathered up to this, so that writes are few */
enum { SYNC_SECONDS = 1 };        /* a sync is slow, so a busy run asks for one only this often */

/* What the signal handlers need. The error is an errno, or 0. */
static volatile sig_atomic_t fd_to_sync, timer_set, sync_error;

/* This is also called from signal handlers, so a failure is left for write_pending to report. */
static void sync_journal(void)
{
    timer_set = false;
    if (!sync_file((int)fd_to_sync))
        sync_error = errno;
}

static void sync_soon(void)
{
    if (timer_set)
        return;
    timer_set = true;
    signals_after(SYNC_SECONDS, sync_journal);
}

/* Returns the message. From now on nothing is written, to the journal or to standard output. */
static const char *fail(struct journal_writer *writer, const char *action, const char *reason)
{
    snprintf(writer->failure, sizeof writer->failure, "%s: cannot %s the journal: %s",
             SHOW_UP_TO(256, text_of(writer->file->place.file)), action, reason);
    return writer->failure;
}

/* Returns a message unless the journal's name still leads to the file as this run has left it. */
static const char *check_file(struct journal_writer *writer)
{
    const char *const change = journal_file_change(writer->file);
    return change ? fail(writer, "write", change) : NULL;
}

static void die_if_failed(const char *failure)
{
    if (failure)
        die("%s", failure);
}

static const char *write_pending(void *context)
{
    struct journal_writer *const writer = context;

    if (*writer->failure)
        return writer->failure;
    if (sync_error)
        return fail(writer, "sync", strerror((int)sync_error));
    if (writer->pending.length == 0)
        return NULL;
    if (check_file(writer))
        return writer->failure;
    if (!write_all(writer->file->fd, buffer_text(&writer->pending)))
        return fail(writer, "write", strerror(errno));
    writer->file->status.st_size += (off_t)writer->pending.length;
    writer->pending.length = 0;
    sync_soon();
    return NULL;
}

/* What goes is most often a torn line: one that a kill left without its end. */
static void keep_sound_lines(struct journal_writer *writer)
{
    struct journal_file *const file = writer->file;

    die_if_failed(check_file(writer));
    if (ftruncate(file->fd, file->whole) != 0)
        die_at(file->place, "cannot cut off the journal's unfinished last line: %s",
               strerror(errno));
    file->status.st_size = file->whole;
}

void writer_cut(struct journal_writer *writer, uint64_t length)
{
    writer->file->whole = writer->file->head + (off_t)length;
    keep_sound_lines(writer);
}

/* Replaces the file by one with the new head. */
static void renew_head(struct journal_writer *writer, struct journal *journal)
{
    struct journal_file *const file = writer->file;
    const struct text head = buffer_text(&journal->new_head);

    die_if_failed(check_file(writer));
    journal_stop_reading(journal);
    file->fd = replace_head(file->fd, file->place, head, file->head, file->whole);
    file->whole += (off_t)head.length - file->head;
    file->head = (off_t)head.length;
    journal_file_lock(file);
}

/* A restart syncs even if it adds nothing, as the last run may have ended before it could. */
void writer_start(struct journal_writer *writer, struct journal *journal)
{
    struct journal_file *const file = &journal->file;

    *writer = (struct journal_writer){file, .torn = &journal->torn};
    if (file->fd < 0) {
        file->fd = open(file->place.file, O_RDWR | O_APPEND | O_CREAT | O_EXCL, 0666);
        journal_file_lock(file);
    }
    if (journal_has_new_head(journal))
        renew_head(writer, journal);
    writer->pending = journal_take_lacking_head(journal);
    keep_sound_lines(writer);
    if (!sync_directory_of(file->place.file))
        die_if_failed(fail(writer, "sync the directory of", strerror(errno)));
    fd_to_sync = file->fd;
    sync_soon();
    out_write_after(write_pending, writer);
    signals_before_dying(sync_journal);
    out_flush();
}

size_t writer_add(struct journal_writer *writer, const struct jobs *jobs, const struct job *job,
                  struct outcome outcome)
{
    struct buffer *const pending = &writer->pending;

    if (pending->length > PENDING_BYTES)
        out_flush();
    const size_t start = pending->length;
    add_assignment(pending, job, outcome);
    refuse_long_line(pending, start, jobs_place(jobs));
    const size_t length = pending->length - start;
    if (jobs->rows.lines.torn)
        torn_mark(writer->torn, (struct text){pending->bytes + start, length - 1},
                  jobs_place(jobs));
    else
        torn_forget(writer->torn);
    return length;
}

void writer_close(struct journal_writer *writer)
{
    out_flush();
    sync_journal();
    die_if_failed(write_pending(writer));
    die_if_failed(check_file(writer));
}
