/* One process of om-assign, and the pipes to and from it. */
#ifndef OM_SERVE_CHILD_H
#define OM_SERVE_CHILD_H

#include "base/memory.h"

#include <poll.h>
#include <sys/types.h>

/* Zeroed, there is no such process. */
struct child {
    pid_t pid;
    int to, from; /* each is -1 once it has ended */
    struct buffer unsent, received;
};

enum { CHILD_WATCHES = 2 };

/*
 * Replaces this program by om-assign: the one at argv[0] if it is there, or else the one on PATH.
 */
_Noreturn void child_become(char *const *argv);

/* With `notes`, its standard error is received too. False, with errno set, if it cannot start. */
bool child_start(struct child *child, char *const *argv, bool notes);

/* What to wait for. After the wait, child_receive takes the results. */
void child_watch(const struct child *child, struct pollfd watches[CHILD_WATCHES]);
void child_receive(struct child *child, const struct pollfd results[CHILD_WATCHES]);

/* Writes as much of `unsent` as fits. */
void child_send(struct child *child);

void child_end_input(struct child *child);

/* Whether it has closed its output, as it does when it ends. */
static inline bool child_has_ended(const struct child *child)
{
    return child->pid > 0 && child->from < 0;
}

/* Ends its input, waits for it, and zeroes it. Returns its status as waitpid gives it. */
int child_wait(struct child *child);

#endif
