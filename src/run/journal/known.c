/*
 * An input that repeats the journal mostly does so in order, so the line after the last one found
 * is tried first. Only if that fails is a hash table asked, whose key is a job's time and id.
 *
 * A table of all jobs would grow with the journal. So the file is divided into stretches, each with
 * its earliest and latest time, and a stretch is loaded into the table ("held") only when a time in
 * its range is sought. New jobs are held too, and the table is emptied when they swell it.
 */
#include "run/journal/known.h"

#include "base/hash.h"
#include "stream/logged.h"

#include <stdlib.h>

enum {
    STRETCH_BYTES = 1 << 17, /* some 2,000 lines: quick to load, and yet stretches are few */
    WINDOW_BYTES = 1 << 13,  /* read at once, so that lines in order seldom need a read each */
    USUALLY_HELD = 1 << 14,  /* the table may always hold this many jobs, which take 1 MiB */
};

struct known_job {
    uint64_t key, offset;
};

struct stretch {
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

static struct text line_at(struct known *known, uint64_t offset)
{
    for (size_t length = WINDOW_BYTES;; length *= 4) {
        if (offset - known->window_start < known->window.length) {
            struct text rest = text_from(buffer_text(&known->window), offset - known->window_start);
            const struct text line = text_cut(&rest, '\n');
            if (rest.at || offset + line.length >= known->end)
                return line;
        }
        const uint64_t left = known->end - offset;
        buffer_set(&known->window,
                   journal_file_read(known->file, offset, length < left ? length : left));
        known->window_start = offset;
    }
}

static struct known_job *place_of(const struct known *known, uint64_t key)
{
    size_t at = key & known->mask;

    while (known->table[at].key != 0 && known->table[at].key != key)
        at = (at + 1) & known->mask;
    return &known->table[at];
}

static void hold(struct known *known, struct known_job job)
{
    if (job.key == 0)
        return;
    if (2 * ++known->held > known->mask) {
        struct known_job *const old = known->table;
        const size_t width = old ? known->mask + 1 : 0;
        known->mask = old ? 2 * width - 1 : 4 * USUALLY_HELD - 1;
        known->table = allocate(known->mask + 1, sizeof job);
        for (size_t i = 0; i < width; i++)
            if (old[i].key != 0)
                *place_of(known, old[i].key) = old[i];
        free(old);
    }
    *place_of(known, job.key) = job;
}

static void load(struct known *known, struct stretch *stretch)
{
    const struct text text =
        journal_file_read(known->file, stretch->start, stretch->end - stretch->start);
    int64_t time;

    for (struct text rest = text; rest.length > 0; known->loaded++) {
        const uint64_t offset = stretch->start + (uint64_t)(rest.at - text.at);
        hold(known,
             (struct known_job){key_of(text_cut(&rest, '\n'), known->time_field, &time), offset});
    }
    stretch->held = true;
}

static void load_around(struct known *known, int64_t time)
{
    known->clear_from = INT64_MIN;
    known->clear_to = INT64_MAX;
    for (size_t i = 0; i < known->count; i++) {
        struct stretch *const stretch = &known->stretches[i];
        if (stretch->held)
            continue;
        if (stretch->latest < time)
            known->clear_from =
                stretch->latest > known->clear_from ? stretch->latest : known->clear_from;
        else if (stretch->earliest > time)
            known->clear_to =
                stretch->earliest < known->clear_to ? stretch->earliest : known->clear_to;
        else
            load(known, stretch);
    }
}

/*
 * Empties the table. look_up lets it grow with the number of jobs that were loaded, so that the
 * time spent on loading stays in proportion to the new jobs.
 */
static void forget(struct known *known)
{
    for (size_t i = 0; i < known->count; i++)
        known->stretches[i].held = false;
    free(known->table);
    known->table = NULL;
    known->mask = known->held = known->loaded = 0;
    known->clear_from = known->clear_to = 0;
}

static void extend(struct known *known, int64_t time, size_t length, bool held)
{
    struct stretch *last = known->count > 0 ? &known->stretches[known->count - 1] : NULL;

    if (!last || last->held != held || last->end - last->start > STRETCH_BYTES) {
        known->stretches = grow(known->stretches, &known->room, known->count + 1, sizeof *last);
        last = &known->stretches[known->count++];
        *last = (struct stretch){known->end, known->end, time, time, held};
    }
    last->end = known->end += length;
    last->earliest = time < last->earliest ? time : last->earliest;
    last->latest = time > last->latest ? time : last->latest;
}

void known_pass(struct known *known, int64_t time, size_t length)
{
    extend(known, time, length, false);
}

static bool look_up(struct known *known, struct text fields)
{
    if ((known->key = key_of(fields, known->sought_time_field, &known->time)) == 0)
        return false;
    if (known->held > USUALLY_HELD + 4 * known->loaded)
        forget(known);
    if (known->time <= known->clear_from || known->time >= known->clear_to)
        load_around(known, known->time);
    if (!known->table)
        return false;
    const struct known_job *const job = place_of(known, known->key);
    known->found = job->offset;
    return job->key != 0;
}

struct text known_find(struct known *known, struct text fields)
{
    known->found = known->next;
    known->next = UINT64_MAX;
    if ((known->found >= known->end || !is_logged_as(fields, line_at(known, known->found))) &&
        !look_up(known, fields))
        return (struct text){0};
    const struct text line = line_at(known, known->found);
    known->next = known->found + line.length + 1;
    return line;
}

void known_add(struct known *known, size_t length)
{
    hold(known, (struct known_job){known->key, known->end});
    extend(known, known->time, length, true);
}

void known_retract(struct known *known)
{
    known->stretches[known->count - 1].end = known->end = known->found;
    known->next = UINT64_MAX;
    known->window.length = 0;
}
