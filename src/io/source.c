#include "io/source.h"

#include "base/memory.h"
#include "base/seconds.h"
#include "io/lock.h"
#include "io/output.h"
#include "io/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

void source_open(struct source *source, const char *const *names, size_t count)
{
    *source = (struct source){.count = count > 0 ? count : 1, .spool = -1};
    source->files = allocate(source->count, sizeof *source->files);
    for (size_t i = 0; i < source->count; i++) {
        const bool standard = count == 0 || strcmp(names[i], "-") == 0;
        source->files[i] = (struct file){
            .name = standard ? "stdin" : names[i], .fd = -1, .standard_input = standard};
    }
}

static bool is_regular(const struct file *file, struct stat *status)
{
    return (file->standard_input ? fstat(STDIN_FILENO, status) : stat(file->name, status)) == 0 &&
           S_ISREG(status->st_mode);
}

bool source_is_regular(const struct source *source)
{
    struct stat status;
    return is_regular(&source->files[source->current], &status);
}

double source_bytes(const struct source *source)
{
    struct stat status;
    double bytes = 0;

    for (size_t i = 0; i < source->count; i++)
        bytes += is_regular(&source->files[i], &status) ? (double)status.st_size : HUGE_VAL;
    return bytes;
}

void source_refuse_output(const struct source *source, int fd, const char *what)
{
    struct stat in, out;

    if (fstat(fd, &out) != 0 || !S_ISREG(out.st_mode))
        return;
    for (const struct file *file = source->files; file < source->files + source->count; file++) {
        if (!is_regular(file, &in) || !is_same_file(&in, &out))
            continue;
        out_mark_failure(NULL); /* the mark would go into the user's input */
        die_at((struct place){file->name, 0}, "this input is also %s; write to another file", what);
    }
}

static _Noreturn void fail(const struct file *file, const char *action)
{
    die_at((struct place){file->name, 0}, "cannot %s: %s", action, strerror(errno));
}

/* A regular file may be opened again, after a rewind. */
static void open_file(const struct source *source, struct file *file)
{
    struct stat status;

    out_flush(); /* opening a FIFO blocks */
    signals_allow(true);
    file->fd = file->standard_input ? STDIN_FILENO : open(file->name, O_RDONLY);
    signals_allow(false);
    if (file->fd < 0 || fstat(file->fd, &status) != 0)
        fail(file, "open");
    if (file->regular)
        return;
    file->regular = S_ISREG(status.st_mode);
    file->start = file->at = file->regular ? lseek(file->fd, 0, SEEK_CUR) : source->spooled;
    file->end = file->regular ? status.st_size : file->at;
    pipe_widen(file->fd);
}

static void close_file(struct file *file)
{
    if (file->fd >= 0 && !file->standard_input)
        lock_close(file->fd);
    file->fd = -1;
}

void source_close(struct source *source)
{
    for (size_t i = 0; source->files && i < source->count; i++)
        close_file(&source->files[i]);
    if (source->files && source->spool >= 0)
        close(source->spool);
    free(source->files);
    source->files = NULL;
}

static const char *spool_directory(void)
{
    const char *const directory = getenv("TMPDIR");
    return directory && *directory ? directory : "/tmp";
}

static _Noreturn void spool_failed(void)
{
    die("cannot spool the input to %s: %s; set TMPDIR to a directory with room", spool_directory(),
        strerror(errno));
}

static void spool_write(struct source *source, struct file *file, struct text bytes)
{
    if (source->spool < 0) {
        char path[4096];
        snprintf(path, sizeof path, "%s/om-spool-XXXXXX", spool_directory());
        source->spool = mkstemp(path);
        if (source->spool < 0 || unlink(path) != 0)
            spool_failed();
    }
    if (!write_all(source->spool, bytes))
        spool_failed();
    file->at = file->end = source->spooled += (off_t)bytes.length;
}

static size_t spool_read(const struct source *source, struct file *file, char *bytes, size_t room)
{
    const off_t left = file->end - file->at;
    const ssize_t got =
        pread(source->spool, bytes, left < (off_t)room ? (size_t)left : room, file->at);

    if (got <= 0)
        spool_failed();
    file->at += got;
    return (size_t)got;
}

void source_await(struct source *source, const char *awaited)
{
    source->awaited = awaited;
    if (awaited)
        source->awaited_since = seconds_now();
}

#define PATIENCE_SECONDS 2.0 /* tuning: after so long without an answer, a user suspects a hang */

