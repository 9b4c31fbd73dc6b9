/*
 * An input that repeats the journal mostly does so in order, so the line after the last one found
 * is tried first. Only if that fails is a hash table asked, whose key is a job's time and id.
 *
 * A table of all jobs would grow with the journal. So the file is divided into segments, each with
 * its earliest and latest time, and a segment is loaded into the table ("held") only when a time in
 * its range is sought. New jobs are held too, and the table is emptied when they swell it.
 */
#include "run/journal/job_index.h"

#include "base/hash.h"
#include "stream/logged.h"

#include <stdlib.h>

enum {
    SEGMENT_BYTES = 1 << 17, /* some 2,000 lines: quick to load, and yet segments are few */
    WINDOW_BYTES = 1 << 13,  /* read at once, so that lines in order seldom need a read each */
    USUALLY_HELD = 1 << 14,  /* the table may always hold this many jobs, which take 1 MiB */
};

struct indexed_job {
    uint64_t key, offset;
};

struct segment {
    uint64_t start, end;
    int64_t earliest, latest;
    bool held;
};

/*
 * A hash of the line's time, id and any event, or 0 if it lacks a time or an id. Among ten million
 * jobs, the chance that any two share a key is 3 in a million.
 */
static uint64_t key_of(struct text line, size_t time_field, int64_t *time)
{
    const struct text id = logged_id(line);

    if (id.length == 0 || !logged_time(line, time_field, time))
        return 0;
    return hash_index((uint64_t)*time, hash_index(event_in(line), hash_text(id, 0)));
}

static struct text line_at(struct job_index *index, uint64_t offset)
{
    for (size_t length = WINDOW_BYTES;; length *= 4) {
        if (offset - index->window_start < index->window.length) {
            struct text rest =
                text_from(buffer_text(&index->window), (size_t)(offset - index->window_start));
            const struct text line = text_cut(&rest, '\n');
            if (rest.at || offset + line.length >= index->end)
                return line;
        }
        const uint64_t left = index->end - offset;
        buffer_set(&index->window,
                   journal_file_read(index->file, offset, length < left ? length : (size_t)left));
        index->window_start = offset;
    }
}

static struct indexed_job *place_of(const struct job_index *index, uint64_t key)
{
    size_t at = (size_t)key & index->mask;

    while (index->table[at].key != 0 && index->table[at].key != key)
        at = (at + 1) & index->mask;
    return &index->table[at];
}

static void hold(struct job_index *index, struct indexed_job job)
{
    if (job.key == 0)
        return;
    if (2 * ++index->held > index->mask) {
        struct indexed_job *const old = index->table;
        const size_t width = old ? index->mask + 1 : 0;
        index->mask = old ? 2 * width - 1 : 4 * USUALLY_HELD - 1;
        index->table = allocate(index->mask + 1, sizeof job);
        for (size_t i = 0; i < width; i++)
            if (old[i].key != 0)
                *place_of(index, old[i].key) = old[i];
        free(old);
    }
    *place_of(index, job.key) = job;
}

static void load(struct job_index *index, struct segment *segment)
{
    const struct text text =
        journal_file_read(index->file, segment->start, (size_t)(segment->end - segment->start));
    int64_t time;

    for (struct text rest = text; rest.length > 0; index->loaded++) {
        const uint64_t offset = segment->start + (uint64_t)(rest.at - text.at);
        hold(index,
             (struct indexed_job){key_of(text_cut(&rest, '\n'), index->time_field, &time), offset});
    }
    segment->held = true;
}

static void load_around(struct job_index *index, int64_t time)
{
    index->clear_from = INT64_MIN;
    index->clear_to = INT64_MAX;
    for (size_t i = 0; i < index->count; i++) {
        struct segment *const segment = &index->segments[i];
        if (segment->held)
            continue;
        if (segment->latest < time)
            index->clear_from =
                segment->latest > index->clear_from ? segment->latest : index->clear_from;
        else if (segment->earliest > time)
            index->clear_to =
                segment->earliest < index->clear_to ? segment->earliest : index->clear_to;
        else
            load(index, segment);
    }
}

/*
 * Empties the table. look_up lets it grow with the number of jobs that were loaded, so that the
 * time spent on loading stays in proportion to the new jobs.
 */
static void forget(struct job_index *index)
{
    for (size_t i = 0; i < index->count; i++)
        index->segments[i].held = false;
    free(index->table);
    index->table = NULL;
    index->mask = index->held = index->loaded = 0;
    index->clear_from = index->clear_to = 0;
}

static void extend(struct job_index *index, int64_t time, size_t length, bool held)
{
    struct segment *last = index->count > 0 ? &index->segments[index->count - 1] : NULL;

    if (!last || last->held != held || last->end - last->start > SEGMENT_BYTES) {
        index->segments = grow(index->segments, &index->room, index->count + 1, sizeof *last);
        last = &index->segments[index->count++];
        *last = (struct segment){index->end, index->end, time, time, held};
    }
    last->end = index->end += length;
    last->earliest = time < last->earliest ? time : last->earliest;
    last->latest = time > last->latest ? time : last->latest;
}

void job_index_pass(struct job_index *index, int64_t time, size_t length)
{
    extend(index, time, length, false);
}

static bool look_up(struct job_index *index, struct text fields)
{
    if ((index->key = key_of(fields, index->sought_time_field, &index->time)) == 0)
        return false;
    if (index->held > USUALLY_HELD + 4 * index->loaded)
        forget(index);
    if (index->time <= index->clear_from || index->time >= index->clear_to)
        load_around(index, index->time);
    if (!index->table)
        return false;
    const struct indexed_job *const job = place_of(index, index->key);
    index->found = job->offset;
    return job->key != 0;
}

struct text job_index_find(struct job_index *index, struct text fields)
{
    index->found = index->next;
    index->next = UINT64_MAX;
    if ((index->found >= index->end || !is_logged_as(fields, line_at(index, index->found))) &&
        !look_up(index, fields))
        return (struct text){0};
    const struct text line = line_at(index, index->found);
    index->next = index->found + line.length + 1;
    return line;
}

void job_index_add(struct job_index *index, size_t length)
{
    hold(index, (struct indexed_job){index->key, index->end});
    extend(index, index->time, length, true);
}

void job_index_retract(struct job_index *index)
{
    index->segments[index->count - 1].end = index->end = index->found;
    index->next = UINT64_MAX;
    index->window.length = 0;
}
