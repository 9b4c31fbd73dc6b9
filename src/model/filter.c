#include "model/filter.h"

#include <stdlib.h>

/* How many of the numbers are below that machine's. */
static size_t count_below(struct numbers numbers, uint32_t machine)
{
    size_t low = 0, high = numbers.count;

    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (numbers.list[middle] < machine)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool has_number(struct numbers numbers, uint32_t machine)
{
    const size_t at = count_below(numbers, machine);
    return at < numbers.count && numbers.list[at] == machine;
}

static struct text lowered(struct filter *filter, struct text value)
{
    struct buffer *const buffer = &filter->lowered;

    if (value.length >= buffer->room)
        buffer->bytes = grow(buffer->bytes, &buffer->room, value.length + 1, 1);
    for (size_t i = 0; i < value.length; i++)
        buffer->bytes[i] = ascii_lower(value.at[i]);
    return (struct text){buffer->bytes, value.length};
}

void filter_add(struct filter *filter, uint32_t machine, struct text value, enum stance stance)
{
    const struct text key = lowered(filter, value);
    uint32_t number = names_find(&filter->values, key);

    if (number == NO_NAME) {
        number = names_add(&filter->values, arena_copy(&filter->arena, key));
        filter->by_value =
            grow(filter->by_value, &filter->room, number + 1, sizeof *filter->by_value);
        filter->by_value[number] = (struct filter_value){0};
    }
    struct filter_value *const named = &filter->by_value[number];
    if (!named->written.at && stance != WANTS_ALIAS)
        named->written = text_equal(key, value) ? filter->values.list[number]
                                                : arena_copy(&filter->arena, value);
    numbers_add(stance == REFUSES ? &named->refusing : &named->wanting, machine);
}

void filter_open(struct filter *filter, uint32_t machine)
{
    numbers_add(&filter->open, machine);
}

uint32_t filter_meet(struct filter *filter, struct text value)
{
    const uint32_t number = names_find(&filter->values, lowered(filter, value));

    if (number != NO_NAME)
        filter->by_value[number].met = true;
    return number;
}

bool filter_accepts(const struct filter *filter, struct numbers values, uint32_t machine)
{
    bool wanted = false;

    for (size_t i = 0; i < values.count; i++) {
        const struct filter_value *const named = &filter->by_value[values.list[i]];
        if (has_number(named->refusing, machine))
            return false;
        wanted = wanted || has_number(named->wanting, machine);
    }
    return wanted || has_number(filter->open, machine);
}

size_t filter_candidates(const struct filter *filter, struct numbers values, uint32_t first,
                         uint32_t end, struct numbers *machines)
{
    size_t count = 0;

    for (size_t i = 0; i <= values.count; i++) {
        const struct numbers some =
            i < values.count ? filter->by_value[values.list[i]].wanting : filter->open;
        const size_t from = count_below(some, first), to = count_below(some, end);
        for (size_t at = from; machines && at < to; at++)
            numbers_add(machines, some.list[at]);
        count += to - from;
    }
    return count;
}

void filter_inherit(struct filter *filter, const struct filter *other)
{
    for (size_t i = 0; i < other->values.count; i++)
        if (other->by_value[i].met)
            filter_meet(filter, other->values.list[i]);
}

void filter_free(struct filter *filter)
{
    for (size_t i = 0; i < filter->values.count; i++) {
        free(filter->by_value[i].wanting.list);
        free(filter->by_value[i].refusing.list);
    }
    free(filter->by_value);
    free(filter->open.list);
    names_free(&filter->values);
    arena_free(&filter->arena);
    buffer_free(&filter->lowered);
    *filter = (struct filter){0};
}
