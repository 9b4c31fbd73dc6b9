#include "graph/arrivals.h"

#include "base/hash.h"
#include "table/format/fields.h"

#include <stdlib.h>

static void forget_strangers(struct arrivals *arrivals)
{
    names_free(&arrivals->strangers);
    arena_free(&arrivals->arena);
}

/* The name gets the escapes of any other cell. It is kept only if the lines are held in memory. */
static uint32_t add_stranger(struct arrivals *arrivals, struct text line)
{
    struct buffer scratch = {0};
    const struct text name = unquoted(line, BARE, false, &scratch);

    count_line(&arrivals->unknown, arrivals->lines->place);
    if (arrivals->order == AS_LISTED)
        forget_strangers(arrivals);
    uint32_t number = names_find(&arrivals->strangers, name);
    if (number == NO_NAME)
        number = names_add(&arrivals->strangers, arena_copy(&arrivals->arena, name));
    buffer_free(&scratch);
    return arrivals->graph->sides[JOBS].count + number;
}

struct text arrivals_name(const struct arrivals *arrivals, uint32_t kind, char *room)
{
    const uint32_t known = arrivals->graph->sides[JOBS].count;

    return kind < known ? graph_name(arrivals->graph, JOBS, kind, room)
                        : arrivals->strangers.list[kind - known];
}

static bool read_kind(struct arrivals *arrivals, uint32_t *kind)
{
    struct text line;

    do {
        if (!lines_next(arrivals->lines, &line))
            return false;
    } while (text_trim(line).length == 0);
    *kind = graph_find(arrivals->graph, JOBS, text_trim(line));
    if (*kind == NO_NAME)
        *kind = add_stranger(arrivals, text_trim(line));
    return true;
}

/* Stores a kind. To shuffle, it swaps places with a random earlier one, after Fisher and Yates. */
static void hold(struct arrivals *arrivals, uint32_t kind)
{
    const size_t last = arrivals->count++;
    const size_t place = arrivals->order == SHUFFLED
                             ? (size_t)multiply_high(hash_index(last, arrivals->key), last + 1)
                             : last;

    arrivals->kinds = grow(arrivals->kinds, &arrivals->room, last + 1, sizeof kind);
    arrivals->kinds[last] = place < last ? arrivals->kinds[place] : kind;
    arrivals->kinds[place] = kind;
}

void arrivals_start(struct arrivals *arrivals, const struct graph *graph)
{
    arrivals->graph = graph;
    arrivals->key = hash_key("om-graph", arrivals->seed);
    if (arrivals->lines)
        for (uint32_t kind; arrivals->order != AS_LISTED && read_kind(arrivals, &kind);)
            hold(arrivals, kind);
    else if (arrivals->order == SHUFFLED)
        for (uint32_t kind = 0; kind < graph->sides[JOBS].count; kind++)
            hold(arrivals, kind);
    else
        arrivals->count = graph->sides[JOBS].count;
    if (arrivals->order == DRAWN && arrivals->count == 0)
        die("there are no arrivals to draw from; give --arrivals a file with the name of a job on "
            "each line");
}

bool arrivals_next(struct arrivals *arrivals, uint32_t *kind)
{
    const bool streams = arrivals->lines && arrivals->order == AS_LISTED;

    if (streams ? !read_kind(arrivals, kind) : arrivals->come == arrivals_count(arrivals)) {
        note_count(arrivals->unknown, "arrival",
                   "of a kind that the graph lacks, and so with no edges");
        free(arrivals->kinds);
        forget_strangers(arrivals);
        return false;
    }
    const uint64_t place =
        arrivals->order == DRAWN
            ? multiply_high(hash_index(arrivals->come, arrivals->key), arrivals->count)
            : arrivals->come;
    if (!streams)
        *kind = arrivals->kinds ? arrivals->kinds[place] : (uint32_t)place;
    arrivals->come++;
    return true;
}
