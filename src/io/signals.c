#include "io/signals.h"

#include <signal.h>
#include <stddef.h>
#include <unistd.h>

static volatile sig_atomic_t pending, allowed;

static bool (*volatile last_act)(void);

void signals_before_dying(bool (*last)(void))
{
    last_act = last;
}

void signals_last_act(void)
{
    if (last_act)
        last_act();
}

void signals_die_of(int number)
{
    sigset_t set;

    signals_last_act();
    signal(number, SIG_DFL);
    sigemptyset(&set);
    sigaddset(&set, number);
    sigprocmask(SIG_UNBLOCK, &set, NULL);
    raise(number);
    _exit(128 + number);
}

static void handle(int number)
{
    if (pending)
        last_act = NULL;
    if (allowed || pending)
        signals_die_of(number);
    pending = number;
}

void signals_defer(void)
{
    for (const int *number = (int[]){SIGINT, SIGTERM, 0}; *number; number++) {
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
        signals_die_of(pending);
}