/* Announces a long wait when it is due. Returns the milliseconds until then, or -1 for never. */
static int announce(struct source *source)
{
    if (!source->awaited)
        return -1;
    const double left = PATIENCE_SECONDS - (seconds_now() - source->awaited_since);
    if (left > 0)
        return (int)(left * 1000) + 1;
    note("waiting for %s", source->awaited);
    source->awaited = NULL;
    return -1;
}

/*
 * Waits for input, but ends the program if the reader of its output goes away. macOS reports that
 * only if some event is asked for, so this asks for POLLRDBAND, which never comes on a pipe.
 */
static void await_input(struct source *source, const struct file *file)
{
    struct pollfd watched[] = {{.fd = file->fd, .events = POLLIN},
                               {.fd = STDOUT_FILENO, .events = POLLRDBAND}};

    do {
        out_flush(); /* if a timer has ended the wait, this reports any sync that has failed */
        const int milliseconds = announce(source);
        signals_allow(true);
        const int ready = poll(watched, 2, milliseconds);
        signals_allow(false);
        if (ready < 0 && errno != EINTR)
            return;
        if (!watched[0].revents && watched[1].revents & (POLLERR | POLLHUP))
            signals_die_of(SIGPIPE);
        if (watched[1].revents)
            watched[1].fd = -1;
    } while (!watched[0].revents);
}

bool source_ready(struct source *source, double seconds)
{
    const struct file *const file = &source->files[source->current];

    if (file->regular || file->ended || file->at < file->end)
        return true;
    out_flush();
    const int milliseconds = seconds > 0 ? (int)(seconds * 1000) + 1 : 0;
    const bool ready =
        poll(&(struct pollfd){.fd = file->fd, .events = POLLIN}, 1, milliseconds) > 0;
    announce(source);
    return ready;
}

static size_t read_regular(struct file *file, char *bytes, size_t room)
{
    struct stat status;
    const ssize_t got = pread(file->fd, bytes, room, file->at);

    if (got == (ssize_t)room) {
        file->at += got;
        if (file->end > 0 && file->at > file->end) /* the files of /proc claim to be empty */
            file->end = file->at;
        return room;
    }
    /* Whoever shares the descriptor expects to find it at the end. */
    if (got < 0 || fstat(file->fd, &status) != 0 || lseek(file->fd, file->at + got, SEEK_SET) < 0)
        fail(file, "read");
    if (status.st_size < file->end)
        die_at((struct place){file->name, 0},
               "the file shrank while it was read; read a copy, or follow it with tail -F");
    file->end = status.st_size;
    file->at += got;
    return (size_t)got;
}

static size_t read_pipe(struct source *source, struct file *file, char *bytes, size_t room)
{
    ssize_t got;

    do {
        await_input(source, file);
        got = read(file->fd, bytes, room);
    } while (got < 0 && (errno == EINTR || errno == EAGAIN));
    if (got < 0)
        fail(file, "read");
    if (source->marks > 0 && got > 0)
        spool_write(source, file, (struct text){bytes, (size_t)got});
    return (size_t)got;
}

size_t source_read(struct source *source, char *bytes, size_t room)
{
    struct file *const file = &source->files[source->current];

    if (signals_pending()) {
        out_flush();
        signals_allow(true);
    }
    if (!file->regular && file->at < file->end)
        return spool_read(source, file, bytes, room);
    if (file->ended)
        return 0;
    if (file->fd < 0)
        open_file(source, file);
    if (file->regular && source->marks > 0)
        announce(source);
    const size_t got =
        file->regular ? read_regular(file, bytes, room) : read_pipe(source, file, bytes, room);
    file->ended = got == 0;
    return got;
}

bool source_next_file(struct source *source)
{
    if (source->current + 1 == source->count)
        return false;
    close_file(&source->files[source->current++]);
    return true;
}

double source_size(const struct source *source)
{
    const struct file *const file = &source->files[source->current];
    return file->regular ? (double)file->end : 0;
}

struct source_mark source_mark(struct source *source)
{
    source->marks++;
    return (struct source_mark){source->current, source->files[source->current].at};
}

void source_rewind(struct source *source, struct source_mark mark)
{
    for (size_t i = mark.file; i <= source->current; i++) {
        struct file *const file = &source->files[i];
        file->at = i == mark.file ? mark.at : file->start;
        file->ended &= !file->regular;
    }
    source->current = mark.file;
    source->marks--;
}
