#include "run/audit.h"

#include <inttypes.h>

void audit_open(struct audit *audit, const char *const *name, const struct input *options,
                const struct targeting *targeting)
{
    const struct input input = input_for(*options, name);

    header_override(&audit->header, *targeting, false);
    jobs_open(&audit->jobs, &input, &audit->header,
              (struct purpose){.echo = true, .events = true, .machines_optional = true});
}

void audit_start(struct audit *audit, const struct header *header, bool lends)
{
    static struct header borrowed;

    if (audit->header.fleet.count > 0 &&
        !targeting_alike(&audit->header.targeting, &header->targeting))
        die_at(
            (struct place){jobs_place(&audit->jobs).file, 0},
            "these jobs have other targeting than the decisions; give the jobs that were decided");
    if (audit->header.fleet.count == 0 || lends) {
        borrowed = header_borrow(header);
        jobs_adopt(&audit->jobs, &borrowed);
    }
}

void refuse_unasked(struct text id, struct place place, const struct jobs *file)
{
    die_at(place, "job '%s' is answered once too often: it is repeated, or is not a job of %s",
           SHOW(id), jobs_place(file).file);
}

void refuse_lost(struct text first_id, struct count_of_lines lost, const struct jobs *file)
{
    die_at(lost.first, "job '%s' is lost: it has no answer (%" PRIu64 " of %" PRIu64 " have none)",
           SHOW(first_id), lost.count, jobs_count(file));
}

/* The id, a tab, and all else that makes the job. Awk may respell a size, so its value counts. */
static struct text key_of(struct buffer *key, const struct job *job)
{
    char digits[FORMAT_ROOM];

    buffer_set(key, job_id(job, digits));
    buffer_add_byte(key, '\t');
    buffer_add(key, (struct text){(const char *)&job->offer.size, sizeof job->offer.size});
    lists_add_unmarked(key, job->rest); /* a list is the same with and without its mark */
    return buffer_text(key);
}

static struct text id_of(struct text key)
{
    return text_cut(&key, '\t');
}

static double size_of(struct text key)
{
    double size;
    memcpy(&size, key.at + id_of(key).length + 1, sizeof size);
    return size;
}

static const struct job *next_job(struct audit *audit)
{
    const struct job *job;

    while ((job = jobs_next(&audit->jobs)) && job->event)
        continue;
    return job;
}

static void hold(struct audit *audit, struct text key)
{
    uint32_t number = names_find(&audit->keys, key);

    if (number == NO_NAME) {
        number = names_add(&audit->keys, arena_copy(&audit->arena, key));
        audit->waiting = grow(audit->waiting, &audit->room, number + 1, sizeof *audit->waiting);
        audit->waiting[number] = (struct waiting){0, jobs_place(&audit->jobs).line};
    }
    audit->waiting[number].count++;
}

static _Noreturn void refuse_answer(const struct audit *audit, struct text key, struct place place)
{
    const char *const file = jobs_place(&audit->jobs).file;

    for (size_t i = 0; i < audit->keys.count; i++) {
        const struct text other = audit->keys.list[i];
        if (audit->waiting[i].count == 0 || !text_equal(id_of(other), id_of(key)))
            continue;
        if (size_of(other) != size_of(key))
            die_at(place,
                   "job '%s' is altered: it has the size %.15g here, but %.15g at %s:%" PRIu64,
                   SHOW(id_of(key)), size_of(key), size_of(other), file, audit->waiting[i].line);
        die_at(place,
               "job '%s' is altered: its market or targeting differs from that at %s:%" PRIu64,
               SHOW(id_of(key)), file, audit->waiting[i].line);
    }
    refuse_unasked(id_of(key), place, &audit->jobs);
}

void audit_answer(struct audit *audit, const struct job *decision, struct place place)
{
    const struct text key = key_of(&audit->key, decision);
    const uint32_t number = names_find(&audit->keys, key);

    if (number != NO_NAME && audit->waiting[number].count > 0) {
        audit->waiting[number].count--;
        return;
    }
    for (const struct job *job; (job = next_job(audit));) {
        if (text_equal(key_of(&audit->other, job), key))
            return;
        hold(audit, buffer_text(&audit->other));
    }
    refuse_answer(audit, key, place);
}

void audit_finish(struct audit *audit)
{
    struct count_of_lines lost = {0};
    struct text first = {0};

    for (size_t i = 0; i < audit->keys.count; i++) {
        if (lost.count == 0) {
            first = audit->keys.list[i];
            lost.first = (struct place){jobs_place(&audit->jobs).file, audit->waiting[i].line};
        }
        lost.count += audit->waiting[i].count;
    }
    for (const struct job *job; (job = next_job(audit));)
        if (count_line(&lost, jobs_place(&audit->jobs)))
            first = key_of(&audit->other, job);
    if (lost.count > 0)
        refuse_lost(id_of(first), lost, &audit->jobs);
}
