#include "run/history.h"

#include "base/hash.h"
#include "input/jobs.h"

const struct history *history_read(const char *const *name, const struct input *options,
                                   const struct header *header, struct arena *arena,
                                   bool is_journal)
{
    const struct fleet *const fleet = &header->fleet;
    struct input input = input_for(*options, name);
    struct history *const history = arena_take(arena, 1, sizeof *history);
    static struct header borrowed;
    struct jobs jobs;
    bool useful = is_journal;

    history->fleet = fleet;
    history->samples = arena_take(arena, fleet->market_count, sizeof *history->samples);
    for (uint32_t i = 0; i < fleet->market_count; i++)
        sample_start(&history->samples[i], arena, &fleet->markets[i]);
    borrowed = header_borrow(header);
    input.only_for_logs |= is_journal;
    jobs_open(&jobs, &input, &borrowed,
              (struct purpose){CONTENT_HISTORY, .whole_lines = is_journal});
    for (const struct job *job; (job = jobs_next(&jobs));) {
        /* Under --time the machines may be edited, so the checksum must not depend on them. */
        const uint64_t machines = job->offer.audience && !header->targeting.time
                                      ? audience_checksum(job->offer.audience)
                                      : 0;
        history->checksum = hash_index(bits_of(job->offer.size),
                                       hash_index(machines + job->market, history->checksum));
        if (fleet->rules.orders)
            history->checksum =
                hash_index(bits_of(job->offer.reserve),
                           hash_index((uint64_t)job->offer.time, history->checksum));
        if (job->offer.size == 0 && !fleet->rules.orders)
            continue;
        sample_add(&history->samples[job->market], job->offer);
        useful |= !job->offer.audience || job->offer.audience->count > 0;
    }
    if (!useful)
        die_at((struct place){*name, 0},
               "this history has no job that any machine could earn from; "
               "give an earlier day's log, or --expect N instead");
    for (uint32_t i = 0; i < fleet->market_count; i++)
        sample_prune(&history->samples[i]);
    history->jobs = jobs_count(&jobs);
    history->span = (struct period){jobs_times(&jobs).first, jobs_times(&jobs).last + SECOND};
    jobs_close(&jobs);
    return history;
}
