/* --history: samples an earlier day's log. */
#include "input/jobs.h"
#include "run/policy.h"

#include <inttypes.h>
#include <unistd.h>

static const struct history *read_history(const char *const *name, const struct input *options,
                                          const struct header *header, struct arena *arena)
{
    const struct fleet *const fleet = &header->fleet;
    const struct input input = input_for(*options, name, CONTENT_HISTORY);
    struct history *const history = arena_take(arena, 1, sizeof *history);
    struct header borrowed = header_borrow(header);
    struct jobs jobs;
    bool useful = false;

    history->fleet = fleet;
    history->samples = arena_take(arena, fleet->market_count, sizeof *history->samples);
    for (uint32_t i = 0; i < fleet->market_count; i++)
        sample_start(&history->samples[i], arena, &fleet->markets[i]);
    jobs_open(&jobs, &input, &borrowed);
    for (const struct job *job; (job = jobs_next(&jobs));) {
        if (job->offer.size == 0 || (job->offer.audience && job->offer.audience->count == 0))
            continue;
        sample_add(&history->samples[job->market], job->offer);
        useful = true;
    }
    if (!useful)
        die_at((struct place){*name, 0},
               "this history has no job that any machine could earn from; "
               "give an earlier day's log, or --expect N instead");
    for (uint32_t i = 0; i < fleet->market_count; i++)
        sample_settle(&history->samples[i]);
    history->jobs = jobs.count;
    jobs_close(&jobs);
    header_return(&borrowed);
    return history;
}

void policy_read_history(struct policy *policy, const struct input *input,
                         const struct header *header, struct arena *arena)
{
    if (!policy->history)
        return;
    const struct place place = {policy->history, 0};
    const bool by_log = policy->history == policy->recorded.at;
    if (by_log && (access(policy->history, R_OK) != 0 || strcmp(policy->history, "-") == 0))
        die_at(place,
               "the run was planned from this history, which is gone; name it with --history");

    const struct history *const history = read_history(&policy->history, input, header, arena);
    if (policy->recorded.at && history->jobs != policy->history_jobs)
        die_at(place,
               "this history has %" PRIu64 " jobs, but the run was planned from one of %" PRIu64
               "; name that with --history",
               history->jobs, policy->history_jobs);
    policy->history_jobs = history->jobs;
    policy->tuning.history = history;
    if (policy->tuning.expected == 0)
        policy->tuning.expected = history->jobs;
}
