/*
 * visit MODE SHARE COMMAND [MACHINE=FACTOR]... < LOG: readers who view and click what om shows
 * them.
 *
 * The log is CSV, in the order of time, and its first three columns are the id, the time and the
 * chance of a click. Each row goes to the shell command, an om-assign --append, with a column
 * `event` before it. A job that a machine gets is viewed with the chance SHARE, and then clicked
 * with its own chance times the machine's factor. The machine * stands for all that are not named.
 *
 *   tell   The events go to the command too.
 *   hide   They do not, so it bills its decisions.
 *
 * Either way the output is the log with its decisions and its events, for om-score --machine.
 */
#include "base/hash.h"
#include "base/heap.h"
#include "command.h"
#include "number/number.h"
#include "time/time.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>

#define VIEW_DELAY (2 * SECOND)
#define LONGEST_CLICK_DELAY (10 * MINUTE)

static FILE *requests, *answers;
static bool tells;
static struct heap due; /* the events to come, by their times */
static char **events;
static size_t event_count, event_room;

/* Copies the next answer to the output, and returns its machine. */
static struct text pass_answer(void)
{
    static char *line;
    static size_t room;

    if (fflush(requests) != 0 || getline(&line, &room, answers) < 0)
        die("the command has ended early");
    fputs(line, stdout);
    struct text cells = text_of(line);
    text_cut_last(&cells, ',');
    return text_cut_last(&cells, ',');
}

static void plan_event(const char *word, struct text id, int64_t time)
{
    char line[256];

    snprintf(line, sizeof line, "%s,%s,%s\n", word, SHOW(id), SHOW_TIME(time));
    events = grow(events, &event_room, event_count + 1, sizeof *events);
    events[event_count] = strdup(line);
    heap_add(&due, (double)time, (uint32_t)event_count++);
}

static void send_events(int64_t until)
{
    while (due.count > 0 && due.entries[0].key <= (double)until) {
        char *const line = events[heap_take(&due).number];

        fputs(line, tells ? requests : stdout);
        if (tells)
            pass_answer();
        free(line);
    }
}

static double factor_of(struct text machine, char **factors)
{
    double factor = 1;

    for (; *factors; factors++) {
        struct text value = text_of(*factors);
        const struct text name = text_cut(&value, '=');
        if (text_is(name, "*") || text_equal(name, machine))
            number_parse(value, &factor);
    }
    return factor;
}

/* A job has the same luck on any machine, so that two runs differ only by their decisions. */
static double luck(struct text id, const char *use)
{
    return hash_fraction(hash_text(id, hash_key(use, 1)));
}

int main(int argc, char **argv)
{
    char *line = NULL;
    size_t room = 0;
    double share, chance;
    struct moment moment;
    int status;

    program_name = "visit";
    if (argc < 4 || !number_parse(text_of(argv[2]), &share) || getline(&line, &room, stdin) < 0)
        die_usage("usage: visit tell|hide SHARE COMMAND [MACHINE=FACTOR]... < LOG");
    tells = strcmp(argv[1], "tell") == 0;
    const struct pipes pipes = start_command(argv[3]);
    requests = fdopen(pipes.to, "w");
    answers = fdopen(pipes.from, "r");
    fprintf(requests, "event,%s", line);
    for (bool first = true; getline(&line, &room, stdin) > 0; first = false) {
        struct text cells = {line, strcspn(line, "\n")};
        const struct text id = text_cut(&cells, ',');

        if (!time_parse(text_cut(&cells, ','), ORDER_UNSET, &moment) ||
            !number_parse(text_cut(&cells, ','), &chance))
            die("the job '%s' has no time or no chance", SHOW(id));
        send_events(moment.clock);
        fprintf(requests, ",%s", line);
        if (first)
            pass_answer(); /* the header */
        const struct text machine = pass_answer();
        if (machine.length == 0 || luck(id, "view") >= share)
            continue;
        plan_event("view", id, moment.clock + VIEW_DELAY);
        if (luck(id, "click") < chance * factor_of(machine, argv + 4))
            plan_event("click", id,
                       moment.clock + VIEW_DELAY +
                           (int64_t)(luck(id, "delay") * LONGEST_CLICK_DELAY));
    }
    send_events(INT64_MAX);
    free(line);
    fclose(requests);
    return wait(&status) < 0 || status != 0;
}
