#include "run/journal/torn.h"

#include "io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#define SUFFIX ".om-torn"

void torn_open(struct torn *torn, const char *journal)
{
    char block[BUFSIZ];

    buffer_add_string(&torn->name, journal);
    buffer_add(&torn->name, (struct text){SUFFIX, sizeof SUFFIX});
    const int fd = open(torn->name.bytes, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
    if (fd < 0)
        return;
    torn->exists = true;
    for (ssize_t got; (got = read(fd, block, sizeof block)) > 0;)
        buffer_add(&torn->line, (struct text){block, (size_t)got});
    close(fd);
}

bool torn_is_marked(const struct torn *torn, struct text line)
{
    return torn->exists && text_equal(line, buffer_text(&torn->line));
}

/* A mark that is lost only keeps a decision, so it is not synced, and a failure is only noted. */
void torn_mark(struct torn *torn, struct text line, struct place place)
{
    torn_forget(torn);
    const int fd = open(torn->name.bytes, O_WRONLY | O_CREAT | O_EXCL, 0600);
    const char *const name = SHOW_UP_TO(256, text_of(torn->name.bytes));

    torn->exists = fd >= 0;
    if (fd >= 0 && write_all(fd, line))
        note_at(place,
                "this line has no end, and may be half written; it is decided now, and a restart "
                "decides it again if it has since grown and is still the journal's last job, as "
                "'%s' records",
                name);
    else
        note_at(place,
                "this line has no end, and may be half written; it is decided for good, as '%s' "
                "cannot be written: %s",
                name, strerror(errno));
    if (fd >= 0)
        close(fd);
}

void torn_forget(struct torn *torn)
{
    if (torn->exists)
        unlink(torn->name.bytes);
    torn->exists = false;
}
