/*
 * volley: answers - to each line of its input that does not start with #, at once.
 * volley N: sends N lines to such a child over a pipe, each after the answer to the last.
 */
#include <stdbool.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static int answer(int from, int to)
{
    bool at_start = true, is_comment = false;
    char block[4096];

    for (ssize_t got; (got = read(from, block, sizeof block)) > 0;)
        for (ssize_t i = 0; i < got; i++) {
            is_comment = at_start ? block[i] == '#' : is_comment;
            at_start = block[i] == '\n';
            if (at_start && !is_comment && write(to, "-\n", 2) != 2)
                return 1;
        }
    return 0;
}

int main(int argc, char **argv)
{
    static const char job[] = "1.23456\t123456\n";
    int out[2], back[2];
    char reply[16];

    if (argc < 2)
        return answer(STDIN_FILENO, STDOUT_FILENO);
    if (pipe(out) != 0 || pipe(back) != 0)
        return 1;
    if (fork() == 0) {
        close(out[1]);
        return answer(out[0], back[1]);
    }
    close(back[1]);
    for (long left = strtol(argv[1], NULL, 10); left > 0; left--)
        if (write(out[1], job, sizeof job - 1) < 0 || read(back[0], reply, sizeof reply) <= 0)
            return 1;
    close(out[1]);
    return wait(NULL) < 0;
}
