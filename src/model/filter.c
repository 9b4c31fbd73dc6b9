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

static struct text lowered(struct wishes *wishes, struct text value)
{
    struct buffer *const buffer = &wishes->lowered;

    if (value.length >= buffer->room)
        buffer->bytes = grow(buffer->bytes, &buffer->room, value.length + 1, 1);
    for (size_t i = 0; i < value.length; i++)
        buffer->bytes[i] = ascii_lower(value.at[i]);
    return (struct text){buffer->bytes, value.length};
}

static struct wish *wish_for(struct wishes *wishes, struct text value)
{
    const struct text key = lowered(wishes, value);
    uint32_t number = names_find(&wishes->values, key);

    if (number == NO_NAME) {
        number = names_add(&wishes->values, arena_copy(&wishes->arena, key));
        wishes->by_value = grow(wishes->by_value, &wishes->room, number + 1, sizeof(struct wish));
        wishes->by_value[number] = (struct wish){.written = value};
    }
    return &wishes->by_value[number];
}

void wishes_add(struct wishes *wishes, uint32_t machine, struct text list)
{
    bool requires = false, any = false;

    while (list.at) {
        const struct text entry = list_next(&list);
        if (text_is(entry, "*")) {
            any = true;
        } else if (text_is(entry, "!*")) {
            requires = true;
        } else if (text_starts(entry, "!")) {
            add_number(&wish_for(wishes, text_trim(text_from(entry, 1)))->refusing, machine);
        } else if (entry.length > 0) {
            add_number(&wish_for(wishes, entry)->wanting, machine);
            requires = true;
        }
    }
    if (any || !requires)
        add_number(&wishes->open, machine);
}

/* Whether it is a list or a JSON array, with an entry that some machine names. */
static bool lists_a_wish(struct wishes *wishes, struct text value)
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
        if (names_find(&wishes->values, lowered(wishes, entry)) != NO_NAME)
            return true;
    }
    return false;
}

uint32_t wishes_meet(struct wishes *wishes, struct text value)
{
    const uint32_t number =
        value.length > 0 ? names_find(&wishes->values, lowered(wishes, value)) : NO_NAME;

    if (number != NO_NAME)
        wishes->by_value[number].met = true;
    else if (value.length > 0 && !wishes->list.at && lists_a_wish(wishes, value))
        wishes->list = arena_copy(&wishes->arena, value);
    return number;
}

bool wishes_accept(const struct wishes *wishes, uint32_t value, uint32_t machine)
{
    if (value == NO_NAME)
        return has_number(wishes->open, machine);
    const struct wish *const wish = &wishes->by_value[value];
    return !has_number(wish->refusing, machine) &&
           (has_number(wish->wanting, machine) || has_number(wishes->open, machine));
}

static struct numbers between(struct numbers numbers, uint32_t first, uint32_t end)
{
    const size_t from = count_below(numbers, first), to = count_below(numbers, end);
    return (struct numbers){to > from ? numbers.list + from : NULL, to - from, 0};
}

struct candidates wishes_candidates(const struct wishes *wishes, uint32_t value, uint32_t first,
                                    uint32_t end)
{
    struct candidates candidates = {between(wishes->open, first, end), {0}};

    if (value != NO_NAME)
        candidates.wanting = between(wishes->by_value[value].wanting, first, end);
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

void wishes_free(struct wishes *wishes)
{
    for (size_t i = 0; i < wishes->values.count; i++) {
        free(wishes->by_value[i].wanting.list);
        free(wishes->by_value[i].refusing.list);
    }
    free(wishes->by_value);
    free(wishes->open.list);
    names_free(&wishes->values);
    arena_free(&wishes->arena);
    buffer_free(&wishes->lowered);
    *wishes = (struct wishes){0};
}
