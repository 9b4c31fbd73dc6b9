#include "run/known.h"

#include "base/hash.h"
#include "number/number.h"
#include "number/time.h"

#include <stdlib.h>

enum { STRETCH_BYTES = 1 << 17, USUALLY_HELD = 1 << 14 };

struct stretch {
    uint64_t start, end;
    int64_t earliest, latest;
    bool held;
};

/* 64 bits tell ten million jobs apart, but for a chance of three in a million. */
static struct known_job parse(const struct known *known, struct text line, int64_t *time)
{
    struct known_job job = {0};
    struct moment moment;

    if (!number_parse(text_cut(&line, '\t'), &job.size))
        job.size = 0;
    const struct text id = text_cut(&line, '\t');
    for (size_t field = 2; field < known->time_field && line.at; field++)
        text_cut(&line, '\t');
    if (line.at && id.length > 0 && time_parse(text_cut(&line, '\t'), ORDER_UNSET, &moment)) {
        *time = moment.clock;
        job.key = hash_index((uint64_t)*time, hash_text(id, 0));
    }
    return job;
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
    const struct text text = known->read(stretch->start, stretch->end - stretch->start);
    int64_t time;

    for (struct text rest = text; rest.length > 0; known->loaded++) {
        const uint64_t offset = stretch->start + (uint64_t)(rest.at - text.at);
        struct known_job job = parse(known, text_cut(&rest, '\n'), &time);
        job.offset = offset & INT64_MAX;
        hold(known, job);
    }
    stretch->held = true;
}

static void load_around(struct known *known, int64_t time)
{
    known->clear_from = INT64_MIN;
    known->clear_to = INT64_MAX;
    for (struct stretch *stretch = known->stretches; stretch < known->stretches + known->count;
         stretch++) {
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

/* What is wanted again is loaded again, and that puts off the next time. */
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

struct known_job *known_find(struct known *known, struct text fields, struct known_job *own,
                             int64_t *time)
{
    *own = parse(known, fields, time);
    if (own->key == 0)
        return NULL;
    if (known->held > USUALLY_HELD + 4 * known->loaded)
        forget(known);
    if (*time <= known->clear_from || *time >= known->clear_to)
        load_around(known, *time);
    return known->table && place_of(known, own->key)->key != 0 ? place_of(known, own->key) : NULL;
}

void known_add(struct known *known, struct known_job job, int64_t time, size_t length)
{
    job.offset = known->end & INT64_MAX;
    job.answered = true;
    hold(known, job);
    extend(known, time, length, true);
}

void known_retract(struct known *known, size_t length)
{
    known->stretches[known->count - 1].end = known->end -= length;
}
