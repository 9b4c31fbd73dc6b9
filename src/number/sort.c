/* A radix sort on the top bits that differ. Doubles that are not negative order as their bits. */
#include "number/sort.h"

#include "base/bits.h"

enum { MOST_BITS = 12, FEW = 24 }; /* tuning: the widest radix, and the longest insertion sort */

static void insertion_sort(const double *from, size_t count, double *to)
{
    for (size_t i = 0; i < count; i++) {
        const double value = from[i];
        size_t hole = i;
        for (; hole > 0 && to[hole - 1] < value; hole--)
            to[hole] = to[hole - 1];
        to[hole] = value;
    }
}

void sort_falling(double *values, size_t count, double *spare)
{
    uint64_t least = UINT64_MAX, most = 0;

    if (count <= FEW) {
        insertion_sort(values, count, values);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const uint64_t bits = bits_of(values[i]);
        least = bits < least ? bits : least;
        most = bits > most ? bits : most;
    }
    if (least == most)
        return;
    const int wanted = 65 - leading_zeros(count), differing = 64 - leading_zeros(most - least);
    const int bits = wanted < MOST_BITS ? wanted : MOST_BITS;
    const int shift = differing > bits ? differing - bits : 0;
    const size_t buckets = (size_t)((most - least) >> shift) + 1;
    uint32_t ends[(1 << MOST_BITS) + 1], largest = 0;

    memset(ends, 0, (buckets + 1) * sizeof *ends);
    for (size_t i = 0; i < count; i++)
        ends[((most - bits_of(values[i])) >> shift) + 1]++;
    for (size_t bucket = 1; bucket <= buckets; bucket++) {
        largest = ends[bucket] > largest ? ends[bucket] : largest;
        ends[bucket] += ends[bucket - 1];
    }
    for (size_t i = 0; i < count; i++)
        spare[ends[(most - bits_of(values[i])) >> shift]++] = values[i];

    for (size_t bucket = 0, start = 0; largest > FEW && bucket < buckets; start = ends[bucket++])
        if (ends[bucket] - start > FEW)
            sort_falling(spare + start, ends[bucket] - start, values + start);
    insertion_sort(spare, count, values);
}
