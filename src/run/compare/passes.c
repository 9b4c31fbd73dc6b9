#include "run/compare/passes.h"

#include "base/hash.h"
#include "base/progress.h"
#include "run/compare/trials.h"

#include <math.h>
#include <stdlib.h>

struct arrival {
    struct offer offer;
    uint32_t market;
    bool bad;
    const struct job_texts {
        struct text size, id, rest;
    } * texts; /* only if there are commands */
};

/* Starts zeroed. */
struct arrivals {
    struct arrival *list;
    size_t count, room;
    struct arena arena;
};

static struct text copy_of(struct arena *arena, struct text text)
{
    return text.at ? arena_copy(arena, text) : text;
}

static void hold(struct arrivals *arrivals, const struct job *job, bool with_texts)
{
    struct arena *const arena = &arrivals->arena;
    struct job_texts *const texts = with_texts ? arena_take(arena, 1, sizeof *texts) : NULL;

    if (texts)
        *texts = (struct job_texts){copy_of(arena, job->size_text), copy_of(arena, job->id),
                                    copy_of(arena, job->rest)};
    arrivals->list =
        grow(arrivals->list, &arrivals->room, arrivals->count + 1, sizeof *arrivals->list);
    arrivals->list[arrivals->count++] = (struct arrival){job->offer, job->market, job->bad, texts};
    audience_hold(job->offer.audience);
}

static void release(struct arrivals *arrivals)
{
    for (size_t i = 0; i < arrivals->count; i++)
        audience_release(arrivals->list[i].offer.audience);
    free(arrivals->list);
    arena_free(&arrivals->arena);
}

/* Each job is numbered by its place in this order. Returns the optimum. */
static double run_pass(struct contest *contest, struct pass pass, const struct arrival *list,
                       size_t count)
{
    struct arena arena = {0};
    struct trials trials;

    trials_start(&trials, &arena, contest, pass);
    for (size_t i = 0; i < count; i++) {
        struct job job = {list[i].offer, list[i].market, .bad = list[i].bad};

        job.offer.number = i + 1;
        if (list[i].texts) {
            job.size_text = list[i].texts->size;
            job.id = list[i].texts->id;
            job.rest = list[i].texts->rest;
        }
        progress_step("running the trials", i, count);
        trials_offer(&trials, &job);
    }
    const double optimum = trials_finish(&trials, count);
    arena_free(&arena);
    return optimum;
}

/* If the jobs are to be held, none may be passed over. Returns the optimum. */
static double run_as_read(struct contest *contest, struct jobs *jobs, struct arrivals *held)
{
    struct arena arena = {0};
    struct trials trials;
    uint64_t offered = 0;

    trials_start(&trials, &arena, contest,
                 (struct pass){ALL_OF_ALGORITHMS, contest->tuning.seed, NAN, .is_last = !held});
    for (const struct job *job = jobs_next(jobs); job;) {
        const double threshold = trials_offer(&trials, job);

        if (++offered % STEPS_PER_REPORT == 0)
            progress_count(jobs_count(jobs), "jobs decided");
        if (held)
            hold(held, job, true);
        job = held ? jobs_next(jobs) : jobs_next_above(jobs, threshold);
    }
    const double optimum = trials_finish(&trials, jobs_count(jobs));
    arena_free(&arena);
    return optimum;
}

void run_in_order(struct contest *contest, struct jobs *jobs, size_t command_trials)
{
    struct arrivals held = {0};
    const double optimum = run_as_read(contest, jobs, command_trials > 0 ? &held : NULL);

    for (size_t t = 0; t < command_trials; t++) {
        const struct progress_part outer = progress_enter(t, command_trials);
        const struct pass pass = {ONE_OF_COMMANDS, contest->tuning.seed + t, optimum,
                                  .is_last = t + 1 == command_trials};

        run_pass(contest, pass, held.list, held.count);
        progress_leave(outer);
    }
    release(&held);
}

static void shuffle(struct arrival *list, const struct arrivals *arrivals, uint64_t seed)
{
    const uint64_t key = hash_key("om-compare order", seed);

    for (size_t i = 0; i < arrivals->count; i++) {
        const size_t place = (size_t)multiply_high(hash_index(i, key), i + 1);
        list[i] = list[place];
        list[place] = arrivals->list[i];
    }
}

/* The order changes the optimum only through the jobs that sponsorships take. */
void run_shuffled(struct contest *contest, struct jobs *jobs, size_t orders)
{
    const bool has_commands = contest->series[contest->count - 1].player != NULL;
    struct arrivals held = {0};
    double optimum = NAN;

    for (const struct job *job; (job = jobs_next(jobs));)
        hold(&held, job, has_commands);
    struct arrival *const list = arena_take(&held.arena, held.count, sizeof *list);

    for (size_t t = 0; t < orders; t++) {
        const struct progress_part outer = progress_enter(t, orders);
        const struct pass pass = {ONE_OF_EACH, contest->tuning.seed + t,
                                  contest->fleet->has_shares ? NAN : optimum,
                                  .is_last = t + 1 == orders};

        shuffle(list, &held, pass.seed);
        optimum = run_pass(contest, pass, list, held.count);
        progress_leave(outer);
    }
    release(&held);
}
