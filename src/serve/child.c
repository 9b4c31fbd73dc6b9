#include "serve/child.h"

#include "base/error.h"
#include "io/channel.h"
#include "run/assign/handover.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

void child_become(char *const *argv)
{
    setenv(HANDOVER_VARIABLE, "1", true);
    execvp(argv[0], argv);
    if (errno == ENOENT)
        execvp("om-assign", argv);
    note("cannot run om-assign: %s; install it beside om-serve, or on PATH", strerror(errno));
    _exit(1);
}

bool child_start(struct child *child, char *const *argv, bool notes)
{
    int to[2] = {-1, -1}, from[2] = {-1, -1};
    const pid_t pid = channel_pipe(to) && channel_pipe(from) ? fork() : -1;
    const int error = errno;

    if (pid == 0) {
        /* A terminal sends these two to both programs, and om-serve must be the one to act. */
        signal(SIGINT, SIG_IGN);
        signal(SIGHUP, SIG_IGN);
        signal(SIGPIPE, SIG_DFL);
        dup2(to[0], STDIN_FILENO);
        dup2(from[1], STDOUT_FILENO);
        if (notes)
            dup2(from[1], STDERR_FILENO);
        child_become(argv);
    }
    channel_close(&to[0]);
    channel_close(&from[1]);
    if (pid < 0) {
        channel_close(&to[1]);
        channel_close(&from[0]);
        errno = error;
        return false;
    }
    *child = (struct child){pid, to[1], .from = from[0]};
    channel_prepare(child->to);
    channel_prepare(child->from);
    return true;
}

void child_watch(const struct child *child, struct pollfd watches[CHILD_WATCHES])
{
    watches[0] = (struct pollfd){.fd = child->pid > 0 ? child->from : -1, .events = POLLIN};
    watches[1] =
        (struct pollfd){.fd = child->unsent.length > 0 ? child->to : -1, .events = POLLOUT};
}

void child_receive(struct child *child, const struct pollfd results[CHILD_WATCHES])
{
    if (results[0].revents && !channel_read(child->from, &child->received))
        channel_close(&child->from);
}

/* If it has stopped reading, it is about to end, and its output will show that. */
void child_send(struct child *child)
{
    if (!channel_write(child->to, &child->unsent))
        child->unsent.length = 0;
}

void child_end_input(struct child *child)
{
    channel_close(&child->to);
}

/* Its output stays open meanwhile, or it would die of SIGPIPE before it had synced in full. */
int child_wait(struct child *child)
{
    int status = 0;

    if (child->pid == 0)
        return 0;
    child_end_input(child);
    while (waitpid(child->pid, &status, 0) < 0 && errno == EINTR)
        continue;
    channel_close(&child->from);
    buffer_free(&child->unsent);
    buffer_free(&child->received);
    *child = (struct child){0};
    return status;
}
