#include "serve/supervisor.h"

#include "base/seconds.h"
#include "io/channel.h"
#include "io/lock.h"
#include "io/output.h"
#include "run/assign/handover.h"
#include "stream/settings.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

/* An om-assign that has lost its om-serve needs one sync to end. Any other will not end soon. */
#define LOCK_PATIENCE_SECONDS 2.0
#define LOCK_POLL_SECONDS 0.005

/* Some 200,000 events: far more than a restart brings, and yet a flood cannot take all memory. */
enum { MOST_KEPT_BYTES = 16 << 20 };

void supervisor_start(struct supervisor *supervisor, char *const *argv, char *const *check_argv,
                      const struct options *options)
{
    *supervisor = (struct supervisor){argv,
                                      check_argv,
                                      option(options, "journal"),
                                      AWAITING_LOCK,
                                      .started_at = seconds_now(),
                                      .event_key = option(options, "event")};
    supervisor_advance(supervisor);
}

double supervisor_watch(const struct supervisor *supervisor,
                        struct pollfd watches[SUPERVISOR_WATCHES])
{
    child_watch(&supervisor->current, watches);
    child_watch(&supervisor->next, watches + CHILD_WATCHES);
    return supervisor->phase == AWAITING_LOCK ? seconds_now() + LOCK_POLL_SECONDS : HUGE_VAL;
}

void supervisor_receive(struct supervisor *supervisor,
                        const struct pollfd results[SUPERVISOR_WATCHES])
{
    child_receive(&supervisor->current, results);
    child_receive(&supervisor->next, results + CHILD_WATCHES);
}

static bool next_answer(struct supervisor *supervisor, struct text *answer)
{
    struct buffer *const received = &supervisor->current.received;
    struct text rest = text_from(buffer_text(received), supervisor->delivered);

    *answer = text_cut(&rest, '\n');
    if (!rest.at) {
        channel_drop(received, supervisor->delivered);
        supervisor->delivered = 0;
        return false;
    }
    if (supervisor->unanswered == 0)
        die("om-assign has written '%s', which answers no request", SHOW(*answer));
    supervisor->unanswered--;
    supervisor->delivered += ++answer->length;
    return true;
}

/* Kept events are sent only when no line is unanswered, so the first answers are theirs. */
bool supervisor_answer(struct supervisor *supervisor, struct text *answer)
{
    while (next_answer(supervisor, answer)) {
        if (supervisor->unclaimed == 0)
            return true;
        supervisor->unclaimed--;
    }
    return false;
}

static _Noreturn void report_death(int status)
{
    if (WIFSIGNALED(status))
        die("om-assign has died of signal %d; start om-serve again", WTERMSIG(status));
    die("om-assign has ended with the status %d", WEXITSTATUS(status));
}

/* om-assign has said why it refuses. At the first start nothing is to be added to that. */
static enum phase give_up(struct supervisor *supervisor, int status)
{
    if (!supervisor->has_served && WIFEXITED(status) && WEXITSTATUS(status) != 0)
        exit(WEXITSTATUS(status));
    if (!supervisor->has_served)
        report_death(status);
    if (WIFSIGNALED(status))
        note("the new om-assign has died of signal %d", WTERMSIG(status));
    note("the reload is refused, and the old options and sheet stay in force");
    return SERVING;
}

/* Starts the process that this phase needs. */
static enum phase enter(struct supervisor *supervisor, enum phase phase)
{
    const bool checks = phase == CHECKING;

    if (child_start(&supervisor->next, checks ? supervisor->check_argv : supervisor->argv, checks))
        return phase;
    if (!supervisor->has_served)
        die("cannot start om-assign: %s", strerror(errno));
    note("cannot start another om-assign: %s", strerror(errno));
    return give_up(supervisor, 0);
}

/* The notes of a check that passes are dropped, since the restart writes them too. */
static enum phase judge_check(struct supervisor *supervisor)
{
    struct buffer notes = {0};

    buffer_set(&notes, buffer_text(&supervisor->next.received));
    const int status = child_wait(&supervisor->next);
    if (status != 0)
        write_all(STDERR_FILENO, buffer_text(&notes));
    buffer_free(&notes);
    return status == 0 ? DRAINING : give_up(supervisor, status);
}

/* Sets `before` to any key before the word, until more comes. Prose such as --help is none. */
static bool take_word(struct child *child, struct text *before)
{
    *before = buffer_text(&child->received);
    if (!text_ends(*before, text_of(HANDOVER_WORD)) || text_has(*before, ' '))
        return false;
    before->length -= strlen(HANDOVER_WORD);
    child->received.length = 0;
    return true;
}

