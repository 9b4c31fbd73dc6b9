#include "io/source.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/output.h"
#include "io/pipe.h"
#include "io/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { PATIENCE_MS = 2000 };

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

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

static _Noreturn void fail(const struct file *file, const char *action)
{
    die_at((struct place){file->name, 0}, "cannot %s: %s", action, strerror(errno));
}

static void open_file(struct file *file)
{
    struct stat status;

    out_flush(); /* opening a FIFO blocks */
    signals_allow(true);
    file->fd = file->standard_input ? STDIN_FILENO : open(file->name, O_RDONLY);
    signals_allow(false);
    if (file->fd < 0 || fstat(file->fd, &status) != 0)
        fail(file, "open");
    file->regular = S_ISREG(status.st_mode);
    file->size = status.st_size;
    if (file->regular)
        file->replay_at = lseek(file->fd, 0, SEEK_CUR);
    else
        pipe_widen(file->fd);
}

static void close_file(struct file *file)
{
    if (file->fd >= 0 && !file->standard_input)
        close(file->fd);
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

static void spool_write(struct source *source, struct text bytes)
{
    if (source->spool < 0) {
        char path[4096];
        snprintf(path, sizeof path, "%s/om-spool-XXXXXX", spool_directory());
        source->spool = mkstemp(path);
        if (source->spool < 0 || unlink(path) != 0)
            spool_failed();
    }
    while (bytes.length > 0) {
        const ssize_t written = write(source->spool, bytes.at, bytes.length);
        if (written < 0)
            spool_failed();
        bytes = text_from(bytes, (size_t)written);
    }
}

static size_t spool_read(const struct source *source, struct file *file, char *bytes, size_t room)
{
    const ssize_t got = read(source->spool, bytes, file->spooled < room ? file->spooled : room);
    if (got <= 0)
        spool_failed();
    file->spooled -= (uint64_t)got;
    return (size_t)got;
}

/* Announces a long wait when it is due. Returns the milliseconds until then, or -1 for never. */
static int announce(struct source *source)
{
    if (!source->awaited)
        return -1;
    const double left = PATIENCE_MS - (seconds_now() - source->marked_at) * 1000;
    if (left > 0)
        return (int)left + 1;
    note("waiting for %s", source->awaited);
    source->awaited = NULL;
    return -1;
}

/* Waits for input, but no longer than somebody reads the output. */
static void await_input(struct source *source, const struct file *file)
{
    struct pollfd watched[] = {{.fd = file->fd, .events = POLLIN}, {.fd = STDOUT_FILENO}};

    out_flush();
    signals_allow(true);
    while (poll(watched, 2, announce(source)) >= 0 && !watched[0].revents) {
        if (watched[1].revents & (POLLERR | POLLHUP))
            out_abandon();
        if (watched[1].revents)
            watched[1].fd = -1;
    }
    signals_allow(false);
}

size_t source_read(struct source *source, char *bytes, size_t room)
{
    struct file *const file = &source->files[source->current];

    if (signals_pending()) {
        out_flush();
        signals_allow(true);
    }
    if (file->spooled > 0 && !source->marked)
        return spool_read(source, file, bytes, room);
    if (file->ended)
        return 0;
    if (file->fd < 0)
        open_file(file);

    ssize_t got;
    do {
        if (file->regular)
            announce(source);
        else
            await_input(source, file);
        got = read(file->fd, bytes, room);
    } while (got < 0 && (errno == EINTR || errno == EAGAIN));
    if (got < 0)
        fail(file, "read");

    file->ended = got == 0;
    if (source->marked && !file->regular && got > 0) {
        spool_write(source, (struct text){bytes, (size_t)got});
        file->spooled += (uint64_t)got;
    }
    return (size_t)got;
}

bool source_next_file(struct source *source)
{
    if (source->current + 1 == source->count)
        return false;
    if (!source->marked)
        close_file(&source->files[source->current]);
    source->current++;
    return true;
}

double source_fraction(const struct source *source)
{
    const struct file *const file = &source->files[source->current];
    if (!file->regular || file->size == 0)
        return -1;
    return (double)lseek(file->fd, 0, SEEK_CUR) / (double)file->size;
}

void source_mark(struct source *source, const char *awaited)
{
    struct file *const file = &source->files[source->current];

    source->marked = true;
    source->marked_file = source->current;
    source->awaited = awaited;
    source->marked_at = seconds_now();
    if (file->regular)
        file->replay_at = lseek(file->fd, 0, SEEK_CUR);
}

void source_rewind(struct source *source)
{
    for (size_t i = source->current + 1; i-- > source->marked_file;) {
        struct file *const file = &source->files[i];
        if (!file->regular)
            continue;
        if (lseek(file->fd, file->replay_at, SEEK_SET) < 0)
            fail(file, "go back");
        file->ended = false;
    }
    if (source->spool >= 0 && lseek(source->spool, 0, SEEK_SET) < 0)
        spool_failed();
    source->current = source->marked_file;
    source->marked = false;
    source->awaited = NULL;
}
