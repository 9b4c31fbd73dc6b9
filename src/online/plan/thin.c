#include "online/plan/thin.h"

#include <stdlib.h>

enum { MOST_SORTED = 12000 };

static int compare_kinds(const void *left, const void *right)
{
    const struct offer *const a = left, *const b = right;
    const uint64_t first = a->audience ? a->audience->hash : 0;
    const uint64_t second = b->audience ? b->audience->hash : 0;

    if (first != second)
        return first < second ? -1 : 1;
    if (a->size != b->size)
        return a->size > b->size ? -1 : 1;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return (a->reserve > b->reserve) - (a->reserve < b->reserve);
}

static int compare_jobs(const void *left, const void *right)
{
    const struct offer *const a = left, *const b = right;
    const int order = compare_kinds(a, b);
    return order ? order : (a->number > b->number) - (a->number < b->number);
}

/* Joins equal neighbours. Then keeps about `most`, at even steps of urgency, to stand for all. */
static size_t thin(struct coming *list, size_t count, double most)
{
    double total = 0, reached = 0.5;
    size_t kinds = 0, kept = 0;

    for (size_t i = 0; i < count; i++) {
        total += list[i].urgency;
        if (kinds > 0 && compare_kinds(&list[kinds - 1], &list[i]) == 0) {
            list[kinds - 1].weight += list[i].weight;
            list[kinds - 1].urgency += list[i].urgency;
        } else {
            list[kinds++] = list[i];
        }
    }
    for (size_t i = 0; i < kinds && (double)kinds > most; i++) {
        const double chance = lesser(list[i].urgency / total * most, 1);
        if ((reached += chance) < 1)
            continue;
        reached -= 1;
        list[kept] = list[i];
        list[kept].urgency /= chance;
        list[kept++].weight /= chance;
    }
    return (double)kinds > most ? kept : kinds;
}

size_t lots_choose(struct coming *list, size_t count, double most)
{
    count = thin(list, count, greater(most, MOST_SORTED));
    if (count > 0)
        qsort(list, count, sizeof *list, compare_jobs);
    return thin(list, count, most);
}
