#include "run/compare/player.h"

#include "base/seconds.h"
#include "io/channel.h"
#include "number/number.h"
#include "stream/answer.h"
#include "stream/write.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>

#define PATIENCE_SECONDS 2.0 /* after so long without an answer, a user suspects a hang */

/* The status with which the shell says that it could not find or run a program. */
enum { NOT_RUNNABLE = 126, NOT_FOUND = 127 };

enum { SHOWN_BYTES = 200 /* of a command */, TROUBLE_BYTES = 1024 };

#define COMMAND_OF(player) SHOW_UP_TO(SHOWN_BYTES, text_of((player)->text))
#define JOB_OF(player) SHOW(buffer_text(&(player)->job))

static _Noreturn PRINTF_LIKE(2) void refuse(struct player *player, const char *format, ...)
{
    char trouble[TROUBLE_BYTES];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(trouble, sizeof trouble, format, arguments);
    va_end(arguments);
    command_stop(&player->command);
    die("the command '%s', with the seed %" PRIu64 ", %s", COMMAND_OF(player), player->seed,
        trouble);
}

void player_start(struct player *player, uint64_t seed)
{
    char digits[FORMAT_ROOM];

    *format_count(digits, seed) = '\0';
    if (setenv("OM_SEED", digits, true) != 0)
        die("out of memory");
    player->seed = seed;
    player->job.length = player->taken = 0;
    command_start(&player->command, player->text);
    buffer_add(&player->command.unsent, player->head);
}

/*
 * The next line that has come and is no comment. The last one may lack its end, once that is sure.
 */
static bool take_line(struct player *player, bool has_ended, struct text *line)
{
    struct buffer *const received = &player->command.received;

    while (player->taken < received->length) {
        struct text rest = text_from(buffer_text(received), player->taken);

        *line = text_cut(&rest, '\n');
        if (!rest.at && !has_ended)
            break;
        player->taken = received->length - rest.length;
        line->length -= text_ends(*line, text_of("\r"));
        if (!text_starts(*line, "#"))
            return true;
    }
    channel_drop(received, player->taken);
    player->taken = 0;
    return false;
}

static void note_silence(struct player *player)
{
    player->was_silent = true;
    if (player->command.input_ends)
        note("waiting for the command '%s' to end, as its input has", COMMAND_OF(player));
    else
        note("waiting for the command '%s' to answer job '%s'; it must read each line as it comes, "
             "and write each answer at once: in awk call fflush(), and run mawk as "
             "mawk -W interactive",
             COMMAND_OF(player), JOB_OF(player));
}

/* False if the command ends first. It may echo the head, and so it may write that much more. */
static bool await_line(struct player *player, struct text *line)
{
    struct shell_command *const command = &player->command;
    double since = 0;

    for (size_t bytes = 0, waits = 0; !take_line(player, false, line); waits++) {
        const size_t had = command->received.length;

        if (bytes > LINE_LIMIT + player->head.length)
            refuse(player, "has written over 16 MiB at job '%s', but no answer", JOB_OF(player));
        if (waits == 1) /* a quick answer costs no look at the clock */
            since = seconds_now();
        if (waits > 1 && !player->was_silent && seconds_now() - since >= PATIENCE_SECONDS)
            note_silence(player);
        if (!command_exchange(command))
            return take_line(player, true, line);
        bytes += command->received.length - had;
    }
    return true;
}

/* `when` ends the sentence. */
static _Noreturn void refuse_end(struct player *player, const char *when)
{
    const int status = player->command.status;

    if (WIFSIGNALED(status))
        refuse(player, "was killed by signal %d %s", WTERMSIG(status), when);
    if (WEXITSTATUS(status) == NOT_FOUND || WEXITSTATUS(status) == NOT_RUNNABLE)
        refuse(player, "could not be found or run, and so ended %s", when);
    refuse(player, "ended with the status %d %s", WEXITSTATUS(status), when);
}

static _Noreturn void refuse_extra(struct player *player, struct text line)
{
    if (player->job.length == 0)
        refuse(player, "wrote '%s', but there was no job to answer", SHOW(line));
    refuse(player,
           "has answered more often than it was asked, with '%s' after job '%s'; write one line "
           "for each job, and start any other with #",
           SHOW(line), JOB_OF(player));
}

static void send_job(struct player *player, const struct job *job)
{
    char digits[FORMAT_ROOM];
    struct text line;

    if (take_line(player, false, &line))
        refuse_extra(player, line);
    buffer_set(&player->job, job_id(job, digits));
    add_job(&player->command.unsent, job);
    buffer_add_byte(&player->command.unsent, '\n');
}

/* Sets the job's machine. An id with a blank in it may have been split, and is not checked. */
static void take_answer(struct player *player, struct job *job)
{
    const struct text id = text_trim(buffer_text(&player->job));
    char when[TROUBLE_BYTES / 2];
    struct text line;

    if (!await_line(player, &line)) {
        snprintf(when, sizeof when, "before it answered job '%s'", JOB_OF(player));
        refuse_end(player, when);
    }
    const struct answer answer = answer_parse(line, player->width, player->fleet);
    const char *const complaint = answer_apply(&answer, player->fleet, job);

    if (complaint)
        refuse(player,
               "answered job '%s' with '%s', but the machine '%s' %s; name an eligible machine, or "
               "- to discard the job",
               JOB_OF(player), SHOW(line), SHOW(answer.machine), complaint);
    if (answer.id.at && !text_has(id, ' ') && !text_equal(answer.id, id))
        refuse(player, "answered job '%s' with '%s', which is the answer to another job",
               JOB_OF(player), SHOW(line));
}

static void count_breach(const struct player *player, struct breach *breach)
{
    if (breach->jobs++ > 0)
        return;
    breach->first_seed = player->seed;
    buffer_set(&breach->first_job, buffer_text(&player->job));
}

struct decision player_offer(struct player *player, struct ledger *ledger, const struct job *job)
{
    struct job decided = *job;

    if (job->bad)
        return DISCARD;
    send_job(player, job);
    take_answer(player, &decided);

    const uint32_t rank = fleet_rank(player->fleet, decided.machine);
    const bool was_full = rank != NO_MACHINE && ledger_floor(ledger, rank) == NUMBER_MAX;
    const struct bill bill = ledger_bill_rank(ledger, job->offer, rank);

    if (was_full || bill.over)
        count_breach(player, &player->over);
    if (bill.ahead)
        count_breach(player, &player->ahead);
    return bill.decision;
}

void player_finish(struct player *player)
{
    struct text line;

    player->command.input_ends = true;
    if (await_line(player, &line))
        refuse_extra(player, line);
    if (player->command.status != 0)
        refuse_end(player, "after the last job");
    command_stop(&player->command);
}

static void note_breach(const struct player *player, const struct breach *breach, const char *what)
{
    if (breach->jobs > 0)
        note("the command '%s' gave %" PRIu64 " job%s to machines %s (the first is job '%s', with "
             "the seed %" PRIu64 ")",
             COMMAND_OF(player), breach->jobs, breach->jobs > 1 ? "s" : "", what,
             SHOW(buffer_text(&breach->first_job)), breach->first_seed);
}

void player_report(const struct player *player)
{
    note_breach(player, &player->over, "that had reached a limit, and those earned nothing");
    note_breach(player, &player->ahead,
                "that were too far ahead of their pace; those were billed, but the bound does not "
                "allow for them");
}
