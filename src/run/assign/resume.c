/*
 * Of all the ways to go on, this is the simplest, as the input has only new jobs. The log supplies
 * the machines and the policy, and each of its lines is parsed and entered in the run. The log is
 * never mended, and nothing stops a job from being decided twice. That mistake gets a note if the
 * first new sizes are the log's first sizes.
 */
#include "run/assign/resume.h"

#include "io/lock.h"
#include "io/output.h"
#include "run/journal/replay.h"
#include "run/policy_line.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* Fewer sizes than this could match by chance, and so could sizes that are all equal. */
enum { FEWEST_COMPARED = 3 };

/*
 * Locks the log, as it may be a journal in use. Without locks it cannot be, so failure is ignored.
 */
static void lock_log(const char *name)
{
    const struct place place = {name, 0};
    struct stat status;

    if (out_is_file(name))
        lock_take(STDOUT_FILENO, true, place);
    else if (strcmp(name, "-") == 0 && fstat(STDIN_FILENO, &status) == 0 && S_ISREG(status.st_mode))
        lock_take(STDIN_FILENO, false, place);
    else if (stat(name, &status) == 0 && S_ISREG(status.st_mode))
        lock_take(open(name, O_RDONLY), false, place);
}

struct policy resume_open(struct resumed *resumed, struct header *header, const struct input *input,
                          const struct options *options)
{
    struct header *const given = &resumed->given;

    resumed->name = option(options, "resume");
    lock_log(resumed->name);
    *given = *header;
    *header = (struct header){0};
    jobs_open(&resumed->log, &(struct input){.files = &resumed->name, .file_count = 1}, header,
              (struct purpose){.content = CONTENT_LOG});
    const struct policy policy =
        policy_read(header, (struct place){resumed->name, 0}, options, false);

    targeting_inherit(&given->targeting, header->targeting);
    if (header->targeting.capped)
        header_use_orders(given, true);
    if (!targeting_alike(&given->targeting, &header->targeting) ||
        given->targeting.capped != header->targeting.capped ||
        given->targeting.contracts != header->targeting.contracts ||
        targeting_window(&given->targeting) != targeting_window(&header->targeting))
        die_usage("the targeting differs from that of the run that is resumed; repeat its options");
    struct input again = *input;
    again.sheet.earlier = &header->fleet;
    input_add_machines(&again, given);
    if (given->overridden && !fleet_equal(&given->fleet, &header->fleet))
        die_usage("the machines differ from those of the run that is resumed; drop the option, or "
                  "use --journal with --time");
    fleet_free(&given->fleet);
    header_override(header, given->targeting, given->overridden);
    return policy;
}

static bool enter_line(struct replay *replay)
{
    struct resumed *const resumed = replay->context;
    const struct job *const job = replay->job;
    const struct text size = job->size_text;

    replay_enter(replay, job);
    if (job->event)
        return true;
    resumed->count = job->offer.number;
    if (resumed->count <= REMEMBERED_SIZES)
        resumed->first_sizes[resumed->count - 1] = job->offer.size;
    /* om never writes 1.50 itself, so such a size shows that the input had decimal points. */
    if (size.at[size.length - 1] == '0' && text_has(size, '.'))
        resumed->had_points = true;
    return true;
}

void resume_jobs(struct resumed *resumed, struct jobs *jobs, const struct input *input,
                 struct run *runs, struct purpose purpose)
{
    struct header *const header = resumed->log.rows.header;
    struct replay replay = {
        .log = &resumed->log, .fleet = &header->fleet, .runs = runs, .context = resumed};

    replay_walk(&replay, READ_JOBS, enter_line);
    purpose.earlier = resumed->count;
    purpose.doubtful_mark = resumed->count > 0 && !resumed->had_points;
    if (purpose.singly_until == 0)
        purpose.singly_until = resumed->count + REMEMBERED_SIZES;
    jobs_open(jobs, input, header, purpose);
    jobs_inherit(jobs, &resumed->log);
    jobs_follow(jobs, &resumed->log);
}

void resume_watch(struct resumed *resumed, const struct job *job)
{
    const uint64_t index = job->offer.number - resumed->count - 1;
    const uint64_t compared = resumed->count < REMEMBERED_SIZES ? resumed->count : REMEMBERED_SIZES;
    double *const sizes = resumed->first_sizes;

    if (index >= compared || compared < FEWEST_COMPARED)
        return;
    if (job->offer.size != sizes[index])
        sizes[compared - 1] = -1; /* no job has this size, so the last comparison will fail */
    else if (index + 1 == compared && (sizes[0] != sizes[1] || sizes[1] != sizes[2]))
        note(
            "the first new jobs have the same sizes as the log's, so they may be decided a second "
            "time; give --resume only the new jobs, or use --journal, which takes the whole input");
}
