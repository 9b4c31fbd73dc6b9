#include "input/targets/rosters.h"

#include <stdlib.h>

enum {
    CACHE_BYTES = 16 << 20, /* enough for 300 rosters of 1,000 machines */
    ENTRY_BYTES = 160       /* about what a roster takes apart from its key and its duties */
};

const struct roster *rosters_find(const struct rosters *rosters, struct text key)
{
    const uint32_t number = names_find(&rosters->keys, key);
    return number == NO_NAME ? NULL : &rosters->list[number];
}

const struct roster *rosters_add(struct rosters *rosters, struct text key, struct roster roster)
{
    if (rosters->bytes > CACHE_BYTES)
        rosters_free(rosters);
    struct duty *const duties = arena_take(&rosters->arena, roster.count, sizeof *duties);

    for (size_t i = 0; i < roster.count; i++)
        duties[i] = roster.duties[i];
    roster.duties = duties;
    const uint32_t number = names_add(&rosters->keys, arena_copy(&rosters->arena, key));
    rosters->bytes += key.length + ENTRY_BYTES + roster.count * sizeof *duties +
                      roster.timeless->count * sizeof(struct edge);
    rosters->list = grow(rosters->list, &rosters->room, number + 1, sizeof roster);
    rosters->list[number] = roster;
    return &rosters->list[number];
}

/* A branch on being on duty would be mispredicted, so each edge is written and then kept or not. */
size_t roster_on_duty(const struct roster *roster, const struct epochs *epochs, struct edge *edges)
{
    const int64_t time = epochs->bounds[epochs->current];
    size_t count = 0;

    for (const struct duty *duty = roster->duties; duty < roster->duties + roster->count; duty++) {
        const bool open = !duty->hours || hours_open(duty->hours, epochs->shift);

        edges[count] = duty->edge;
        count += (size_t)(open & (duty->period.start <= time) & (time < duty->period.end));
    }
    return count;
}

void rosters_free(struct rosters *rosters)
{
    for (size_t i = 0; i < rosters->keys.count; i++)
        audience_release(rosters->list[i].timeless);
    names_free(&rosters->keys);
    arena_free(&rosters->arena);
    free(rosters->list);
    *rosters = (struct rosters){0};
}
