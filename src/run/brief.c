#include "run/brief.h"

#include "run/audit.h"

#include <inttypes.h>

struct waiting_job {
    struct job job; /* without its texts; it holds its audience */
    struct place place;
    struct waiting_job *next;
};

static const struct fleet *fleet_of(const struct brief *brief)
{
    return &brief->decisions->rows.header->fleet;
}

static struct answer parse(const struct brief *brief, struct text line)
{
    return answer_parse(line, jobs_width(brief->decisions), fleet_of(brief));
}

static bool is_heading(const struct answer *answer)
{
    return text_among(answer->id, "job,id") && text_among(answer->machine, "machine");
}

/* A comment such as "#size machine" names other columns, which the usual reader finds. */
static bool is_named_otherwise(const struct brief *brief, size_t fields)
{
    const struct text comment = buffer_text(&brief->decisions->rows.table.search.comment);

    if (!text_contains(comment, "size") || !text_contains(comment, "machine"))
        return false;
    const struct answer heading = parse(brief, text_trim(text_from(comment, 1)));
    return heading.fields == fields && !is_heading(&heading);
}

void brief_start(struct brief *brief, struct jobs *decisions, struct jobs *jobs)
{
    struct text line;

    *brief = (struct brief){decisions, .jobs = jobs};
    if (!lines_next(&decisions->rows.lines, &line))
        return;
    const struct answer first = parse(brief, line);
    const bool has_heading = is_heading(&first);

    if ((first.fields == 2 || (first.fields == 3 && jobs_width(decisions) > 2)) &&
        (has_heading || (answer_names_choice(&first, fleet_of(brief)) &&
                         !is_named_otherwise(brief, first.fields))))
        brief->fields = first.fields;
    if (brief->fields == 0 || !has_heading)
        lines_unread(&decisions->rows.lines);
}

static bool is_empty(const struct answer *answer)
{
    return answer->fields <= 1 && answer->machine.length == 0;
}

/* False at the end of the decisions. */
static bool read_answer(struct brief *brief)
{
    struct text line;

    do {
        if (!jobs_next_line(brief->decisions, &line))
            return false;
        pass_on_failure(line, jobs_place(brief->decisions));
        brief->answer = parse(brief, line);
    } while (is_empty(&brief->answer) || starts_comment(line) || is_heading(&brief->answer));
    if (brief->answer.fields != brief->fields)
        die_at(jobs_place(brief->decisions), "'%s' is not like the first decision; write %s",
               SHOW(line), brief->fields == 2 ? "JOB MACHINE" : "SIZE JOB MACHINE");
    return true;
}

static struct job without_texts(const struct job *job)
{
    audience_hold(job->offer.audience);
    return (struct job){job->offer, job->market, .bad = job->bad};
}

static void hold(struct brief *brief, const struct job *job, struct text id)
{
    struct waiting_job *const waiting = arena_take(&brief->arena, 1, sizeof *waiting);
    uint32_t number = names_find(&brief->ids, id);

    if (number == NO_NAME) {
        number = names_add(&brief->ids, arena_copy(&brief->arena, id));
        brief->queues = grow(brief->queues, &brief->room, number + 1, sizeof *brief->queues);
        brief->queues[number].first = NULL;
    }
    struct queue_of_jobs *const queue = &brief->queues[number];

    *waiting = (struct waiting_job){without_texts(job), .place = jobs_place(brief->jobs)};
    if (queue->first)
        queue->last->next = waiting;
    else
        queue->first = waiting;
    queue->last = waiting;
}

/* Makes the answer's job, which stood at that place of the file, the decided one. */
static const struct job *decide(struct brief *brief, struct job job, struct place place)
{
    const struct answer *const answer = &brief->answer;
    const struct place own = jobs_place(brief->decisions);
    const char *const complaint = answer_apply(answer, fleet_of(brief), &job);
    double size;

    if (answer->size.at && !job.bad &&
        (!number_parse(answer->size, &size) || size != job.offer.size))
        die_at(own, "job '%s' is altered: it has the size '%s' here, but %.15g at %s:%" PRIu64,
               SHOW(answer->id), SHOW(answer->size), job.offer.size, place.file, place.line);
    if (complaint)
        die_at(own,
               "machine '%s' of job '%s' %s; name an eligible machine, or - to discard the job",
               SHOW(answer->machine), SHOW(answer->id), complaint);
    job.id = answer->id;
    jobs_count_job(brief->decisions, &job);
    audience_release(brief->decided.offer.audience);
    brief->decided = job;
    brief->seeking = false;
    return &brief->decided;
}

/* The jobs with this id that await their answers, or NULL if there are none. */
static struct queue_of_jobs *find_waiting(const struct brief *brief, struct text id)
{
    const uint32_t number = names_find(&brief->ids, id);

    return number != NO_NAME && brief->queues[number].first ? &brief->queues[number] : NULL;
}

static const struct job *seek_job(struct brief *brief)
{
    struct queue_of_jobs *const queue = find_waiting(brief, brief->answer.id);
    char digits[FORMAT_ROOM];

    if (queue) {
        const struct waiting_job *const waiting = queue->first;

        queue->first = waiting->next;
        return decide(brief, waiting->job, waiting->place);
    }
    for (const struct job *job; (job = jobs_next(brief->jobs));) {
        const struct text id = text_trim(job_id(job, digits));

        if (job->event && find_waiting(brief, id))
            die_at(jobs_place(brief->jobs),
                   "job '%s' has an event here, but no answer yet; under --event, answer every job "
                   "in the order of this file",
                   SHOW(id));
        if (job->event)
            return job;
        if (text_equal(id, brief->answer.id))
            return decide(brief, without_texts(job), jobs_place(brief->jobs));
        hold(brief, job, id);
    }
    refuse_unasked(brief->answer.id, jobs_place(brief->decisions), brief->jobs);
}

/* The first id that still waits is that of the first job that is lost. */
static void check_all_answered(const struct brief *brief)
{
    const uint64_t lost = jobs_count(brief->jobs) - jobs_count(brief->decisions);

    for (size_t i = 0; i < brief->ids.count; i++)
        if (brief->queues[i].first)
            refuse_lost(brief->ids.list[i],
                        (struct count_of_lines){lost, brief->queues[i].first->place}, brief->jobs);
}

const struct job *brief_next(struct brief *brief)
{
    char digits[FORMAT_ROOM];

    if (brief->seeking || (brief->seeking = read_answer(brief)))
        return seek_job(brief);
    for (const struct job *job; (job = jobs_next(brief->jobs));) {
        if (job->event)
            return job;
        hold(brief, job, job_id(job, digits));
    }
    check_all_answered(brief);
    return NULL;
}
