#include "serve/server.h"

#include "base/bits.h"
#include "base/seconds.h"
#include "io/channel.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

/* How long a job waits for om-assign to start. 100 ms are promised, and a busy system runs late. */
#define HOLD_SECONDS 0.075

/*
 * After a stop, callers have so long to read their answers. One that never reads must not hold it.
 */
#define STOP_SECONDS 2.0

/* For the standard streams, the listener, the pipes, a caller to turn away, and any inherited. */
enum { OWN_DESCRIPTORS = 32 };

enum { WAKE, LISTENER, SUPERVISOR, CALLERS = SUPERVISOR + SUPERVISOR_WATCHES };

/* The handler writes each signal's number to this pipe, so that no wait can miss it. */
static int signal_pipe[2];

static void pass_on_signal(int number)
{
    const int saved = errno;

    (void)!write(signal_pipe[1], &(char){(char)number}, 1);
    errno = saved;
}

void server_catch_signals(void)
{
    struct sigaction action = {.sa_handler = pass_on_signal, .sa_flags = SA_RESTART};

    if (!channel_pipe(signal_pipe))
        die("cannot make a pipe: %s", strerror(errno));
    channel_prepare(signal_pipe[0]);
    channel_prepare(signal_pipe[1]);
    sigemptyset(&action.sa_mask);
    sigaction(SIGHUP, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGCHLD, SIG_DFL); /* if it were ignored, a child would leave no status */
}

/* Raises the limit on descriptors as far as the callers need, and returns how many fit. */
static size_t make_room_for_callers(void)
{
    const rlim_t wanted = MOST_CALLERS + OWN_DESCRIPTORS;
    struct rlimit limit;

    if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= wanted)
        return MOST_CALLERS;
    limit.rlim_cur = limit.rlim_max < wanted ? limit.rlim_max : wanted;
    if (setrlimit(RLIMIT_NOFILE, &limit) != 0)
        getrlimit(RLIMIT_NOFILE, &limit);
    if (limit.rlim_cur >= wanted)
        return MOST_CALLERS;
    if (limit.rlim_cur <= OWN_DESCRIPTORS)
        die("the limit on open files leaves no room for a caller; raise it with ulimit -n");
    const size_t most = (size_t)limit.rlim_cur - OWN_DESCRIPTORS;
    note("the limit on open files allows only %zu callers; for all %d, raise it to %d", most,
         MOST_CALLERS, (int)wanted);
    return most;
}

static void begin_to_stop(struct server *server, double now)
{
    server->stopping = true;
    server->stop_by = now + STOP_SECONDS;
    listener_close(&server->listener);
    for (size_t i = 0; i < server->count; i++)
        caller_end(server->callers[i]);
}

static void take_signals(struct server *server, double now)
{
    for (char number; read(signal_pipe[0], &number, 1) == 1 && !server->stopping;)
        if (number == SIGHUP)
            supervisor_reload(&server->supervisor);
        else
            begin_to_stop(server, now);
}

static void turn_away(struct server *server, struct caller *caller)
{
    if (server->turned_away++ == 0)
        note("there are %zu callers, which is the most, so further ones are turned away",
             server->most);
    request_refuse(&caller->output, "there are too many callers");
    caller_send(caller);
    caller_free(caller);
}

/* A flood of connections gets only so much of a round. */
static void accept_callers(struct server *server)
{
    for (size_t i = 0; i < MOST_CALLERS; i++) {
        const int fd = accept(server->listener.fd, NULL, NULL);

        if (fd < 0)
            return;
        if (server->count < server->most)
            server->callers[server->count++] = caller_new(fd);
        else
            turn_away(server, caller_new(fd));
    }
}

static bool is_event(struct server *server, struct text line)
{
    return request_is_event(line, server->supervisor.event_key, &server->scratch);
}

/* For a line that om-assign cannot have now. False for an event that there is no room to keep. */
static bool answer_here(struct server *server, struct caller *caller, struct text line,
                        const char *flaw)
{
    if (flaw) {
        request_refuse(&caller->output, flaw);
        return true;
    }
    if (!is_event(server, line))
        server->declined++;
    else if (!supervisor_keep(&server->supervisor, line))
        return false;
    request_decline(&caller->output, line);
    return true;
}