static enum phase hand_over(struct supervisor *supervisor)
{
    child_wait(&supervisor->current); /* if it failed to sync, the next one's commit does that */
    buffer_add_string(&supervisor->next.unsent, HANDOVER_WORD);
    child_send(&supervisor->next);
    return COMMITTING;
}

static enum phase follow_recovery(struct supervisor *supervisor)
{
    if (child_has_ended(&supervisor->next))
        return give_up(supervisor, child_wait(&supervisor->next));
    if (!take_word(&supervisor->next, &(struct text){0}))
        return RECOVERING;
    if (!supervisor->has_served)
        return hand_over(supervisor);
    child_end_input(&supervisor->current);
    return RETIRING;
}

static enum phase follow_commit(struct supervisor *supervisor)
{
    struct text key;

    if (child_has_ended(&supervisor->next))
        report_death(child_wait(&supervisor->next));
    if (!take_word(&supervisor->next, &key))
        return COMMITTING;
    arena_free(&supervisor->arena);
    supervisor->event_key = key.length > 0 ? decoded(&supervisor->arena, key) : NULL;
    if (supervisor->has_served)
        note("reloaded, and serving on the options and the sheet as they are now");
    supervisor->has_served = true;
    supervisor->current = supervisor->next;
    supervisor->next = (struct child){0};
    return SERVING;
}

static enum phase next_phase(struct supervisor *supervisor)
{
    switch (supervisor->phase) {
    case AWAITING_LOCK:
        if (lock_is_taken(supervisor->journal) &&
            seconds_now() < supervisor->started_at + LOCK_PATIENCE_SECONDS)
            return AWAITING_LOCK;
        return enter(supervisor, RECOVERING);
    case SERVING:
        if (!supervisor->wants_reload)
            return SERVING;
        supervisor->wants_reload = false;
        return enter(supervisor, CHECKING);
    case CHECKING:
        return child_has_ended(&supervisor->next) ? judge_check(supervisor) : CHECKING;
    case DRAINING:
        return supervisor->unanswered == 0 ? enter(supervisor, RECOVERING) : DRAINING;
    case RECOVERING:
        return follow_recovery(supervisor);
    case RETIRING:
        return child_has_ended(&supervisor->current) ? hand_over(supervisor) : RETIRING;
    case COMMITTING:
        return follow_commit(supervisor);
    }
    return supervisor->phase;
}

void supervisor_advance(struct supervisor *supervisor)
{
    if (supervisor->phase != RETIRING && child_has_ended(&supervisor->current))
        report_death(child_wait(&supervisor->current));
    for (enum phase phase; (phase = next_phase(supervisor)) != supervisor->phase;)
        supervisor->phase = phase;
    if (supervisor_is_serving(supervisor) && supervisor->kept.length > 0) {
        buffer_add(&supervisor->current.unsent, buffer_text(&supervisor->kept));
        buffer_free(&supervisor->kept);
        supervisor->unanswered = supervisor->unclaimed = supervisor->kept_count;
        supervisor->kept_count = 0;
    }
}

bool supervisor_keep(struct supervisor *supervisor, struct text line)
{
    if (supervisor->kept.length + line.length >= MOST_KEPT_BYTES)
        return false;
    buffer_add(&supervisor->kept, line);
    buffer_add_byte(&supervisor->kept, '\n');
    supervisor->kept_count++;
    return true;
}

void supervisor_ask(struct supervisor *supervisor, struct text line)
{
    buffer_add(&supervisor->current.unsent, line);
    buffer_add_byte(&supervisor->current.unsent, '\n');
    supervisor->unanswered++;
}

void supervisor_send(struct supervisor *supervisor)
{
    child_send(&supervisor->current);
}

/* Until its commit a new om-assign has written nothing, so nothing is lost by killing it. */
void supervisor_abandon_reload(struct supervisor *supervisor)
{
    const size_t lost = supervisor_events_owed(supervisor);

    if (supervisor->next.pid > 0 && supervisor->phase != COMMITTING)
        kill(supervisor->next.pid, SIGKILL);
    child_wait(&supervisor->next);
    if (lost > 0)
        note(
            "%zu event%s answered while om-assign started, and may not be billed; sending an event "
            "again does no harm",
            lost, lost > 1 ? "s were" : " was");
}

void supervisor_stop(struct supervisor *supervisor)
{
    supervisor_abandon_reload(supervisor);

    const int status = child_wait(&supervisor->current);
    if (status != 0 && !(WIFSIGNALED(status) && WTERMSIG(status) == SIGTERM))
        report_death(status);
}
