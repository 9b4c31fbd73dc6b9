/*
 * call MODE COUNT TARGET < LINES: the callers of om-serve, for the tests and the benchmark.
 *
 *   ask    COUNT callers share the lines. Each sends one, and waits for its answer.
 *   retry  The same, but a caller that is cut off connects anew, and sends its line again.
 *   pipe   The same for one caller, whose TARGET is a shell command and not a socket.
 *   pour   One caller sends all without waiting, and reads until the socket ends.
 *   deaf   COUNT callers connect, and the first sends all. They read nothing, and stay.
 *   leave  One caller sends all, reads COUNT bytes, and leaves.
 *
 * The answers go to standard output. The first three modes fail on an answer that does not repeat
 * its request. They end with a line on standard error: the answers a second, and then the median,
 * the 99th percentile and the longest of the waits, in milliseconds.
 */
#include "base/error.h"
#include "base/memory.h"
#include "base/seconds.h"
#include "command.h"
#include "io/output.h"
#include "number/number.h"
#include "number/sort.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum { MOST_SECONDS = 300 }; /* so that it ends by itself, whatever becomes of a test */
enum { MOST_COUNT = 1000, RETRY_MILLISECONDS = 5 };

struct caller {
    int to, from;
    char *request; /* with its line end */
    size_t room;
    struct buffer answer;
    double asked_at;
};

static const char *target;
static bool retries;
static double *waits;
static size_t wait_count, wait_room;

static int connect_to_target(void)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};

    snprintf(address.sun_path, sizeof address.sun_path, "%s", target);
    for (;;) {
        const int fd = socket(AF_UNIX, SOCK_STREAM, 0);

        if (fd >= 0 && connect(fd, (struct sockaddr *)&address, sizeof address) == 0)
            return fd;
        if (!retries)
            die("cannot connect to %s: %s", target, strerror(errno));
        close(fd);
        poll(NULL, 0, RETRY_MILLISECONDS);
    }
}

static struct caller caller_of_command(void)
{
    const struct pipes pipes = start_command(target);
    return (struct caller){.to = pipes.to, .from = pipes.from};
}

/* A write that fails shows as the end of the answers. */
static void send_request(struct caller *caller)
{
    caller->answer.length = 0;
    write_all(caller->to, text_of(caller->request));
}

static bool send_next(struct caller *caller)
{
    if (getline(&caller->request, &caller->room, stdin) < 0)
        return false;
    caller->asked_at = seconds_now();
    send_request(caller);
    return true;
}

/* True once the answer is whole. */
static bool receive(struct caller *caller)
{
    const ssize_t got = read(caller->from, buffer_reserve(&caller->answer, BUFSIZ), BUFSIZ);

    if (got > 0) {
        caller->answer.length += (size_t)got;
        return text_ends(buffer_text(&caller->answer), text_of("\n"));
    }
    if (!retries)
        die("the connection has dropped before the answer to %s", caller->request);
    close(caller->from);
    caller->to = caller->from = connect_to_target();
    send_request(caller);
    return false;
}

static void take_answer(const struct caller *caller)
{
    const struct text answer = buffer_text(&caller->answer);

    waits = grow(waits, &wait_room, wait_count + 1, sizeof *waits);
    waits[wait_count++] = 1000 * (seconds_now() - caller->asked_at);
    if (strncmp(answer.at, caller->request, strlen(caller->request) - strlen("}\n")) != 0 ||
        memchr(answer.at, '\n', answer.length - 1))
        die("'%s' is not the answer to %s", SHOW_UP_TO(256, answer), caller->request);
    fwrite(answer.at, 1, answer.length, stdout);
}

static void report_waits(double seconds)
{
    if (wait_count == 0)
        die("there were no lines");
    double *const spare = allocate(wait_count, sizeof *spare);

    sort_falling(waits, wait_count, spare);
    fprintf(stderr, "%.0f %.3f %.3f %.3f\n", (double)wait_count / seconds, waits[wait_count / 2],
            waits[wait_count / 100], waits[0]);
    free(spare);
}

static void ask(size_t count, bool piped)
{
    static struct caller callers[MOST_COUNT];
    static struct pollfd watches[MOST_COUNT];
    const double start = seconds_now();
    size_t waiting = 0;

    for (size_t i = 0; i < count; i++) {
        if (piped)
            callers[i] = caller_of_command();
        else
            callers[i].to = callers[i].from = connect_to_target();
        watches[i] = (struct pollfd){send_next(&callers[i]) ? callers[i].from : -1, POLLIN, 0};
        waiting += watches[i].fd >= 0;
    }
    while (waiting > 0) {
        if (count > 1) /* a lone caller would just read, so it must not be slowed by this */
            poll(watches, (nfds_t)count, -1);
        for (size_t i = 0; i < count; i++) {
            if (count > 1 && !watches[i].revents)
                continue;
            const bool whole = receive(&callers[i]);
            if (whole)
                take_answer(&callers[i]);
            watches[i].fd = !whole || send_next(&callers[i]) ? callers[i].from : -1;
            waiting -= watches[i].fd < 0;
        }
    }
    report_waits(seconds_now() - start);
}

static void copy(int from, int to, uint64_t most)
{
    char block[BUFSIZ];

    for (ssize_t got;
         most > 0 && (got = read(from, block, most < BUFSIZ ? (size_t)most : BUFSIZ)) > 0;
         most -= (uint64_t)got)
        if (!write_all(to, (struct text){block, (size_t)got}))
            return;
}

static void pour(void)
{
    const int fd = connect_to_target();

    if (fork() == 0) {
        alarm(MOST_SECONDS);
        copy(STDIN_FILENO, fd, UINT64_MAX);
        shutdown(fd, SHUT_WR);
        _exit(0);
    }
    copy(fd, STDOUT_FILENO, UINT64_MAX);
}

static void stay_deaf(size_t count)
{
    const int first = connect_to_target();

    for (size_t i = 1; i < count; i++)
        connect_to_target();
    write_all(STDOUT_FILENO, text_of("connected\n"));
    copy(STDIN_FILENO, first, UINT64_MAX);
    pause();
}

static void leave(uint64_t bytes)
{
    const int fd = connect_to_target();

    copy(STDIN_FILENO, fd, UINT64_MAX);
    copy(fd, STDOUT_FILENO, bytes);
}

int main(int argc, char **argv)
{
    uint64_t count;

    program_name = "call";
    if (argc != 4 || !text_among(text_of(argv[1]), "ask,retry,pipe,pour,deaf,leave") ||
        !count_parse(text_of(argv[2]), &count) || count > MOST_COUNT)
        die_usage("usage: call ask|retry|pipe|pour|deaf|leave COUNT TARGET < LINES");
    const struct text mode = text_of(argv[1]);

    target = argv[3];
    retries = text_is(mode, "retry");
    signal(SIGPIPE, SIG_IGN);
    alarm(MOST_SECONDS);
    if (text_is(mode, "pour"))
        pour();
    else if (text_is(mode, "deaf"))
        stay_deaf((size_t)count);
    else if (text_is(mode, "leave"))
        leave(count);
    else
        ask((size_t)count, text_is(mode, "pipe"));
    return 0;
}
