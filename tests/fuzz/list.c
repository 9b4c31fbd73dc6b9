/* Feeds any cell to the list parser. What om writes of a list must read back with the same meaning.
 */
#include "table/format/list.h"
#include "../unit/check.h"
#include "input/targets/lists.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct buffer scratch, other;

static void check_entries(struct text cell)
{
    struct buffer quoted = {0};
    struct list list = list_open(cell, LIST_FULL, &scratch);
    size_t count = 0;

    for (struct text entry, again; list_next(&list, &entry); count++) {
        CHECK(entry.length > 0 && text_trim(entry).length == entry.length &&
                  !text_has_any(entry, "\t\r\n"),
              "the entry '%s'", SHOW(entry));
        CHECK(!list_is_single(cell) || text_equal(entry, cell), "'%s' is no single entry",
              SHOW(cell));
        quoted.length = 0;
        add_quoted(&quoted, entry, DOUBLED);
        struct list one = list_open(buffer_text(&quoted), LIST_FULL, &other);
        CHECK(text_has(entry, '\\') ||
                  (list_next(&one, &again) && text_equal(entry, again) && !list_next(&one, &again)),
              "'%s' does not read back", SHOW(buffer_text(&quoted)));
    }
    CHECK(count <= cell.length, "%zu entries", count);
    buffer_free(&quoted);
}

/* A machine that lists the cell, for a job that has the same. */
static void check_filter(struct text cell, bool whole)
{
    struct filter filter = {0};
    struct numbers values = {0}, again = {0};

    buffer_set(&other, text_of(lists_need_mark(cell) ? LIST_MARK : ""));
    buffer_add(&other, cell);
    lists_read_filter(&filter, 0, buffer_text(&other), whole);
    buffer_set(&other,
               text_of(lists_read_values(&filter, cell, true, whole, &values) ? LIST_MARK : ""));
    buffer_add(&other, cell);
    lists_read_values(&filter, buffer_text(&other), false, whole, &again);
    CHECK(values.count == again.count &&
              filter_accepts(&filter, values, 0) == filter_accepts(&filter, again, 0),
          "'%s' means otherwise in a stream", SHOW(cell));
    CHECK(filter_accepts(&filter, values, 0) || text_has_any(cell, "!\\") ||
              text_contains(cell, "-"),
          "'%s' does not accept itself", SHOW(cell));
    free(values.list);
    free(again.list);
    filter_free(&filter);
}

static void check_machines(struct text cell)
{
    static const char *const names[] = {"m1", "m2", "a,b", "(c", "d=1", "'"};
    static struct fleet fleet;
    static struct listed first, second;

    for (size_t i = fleet.count; i < COUNT(names); i++)
        fleet_add(&fleet, (struct machine_entry){text_of(names[i]), text_of(""), 1, 1, {0}});
    listed_read(&first, &fleet, cell);
    if (first.flaw != LISTED_STRANGER)
        return;
    listed_read(&second, &fleet, buffer_text(&first.known));
    CHECK(second.flaw == LISTED_SOUND && second.count == first.count && second.all == first.all,
          "'%s' became '%s'", SHOW(cell), SHOW(buffer_text(&first.known)));
    for (size_t i = 0; i < first.count; i++)
        CHECK(first.edges[i].rank == second.edges[i].rank &&
                  first.edges[i].factor == second.edges[i].factor,
              "'%s' became '%s'", SHOW(cell), SHOW(buffer_text(&first.known)));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct buffer escaped = {0};
    const struct text cell =
        text_trim(unquoted((struct text){(const char *)data, size}, BARE, false, &escaped));

    check_entries(cell);
    check_filter(cell, false);
    check_filter(cell, true);
    check_machines(cell);
    buffer_free(&escaped);
    return 0;
}
