#include "run/journal/file.h"

#include "io/lines.h"
#include "io/lock.h"
#include "io/output.h"

#include <errno.h>
#include <unistd.h>

#define WAY_OUT "; put it back as it was, and start again"

void journal_file_inspect(struct journal_file *file)
{
    if (file->fd < 0 || fstat(file->fd, &file->status) != 0)
        die_at(file->place, "cannot open the journal: %s", strerror(errno));
    if (!S_ISREG(file->status.st_mode))
        die_at(file->place, "a journal must be a regular file");
}

/* If the name leads to another file by now, a second om-assign has replaced it. */
void journal_file_lock(struct journal_file *file)
{
    struct stat named;

    journal_file_inspect(file);
    if (!lock_take(file->fd, true, file->place))
        die_at(file->place, "cannot lock the journal: %s", strerror(errno));
    if (stat(file->place.file, &named) != 0 || !is_same_file(&named, &file->status))
        die_at(file->place, "cannot lock it: another om-assign is writing it; stop that first");
    file->status = named; /* the last writer may have added lines before it gave up the lock */
}

const char *journal_file_change(const struct journal_file *file)
{
    struct stat now;

    if (stat(file->place.file, &now) != 0)
        return errno == ENOENT ? "it was removed or renamed" WAY_OUT : strerror(errno);
    if (!is_same_file(&now, &file->status))
        return "another file has taken its name" WAY_OUT;
    if (now.st_size != file->status.st_size)
        return "another program has cut it or added to it" WAY_OUT;
    return NULL;
}

void journal_file_claim(const struct journal_file *file, bool to_write)
{
    if (!file->place.file || file->fd < 0)
        return;
    if (!lock_take(file->fd, to_write, file->place) && to_write)
        die_at(file->place, "cannot lock the journal: %s", strerror(errno));
    if (journal_file_change(file))
        die_at(file->place,
               "another program has changed the journal while it was read; start again");
}

struct text journal_file_read(struct journal_file *file, uint64_t offset, size_t length)
{
    out_flush(); /* the lines may still be waiting in the writer */
    if (pread(file->fd, buffer_reserve(&file->read, length), length, file->head + (off_t)offset) !=
        (ssize_t)length)
        die_at(file->place, "cannot read the journal; has another program cut it?");
    return (struct text){file->read.bytes, length};
}

void refuse_long_line(struct buffer *lines, size_t start, struct place place)
{
    if (lines->length - start <= LINE_LIMIT)
        return;
    lines->length = start;
    die_at(place, "the journal's line for this would be longer than 16 MiB; shorten its cells");
}
