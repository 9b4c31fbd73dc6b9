/*
 * A command for the shell, which runs with a pipe to it and one from it.
 *
 * It must not outlive this program, nor may anything that it starts. So it runs in a process group
 * of its own, beside a guard: a shell that waits on a further pipe, and kills the group once that
 * pipe is closed. The system closes it however this program ends.
 */
#ifndef OM_IO_COMMAND_H
#define OM_IO_COMMAND_H

#include "base/memory.h"

#include <sys/types.h>

struct shell_command {
    pid_t pid, guard; /* the first is 0 once it has ended, and the second is also the group */
    int status;       /* then, as waitpid gave it */
    int to, from;     /* each is -1 once it is closed */
    int lifeline;     /* to the guard */
    struct buffer unsent, received;
    bool input_ends; /* set it to have its input closed once all is sent */
};

/* It gets this program's environment and standard error. */
void command_start(struct shell_command *command, const char *text);

/*
 * Sends what it can of `unsent`, and waits briefly for more to add to `received`. False if the
 * command has ended, and all its output has come.
 */
bool command_exchange(struct shell_command *command);

/* Kills what is left of it. */
void command_stop(struct shell_command *command);

#endif
