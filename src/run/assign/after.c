#include "run/assign/after.h"

#include "base/hash.h"
#include "io/lock.h"
#include "run/horizon.h"
#include "stream/logged.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

/*
 * The relative error allowed in a logged gain. It has 15 digits, but if a limit has cut the gain,
 * it is a difference of large sums and fewer of them are right.
 */
#define GAIN_ERROR 1e-6

/* A plan from a shorter history earns 3% to 7% less than one that learns from its own jobs. */
#define SHORTEST_HISTORY (2 * DAY)

static _Noreturn void refuse_as_no_journal(const struct after *old)
{
    die_at(old->file.place,
           "this is not a journal as om-assign wrote it; give --after the old journal");
}

/* A last line that a kill has torn is left out, as a restart would have cut it off. */
static void take_sum(struct after *old)
{
    struct lines lines;

    lines_open(&lines, &old->file.place.file, 1);
    for (struct text line; lines_next(&lines, &line) && !lines.torn;) {
        if (old->file.whole == 0 && (!text_starts(line, "#om\t") || !setting(line, "algorithm").at))
            refuse_as_no_journal(old);
        if (line.at[line.length] != '\n')
            refuse_as_no_journal(old);
        if (old->file.head == old->file.whole && is_head_line(line))
            old->file.head += (off_t)line.length + 1;
        old->file.whole += (off_t)line.length + 1;
        old->sum = hash_text(line, old->sum);
    }
    lines_close(&lines);
    if (old->file.head == 0)
        refuse_as_no_journal(old);
}

void after_open(struct after *old, const char *name, const char *new_journal,
                enum journal_access access)
{
    struct stat *const own = &old->file.status, new;

    old->file.place.file = name;
    if (stat(name, own) != 0)
        die_at(old->file.place, "cannot open the old journal: %s", strerror(errno));
    if (!S_ISREG(own->st_mode))
        die_at(old->file.place, "the old journal must be a regular file");
    if (stat(new_journal, &new) == 0 && is_same_file(own, &new))
        die_usage("--after and --journal name the same file; give the new journal another name");
    if ((old->file.fd = open(old->file.place.file, O_RDONLY)) < 0)
        die_at(old->file.place, "cannot open the old journal: %s", strerror(errno));
    if (access == LOCK_AT_ONCE)
        lock_take(old->file.fd, false, old->file.place);
    take_sum(old);
}

static void check_gain(struct text line, double gain, struct place place)
{
    double logged;

    if (!number_parse(logged_gain(line), &logged) || fabs(logged - gain) > GAIN_ERROR * logged)
        die_at(place, "this job's gain should be %.15g; go on from an unedited journal", gain);
}

/* An old journal without contracts is billed as a cap would bill it, so its gains may differ. */
static void read_jobs(struct after *old, struct header *header)
{
    struct jobs jobs;

    jobs_read_head(&jobs, &(struct input){.files = &old->file.place.file, .file_count = 1},
                   &old->header, (struct purpose){CONTENT_LOG, .whole_lines = true});
    header_use_contracts(&old->header);
    jobs_begin(&jobs);
    const bool had_contracts = header_setting(&old->header, "contracts").at;

    old->index = (struct job_index){logged_time_field(&old->header), logged_time_field(header),
                                    .file = &old->file};
    carry_start(&old->carry, &old->header.fleet, header);
    for (const struct job *job; (job = jobs_next(&jobs)); old->jobs += !job->event) {
        if (old->index.end == journal_file_length(&old->file))
            break; /* a service that still runs has added this job since the sum was taken */
        const double gain = carry_add(&old->carry, job);

        if (had_contracts)
            check_gain(jobs.rows.table.record, gain, jobs_place(&jobs));
        job_index_pass(&old->index, job->offer.time, jobs.rows.table.record.length + 1);
    }
    if (old->index.end != journal_file_length(&old->file))
        refuse_as_no_journal(old);
    old->times = jobs_times(&jobs);
    jobs_close(&jobs);
}

static void check_sum(struct after *old, struct text settings)
{
    uint64_t sum;

    if (!setting(settings, "after").at)
        die("the journal did not begin after another; drop --after, or name a new journal");
    if (!count_parse(setting(settings, "after-sum"), &sum) || sum != old->sum)
        die_at(old->file.place,
               "the journal began after '%s', and this is another file or has been altered since; "
               "put that back, or drop --after to go on without its jobs",
               SHOW_UP_TO(256, text_of(decoded(&old->header.arena, setting(settings, "after")))));
}

void after_carry(struct after *old, struct header *header, const struct header *logged)
{
    if (old->file.place.file) {
        if (!header->targeting.contracts)
            die_usage("--after carries what was delivered under contracts; give --contracts");
        if (logged->has_provenance)
            check_sum(old, buffer_text(&logged->provenance));
        read_jobs(old, header);
        carry_finish(&old->carry, !logged->has_provenance);
    }
    if (header_setting(logged, "after").at)
        fleet_copy_past(&header->fleet, &logged->fleet);
    header->edited |= old->file.place.file || header_setting(logged, "after").at;
}

void after_offer_history(const struct after *old, struct policy *policy,
                         const struct header *header)
{
    if (old->jobs == 0 || policy->history.name ||
        (policy->algorithm && policy->algorithm != &planned))
        return;
    if (header->targeting.time && old->times.last - old->times.first < SHORTEST_HISTORY &&
        horizon_of(&header->fleet, RUNNING_MACHINES) != NO_HORIZON)
        return;
    if (!targeting_alike(&old->header.targeting, &header->targeting)) {
        note_at(old->file.place,
                "these jobs have other columns than the new ones, so they cannot serve "
                "as the plan's history; to plan from another log, give --history");
        return;
    }
    policy->history.name = old->file.place.file;
    policy->history.is_journal = true;
}

void after_begin(struct after *old, struct text logged, struct run *runs, struct buffer *settings)
{
    const bool by_id = setting(buffer_text(settings), "id").at;

    if (setting(logged, "after").at) {
        set_string(settings, "after", "");
        buffer_add(settings, setting(logged, "after"));
        set_string(settings, "after-sum", "");
        buffer_add(settings, setting(logged, "after-sum"));
    } else if (old->file.place.file) {
        set_name(settings, "after", old->file.place.file);
        set_count(settings, "after-sum", old->sum);
    }
    if (!old->file.place.file)
        return;
    carry_count_jobs(&old->carry, runs);
    if (by_id && header_setting(&old->header, "id").at)
        return;
    old->index.end = 0;
    note_at(old->file.place,
            "this journal's jobs are known only if both journals have --time and --id; "
            "if the input repeats any of them, they are decided again");
}

struct text after_find(struct after *old, struct text fields)
{
    return old->index.end > 0 ? job_index_find(&old->index, fields) : (struct text){0};
}
