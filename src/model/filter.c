#include "model/filter.h"

#include <stdlib.h>

struct text list_next(struct text *rest)
{
    struct text entry = {rest->at, 0};

    while (entry.length < rest->length && entry.at[entry.length] != ';' &&
           entry.at[entry.length] != ',' && entry.at[entry.length] != '|')
        entry.length++;
    *rest = entry.length < rest->length ? text_from(*rest, entry.length + 1) : (struct text){0};
    return text_trim(entry);
}

static void add_number(struct numbers *numbers, uint32_t machine)
{
    if (numbers->count > 0 && numbers->list[numbers->count - 1] == machine)
        return;
    numbers->list = grow(numbers->list, &numbers->room, numbers->count + 1, sizeof machine);
    numbers->list[numbers->count++] = machine;
}

/* How many are below that machine. */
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

static struct filter_value *value_for(struct filter *filter, struct text value)
{
    const struct text key = lowered(filter, value);
    uint32_t number = names_find(&filter->values, key);

    if (number == NO_NAME) {
        number = names_add(&filter->values, arena_copy(&filter->arena, key));
        filter->by_value =
            grow(filter->by_value, &filter->room, number + 1, sizeof(struct filter_value));
        filter->by_value[number] = (struct filter_value){.written = value};
    }
    return &filter->by_value[number];
}

void filter_add(struct filter *filter, uint32_t machine, struct text list)
{
    bool requires = false, any = false;

    while (list.at) {
        const struct text entry = list_next(&list);
        if (text_is(entry, "*")) {
            any = true;
        } else if (text_is(entry, "!*")) {
            requires = true;
        } else if (text_starts(entry, "!")) {
            add_number(&value_for(filter, text_trim(text_from(entry, 1)))->refusing, machine);
        } else if (entry.length > 0) {
            add_number(&value_for(filter, entry)->wanting, machine);
            requires = true;
        }
    }
    if (any || !requires)
        add_number(&filter->open, machine);
}

/* Whether it is a list or a JSON array, with an entry that some machine names. */
static bool lists_a_value(struct filter *filter, struct text value)
{
    const bool array = value.at[0] == '[' && text_ends(value, text_of("]"));

    if (array)
        value = (struct text){value.at + 1, value.length - 2};
    else if (!text_has_any(value, ";,|"))
        return false;
    while (value.at) {
        struct text entry = list_next(&value);
        if (array && entry.length >= 2 && text_has(text_of("\"'"), entry.at[0]))
            entry = (struct text){entry.at + 1, entry.length - 2};
        if (names_find(&filter->values, lowered(filter, entry)) != NO_NAME)
            return true;
    }
    return false;
}

uint32_t filter_meet(struct filter *filter, struct text value)
{
    const uint32_t number =
        value.length > 0 ? names_find(&filter->values, lowered(filter, value)) : NO_NAME;

    if (number != NO_NAME)
        filter->by_value[number].met = true;
    else if (value.length > 0 && !filter->list.at && lists_a_value(filter, value))
        filter->list = arena_copy(&filter->arena, value);
    return number;
}

bool filter_accept(const struct filter *filter, uint32_t value, uint32_t machine)
{
    if (value == NO_NAME)
        return has_number(filter->open, machine);
    const struct filter_value *const named = &filter->by_value[value];
    return !has_number(named->refusing, machine) &&
           (has_number(named->wanting, machine) || has_number(filter->open, machine));
}

static struct numbers between(struct numbers numbers, uint32_t first, uint32_t end)
{
    const size_t from = count_below(numbers, first), to = count_below(numbers, end);
    return (struct numbers){to > from ? numbers.list + from : NULL, to - from, 0};
}

struct candidates filter_candidates(const struct filter *filter, uint32_t value, uint32_t first,
                                    uint32_t end)
{
    struct candidates candidates = {between(filter->open, first, end), {0}};

    if (value != NO_NAME)
        candidates.wanting = between(filter->by_value[value].wanting, first, end);
    return candidates;
}

uint32_t candidates_next(struct candidates *candidates)
{
    struct numbers *const lists[] = {&candidates->open, &candidates->wanting};
    uint32_t least = NO_MACHINE;

    for (size_t i = 0; i < 2; i++)
        if (lists[i]->count > 0 && *lists[i]->list < least)
            least = *lists[i]->list;
    for (size_t i = 0; i < 2; i++)
        if (lists[i]->count > 0 && *lists[i]->list == least)
            *lists[i] = (struct numbers){lists[i]->list + 1, lists[i]->count - 1, 0};
    return least;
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
