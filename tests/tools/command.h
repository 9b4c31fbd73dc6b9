/* Starts a shell command between two pipes. */
#ifndef OM_TESTS_TOOLS_COMMAND_H
#define OM_TESTS_TOOLS_COMMAND_H

#include "base/error.h"

#include <unistd.h>

struct pipes {
    int to, from;
};

static inline struct pipes start_command(const char *command)
{
    int to[2], from[2];

    if (pipe(to) != 0 || pipe(from) != 0)
        die("cannot make a pipe");
    if (fork() == 0) {
        dup2(to[0], STDIN_FILENO);
        dup2(from[1], STDOUT_FILENO);
        close(to[1]);
        execl("/bin/sh", "sh", "-c", command, (char *)NULL);
        _exit(127);
    }
    close(from[1]);
    return (struct pipes){to[1], from[0]};
}

#endif
