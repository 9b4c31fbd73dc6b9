#include "online/plan/thin.h"

#include <stdlib.h>

/* Sorting is slow, so a long list is first cut to this many times the entries wanted. */
#define SORTED_PER_WANTED 4

/* 0 for jobs that differ only in their numbers. */
static int compare_kinds(const struct offer *a, const struct offer *b)
{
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

/* The numbers break ties, so that every qsort gives the same order. */
static int compare_jobs(const void *left, const void *right)
{
    const struct offer *const a = left, *const b = right;
    const int order = compare_kinds(a, b);

    return order ? order : (a->number > b->number) - (a->number < b->number);
}

/* The jobs of a graph are of few kinds, and need no thinning once each kind is one entry. */
static void join_equal_neighbours(struct future *future)
{
    struct future_job *const jobs = future->jobs;
    size_t kinds = 0;

    for (size_t i = 0; i < future->count; i++) {
        if (kinds > 0 && compare_kinds(&jobs[kinds - 1].job, &jobs[i].job) == 0) {
            jobs[kinds - 1].weight += jobs[i].weight;
            jobs[kinds - 1].priority += jobs[i].priority;
        } else {
            jobs[kinds++] = jobs[i];
        }
    }
    future->count = kinds;
}

/* Adds up the chances, and keeps an entry each time that the sum passes a whole number. */
static void keep_at_even_steps(struct future *future, double wanted)
{
    struct future_job *const jobs = future->jobs;
    double total = 0, chances = 0.5;
    size_t kept = 0;

    if ((double)future->count <= wanted)
        return;
    for (size_t i = 0; i < future->count; i++)
        total += jobs[i].priority;
    for (size_t i = 0; i < future->count; i++) {
        const double chance = lesser(jobs[i].priority / total * wanted, 1);
        chances += chance;
        if (chances < 1)
            continue;
        chances -= 1;
        jobs[kept++] =
            (struct future_job){jobs[i].job, jobs[i].weight / chance, jobs[i].priority / chance};
    }
    future->count = kept;
}

void thin_out(struct future *future, double wanted)
{
    keep_at_even_steps(future, SORTED_PER_WANTED * wanted);
    if (future->count > 0)
        qsort(future->jobs, future->count, sizeof *future->jobs, compare_jobs);
    join_equal_neighbours(future);
    keep_at_even_steps(future, wanted);
}