/*
 * Deals with as many of the caller's lines as it can. A line that is answered here must wait until
 * om-assign has answered those before it. Returns when its next line can wait no longer.
 *
 * Of a caller that has gone only the events count, as nobody would see the machines of its jobs.
 */
static double take_lines(struct server *server, struct caller *caller, double now)
{
    for (struct text line; caller_peek(caller, &line);) {
        const bool serving = supervisor_is_serving(&server->supervisor);

        if (!serving && now < caller->since + HOLD_SECONDS)
            return caller->since + HOLD_SECONDS;
        const char *const flaw = request_flaw(line, &server->scratch);
        const bool moot = caller->gone && (flaw || !is_event(server, line));

        if (!moot && serving && !flaw) {
            supervisor_ask(&server->supervisor, line);
            server->queue[server->asked++ % QUEUE_ROOM] = caller;
            caller_await(caller, line);
        } else if (moot || (caller->asked == 0 && answer_here(server, caller, line, flaw))) {
            caller_pass(caller, line);
        } else {
            break;
        }
    }
    return caller_is_done(caller) ? now : HUGE_VAL;
}

static void deliver_answers(struct server *server)
{
    for (struct text answer; supervisor_answer(&server->supervisor, &answer);)
        caller_answer(server->queue[server->answered++ % QUEUE_ROOM], answer);
    for (size_t i = server->count; i-- > 0;) {
        caller_send(server->callers[i]);
        if (caller_is_done(server->callers[i])) {
            caller_free(server->callers[i]);
            server->callers[i] = server->callers[--server->count];
        }
    }
}

static void note_declined(struct server *server)
{
    if (server->declined > 0)
        note("%" PRIu64 " job%s answered with no machine while om-assign started, and not decided",
             server->declined, server->declined > 1 ? "s were" : " was");
    server->declined = 0;
}

static bool awaits_assign(const struct server *server)
{
    return server->asked != server->answered || supervisor_events_owed(&server->supervisor) > 0;
}

/* Waits for anything to happen, but not beyond `until`. */
static void await(const struct server *server, struct pollfd *watches, double until)
{
    watches[WAKE] = (struct pollfd){.fd = signal_pipe[0], .events = POLLIN};
    watches[LISTENER] = (struct pollfd){.fd = server->listener.fd, .events = POLLIN};
    until = lesser(until, supervisor_watch(&server->supervisor, watches + SUPERVISOR));
    if (server->stopping && !awaits_assign(server))
        until = lesser(until, server->stop_by);
    for (size_t i = 0; i < server->count; i++)
        watches[CALLERS + i] = caller_watch(server->callers[i]);

    while (poll(watches, (nfds_t)(CALLERS + server->count),
                isinf(until) ? -1 : (int)ceil(1000 * greater(until - seconds_now(), 0))) < 0)
        if (errno != EINTR)
            die("cannot wait for callers: %s", strerror(errno));
}

/* One round of the loop. Returns when the next is due, if nothing happens before. */
static double serve(struct server *server, const struct pollfd *results)
{
    const double now = seconds_now();
    double due = HUGE_VAL;

    supervisor_receive(&server->supervisor, results + SUPERVISOR);
    for (size_t i = 0; i < server->count; i++)
        caller_receive(server->callers[i], results[CALLERS + i], now);
    if (results[WAKE].revents)
        take_signals(server, now);
    deliver_answers(server);
    if (results[LISTENER].revents && !server->stopping)
        accept_callers(server);

    supervisor_advance(&server->supervisor);
    for (size_t i = 0; i < server->count; i++)
        due = lesser(due, take_lines(server, server->callers[i], now));
    supervisor_send(&server->supervisor);
    if (supervisor_is_serving(&server->supervisor))
        note_declined(server);
    return due;
}

static bool has_stopped(const struct server *server)
{
    return server->stopping && !awaits_assign(server) &&
           (server->count == 0 || seconds_now() >= server->stop_by);
}

void server_run(struct server *server)
{
    struct pollfd watches[CALLERS + MOST_CALLERS];
    double due = HUGE_VAL;

    server->most = make_room_for_callers();
    while (!has_stopped(server)) {
        await(server, watches, due);
        due = serve(server, watches);
    }
    while (server->count > 0)
        caller_free(server->callers[--server->count]);
    supervisor_stop(&server->supervisor);
    note_declined(server);
    if (server->turned_away > 1)
        note("%" PRIu64 " callers were turned away in all", server->turned_away);
}
