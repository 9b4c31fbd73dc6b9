/*
 * om-serve's loop. It waits in one place, for all callers and for om-assign, and never blocks on
 * any of them. om-assign answers in the order of its lines, so a queue says whose each answer is.
 */
#ifndef OM_SERVE_SERVER_H
#define OM_SERVE_SERVER_H

#include "serve/caller.h"
#include "serve/listener.h"
#include "serve/request.h"
#include "serve/supervisor.h"

/* Each round of the loop looks at every caller, so more would slow all answers. */
enum { MOST_CALLERS = 1024 };
enum { QUEUE_ROOM = MOST_CALLERS * MOST_ASKED };

/* Starts zeroed, but for a listener that is open and a supervisor that has started. */
struct server {
    struct listener listener;
    struct supervisor supervisor;

    struct caller *callers[MOST_CALLERS];
    size_t count, most;
    struct caller *queue[QUEUE_ROOM]; /* a ring, of the lines with om-assign */
    size_t asked, answered;           /* its ends, which only rise */
    struct fields scratch;

    bool stopping;
    double stop_by;
    uint64_t declined;    /* the jobs that could not wait for om-assign, since the last note */
    uint64_t turned_away; /* callers */
};

/* From now on SIGHUP asks for a reload, and SIGTERM or SIGINT for a stop. Call it first. */
void server_catch_signals(void);

/* Serves until it is asked to stop. */
void server_run(struct server *server);

#endif
