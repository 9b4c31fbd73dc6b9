/* Spells random sets of values as lists, for machines and for jobs, and holds om to the sets. */
#include "check.h"
#include "input/targets/groups.h"
#include "table/format/fields.h"

enum { PLAIN_VALUES = 12, MATCHES = 2, MOST_MACHINES = 60 };

/* Those after the plain ones need quotes. */
static const char *const values[] = {"a",    "B",      "c d",  "NA", "e",    "f",
                                     "g",    "h",      "i",    "j'", "k(l)", "m=\xc3\xa9",
                                     "n, o", "p\"q;r", "[s]|", "t\\"};

struct sets {
    unsigned wanted, refused; /* a bit for each value */
};

static unsigned random_set(unsigned most)
{
    unsigned set = 0;
    for (unsigned left = random_below(most + 1); left > 0; left--)
        set |= 1U << random_below(random_below(3) ? PLAIN_VALUES : COUNT(values));
    return set;
}

static void add_entry(struct buffer *cell, size_t value, bool refused)
{
    const unsigned style = value < PLAIN_VALUES ? random_below(4) : 2 + random_below(2);
    char entry[32];

    snprintf(entry, sizeof entry, "%s%s", refused ? "!" : "", values[value]);
    entry[refused] = (char)(random_below(2) ? ascii_lower(entry[refused]) : entry[refused]);
    if (style < 2) {
        buffer_add_string(cell, entry);
    } else if (style == 2 || strchr(entry, '\\')) {
        add_quoted(cell, text_of(entry),
                   strchr(entry, '\\') || random_below(2) ? ESCAPED : DOUBLED);
    } else {
        buffer_add_string(cell, refused ? "!'" : "'");
        buffer_add_string(cell, entry + refused);
        buffer_add_string(cell, strchr(entry, '\'') ? "''" : "'");
    }
}

static struct text spell(struct buffer *cell, struct sets sets)
{
    static const char *const separators[] = {";", ",", " | ", ", ", "\\n", "\\r\\n"};
    static const char *const brackets[][2] = {
        {"", ""}, {"", ""}, {"[", "]"}, {"{ ", " }"}, {"(", ",)"}};
    const char *const *const pair = brackets[random_below(COUNT(brackets))];
    const char *separator = "";

    buffer_set(cell, text_of(pair[0]));
    for (size_t bit = 0; bit < 2 * COUNT(values); bit++) {
        if (!((bit % 2 ? sets.refused : sets.wanted) >> bit / 2 & 1))
            continue;
        buffer_add_string(cell, separator);
        add_entry(cell, bit / 2, bit % 2);
        separator = separators[random_below(COUNT(separators))];
    }
    buffer_add_string(cell, pair[1]);
    return buffer_text(cell);
}

/* Speeds fall, so the ranks are in this order. */
static void add_machine(struct header *header, struct sets *sets)
{
    struct buffer cell = {0}, marked = {0}, filters = {0};

    for (size_t i = 0; i < MATCHES; i++) {
        sets[i] =
            (struct sets){random_set(2) | (random_below(20) ? random_set(1) : 0), random_set(1)};
        if (random_below(8) && sets[i].wanted == 0)
            sets[i].wanted = 1U << random_below(COUNT(values));
        const struct text list = spell(&cell, sets[i]);
        buffer_set(&marked, text_of(lists_need_mark(list) ? LIST_MARK : ""));
        buffer_add(&marked, list);
        add_filter(&filters, header->targeting.matches[i].sheet, buffer_text(&marked));
    }
    header_add(header,
               (struct machine_entry){{0},
                                      text_of(""),
                                      100.0 - (double)header->fleet.count,
                                      1,
                                      {.filters = buffer_text(&filters)}},
               (struct place){0});
    buffer_free(&cell);
    buffer_free(&marked);
    buffer_free(&filters);
}

/* The job is read as a log has it, and then as a stream would. */
static void check_job(struct groups *groups, struct sets (*machines)[MATCHES], uint32_t count)
{
    struct buffer cell = {0}, written[MATCHES] = {{0}};
    unsigned has[MATCHES];

    for (size_t i = 0; i < MATCHES; i++) {
        const struct text list = spell(&cell, (struct sets){has[i] = random_set(3), 0});
        buffer_set(&written[i], text_of(groups_take_value(groups, i, list, true) ? LIST_MARK : ""));
        buffer_add(&written[i], list);
    }
    const struct audience *const audience = group_for(groups, 0, text_of(""))->audience;
    for (uint32_t rank = 0; rank < count; rank++) {
        bool accepts = true;
        for (size_t i = 0; i < MATCHES; i++)
            accepts &= !(machines[rank][i].refused & has[i]) &&
                       (!machines[rank][i].wanted || machines[rank][i].wanted & has[i]);
        CHECK(accepts == (audience_find(audience, rank) != NO_MACHINE), "'%s' and '%s' for %s",
              SHOW(buffer_text(&written[0])), SHOW(buffer_text(&written[1])),
              SHOW_UP_TO(400, fleet_entry(&groups->header->fleet, rank).terms.filters));
    }
    for (size_t i = 0; i < MATCHES; i++) {
        CHECK(!groups_take_value(groups, i, buffer_text(&written[i]), false), "a second mark");
        buffer_free(&written[i]);
    }
    CHECK(group_for(groups, 0, text_of(""))->audience == audience, "the stream means otherwise");
    buffer_free(&cell);
}

int main(void)
{
    for (size_t i = 0; i < cases(200); i++) {
        struct header header = {
            .targeting = {{{"x", "x", false}, {"y", "y", false}}, .count = MATCHES}};
        struct sets machines[MOST_MACHINES][MATCHES];
        const uint32_t count = 1 + random_below(MOST_MACHINES);
        struct groups groups;

        for (uint32_t rank = 0; rank < count; rank++)
            add_machine(&header, machines[rank]);
        fleet_seal(&header.fleet, (struct rules){.targeted = true});
        groups_start(&groups, &header, false);
        for (int job = 0; job < 200; job++)
            check_job(&groups, machines, count);
        groups_free(&groups);
        header_free(&header);
    }
    return 0;
}
