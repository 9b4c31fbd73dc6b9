#include "io/signals.h"

#include <errno.h>
#include <signal.h>
#include <stddef.h>
#include <unistd.h>

static volatile sig_atomic_t pending, allowed;

static void (*volatile last_act)(void), (*volatile timed_act)(void), (*volatile last_report)(void);

void signals_before_stopping(void (*report)(void))
{
    last_report = report;
}

void signals_before_dying(void (*last)(void))
{
    last_act = last;
}

void signals_last_act(void)
{
    if (last_act)
        last_act();
}

static void unblock(int number)
{
    sigset_t set;

    sigemptyset(&set);
    sigaddset(&set, number);
    sigprocmask(SIG_UNBLOCK, &set, NULL);
}

void signals_die_of(int number)
{
    signals_last_act();
    signal(number, SIG_DFL);
    unblock(number);
    raise(number);
    _exit(128 + number);
}

static void handle_alarm(int number)
{
    const int saved = errno;

    (void)number;
    timed_act();
    errno = saved;
}

void signals_after(unsigned seconds, void (*act)(void))
{
    struct sigaction action = {.sa_handler = handle_alarm, .sa_flags = SA_RESTART};

    timed_act = act;
    sigemptyset(&action.sa_mask);
    sigaction(SIGALRM, &action, NULL);
    unblock(SIGALRM);
    alarm(seconds);
}

static _Noreturn void stop(void)
{
    unblock((int)pending); /* so that a second signal ends a report that is stuck */
    if (last_report)
        last_report();
    signals_die_of((int)pending);
}

static void handle(int number)
{
    if (pending) {
        last_act = NULL;
        signals_die_of(number);
    }
    pending = number;
    if (allowed)
        stop();
}

void signals_defer(void)
{
    for (const int *number = (int[]){SIGINT, SIGTERM, SIGHUP, 0}; *number; number++) {
        struct sigaction action;
        if (sigaction(*number, NULL, &action) != 0 || action.sa_handler == SIG_IGN)
            continue;
        action.sa_handler = handle;
        action.sa_flags = SA_RESTART;
        sigaction(*number, &action, NULL);
    }
}

bool signals_pending(void)
{
    return pending != 0;
}

void signals_allow(bool allow)
{
    allowed = allow;
    if (allow && pending)
        stop();
}
