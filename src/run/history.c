#include "run/history.h"

#include "base/hash.h"
#include "input/jobs.h"

#include <inttypes.h>
#include <unistd.h>

static const struct history *sample_jobs(const char *const *name, const struct input *options,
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

static void refuse_another(const struct history_file *file, const struct history *history)
{
    const struct place place = {file->name, 0};

    if (file->recorded && history->jobs != file->jobs)
        die_at(place,
               "this history has %" PRIu64 " jobs, but the run was planned from one of %" PRIu64
               "; name that with --history",
               history->jobs, file->jobs);
    if (file->sum != 0 && history->checksum != file->sum)
        die_at(place,
               "this history is as long as the one that the run was planned from, but has other "
               "jobs; name that one with --history");
}

const struct history *history_read(struct history_file *file, bool may_change,
                                   const struct input *options, const struct header *header,
                                   struct arena *arena)
{
    const struct place place = {file->name, 0};

    if (file->name == file->recorded &&
        (access(file->name, R_OK) != 0 || strcmp(file->name, "-") == 0))
        die_at(place,
               "the run was planned from this history, which is gone; name it with --history");
    const struct history *const history =
        sample_jobs(&file->name, options, header, arena, file->is_journal);

    if (may_change) {
        if (history->checksum != file->sum && !file->is_journal)
            note_at(place,
                    "this history differs from the one that the run had; the plan uses the new "
                    "one from now on");
        file->recorded = NULL;
    } else {
        refuse_another(file, history);
    }
    if (!file->recorded)
        file->sum = history->checksum;
    file->jobs = history->jobs;
    return history;
}
