#include "io/command.h"

#include "base/error.h"
#include "io/channel.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/*
 * A command's end shows on its output, unless a process that it has left behind holds that open.
 * So a wait is this short. Once the output is closed, the end is near and waits are shorter still.
 */
enum { WAIT_MILLISECONDS = 100, LAST_WAIT_MILLISECONDS = 1 };

static _Noreturn void cannot_start(int error)
{
    die("cannot start sh: %s", strerror(error));
}

/* With a group of 0 it leads a new one. It gets the usual effect of the signals that om ignores. */
static pid_t spawn_shell(const char *text, pid_t group, int input, int output)
{
    char *const words[] = {"sh", "-c", (char *)text, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t ignored;
    pid_t pid;

    sigemptyset(&ignored);
    sigaddset(&ignored, SIGPIPE);
    sigaddset(&ignored, SIGXFSZ);
    if (posix_spawn_file_actions_init(&actions) != 0 || posix_spawnattr_init(&attributes) != 0 ||
        posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO) != 0 ||
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) != 0)
        cannot_start(ENOMEM);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    posix_spawnattr_setpgroup(&attributes, group);
    posix_spawnattr_setsigdefault(&attributes, &ignored);
    const int error = posix_spawn(&pid, "/bin/sh", &actions, &attributes, words, environ);
    if (error != 0)
        cannot_start(error);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return pid;
}

/*
 * The guard ignores what the group may be sent, as by kill 0, or if the command reads a terminal.
 */
void command_start(struct shell_command *command, const char *text)
{
    static const char guard[] = "trap '' HUP INT TERM TTIN TTOU; read -r line; kill -s KILL 0";
    int to[2], from[2], lifeline[2];

    signal(SIGPIPE, SIG_IGN);
    signal(SIGCHLD, SIG_DFL);
    if (!channel_pipe(to) || !channel_pipe(from) || !channel_pipe(lifeline))
        cannot_start(errno);
    *command = (struct shell_command){.to = to[1], .from = from[0], .lifeline = lifeline[1]};
    command->guard = spawn_shell(guard, 0, lifeline[0], STDERR_FILENO);
    command->pid = spawn_shell(text, command->guard, to[0], from[1]);
    close(lifeline[0]);
    close(to[0]);
    close(from[1]);
    channel_prepare(command->to);
    channel_prepare(command->from);
}

/* A command that has stopped reading is about to end, and its output will show that. */
bool command_exchange(struct shell_command *command)
{
    if (!channel_write(command->to, &command->unsent))
        command->unsent.length = 0;
    if (command->input_ends && command->unsent.length == 0)
        channel_close(&command->to);
    struct pollfd watched[] = {
        {.fd = command->from, .events = POLLIN},
        {.fd = command->unsent.length > 0 ? command->to : -1, .events = POLLOUT}};
    const int ready = poll(watched, COUNT(watched),
                           command->pid == 0    ? 0
                           : command->from >= 0 ? WAIT_MILLISECONDS
                                                : LAST_WAIT_MILLISECONDS);

    if (watched[0].revents && !channel_read(command->from, &command->received))
        channel_close(&command->from);
    if (command->pid == 0)
        return watched[0].revents != 0;
    if ((ready <= 0 || command->from < 0) &&
        waitpid(command->pid, &command->status, WNOHANG) == command->pid)
        command->pid = 0;
    return true;
}

static void await(pid_t pid)
{
    while (pid > 0 && waitpid(pid, NULL, 0) < 0 && errno == EINTR)
        continue;
}

/* The command may have left the group, as setsid does. */
void command_stop(struct shell_command *command)
{
    kill(-command->guard, SIGKILL);
    if (command->pid > 0)
        kill(command->pid, SIGKILL);
    await(command->pid);
    await(command->guard);
    channel_close(&command->to);
    channel_close(&command->from);
    channel_close(&command->lifeline);
    buffer_free(&command->unsent);
    buffer_free(&command->received);
}
