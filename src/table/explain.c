#include "table/explain.h"

#include "io/output.h"

#include <inttypes.h>

static void explain_pick(const struct layout *layout, const struct pick *pick, size_t index)
{
    const struct text name = text_trim(fields_raw(&layout->names, layout->columns[index]));

    out_string(SHOW(text_of(pick->name)));
    if (layout->syntax.format->keyed)
        out_format("key %s%s\n", SHOW(layout->keys[index]),
                   pick_is_required(pick) ? "" : ", if a line has it");
    else
        out_format("column %zu%s%s\n", layout->columns[index] + 1, name.length > 0 ? ": " : "",
                   SHOW(name));
}

void table_explain(void *unused, const struct table *table)
{
    const struct layout *const layout = &table->layout;
    const char delimiter = layout->syntax.delimiter;
    const char sign[] = {(char)(delimiter == DELIMITER_BARS ? '|' : delimiter), '\0'};
    const char *name = delimiter == DELIMITER_NONE ? "none" : sign;

    (void)unused;
    if (is_blank(delimiter))
        name = delimiter == '\t' ? "tab" : "blank";
    out_format("file\t%s\nformat\t%s\n", SHOW_UP_TO(4096, text_of(table->lines->place.file)),
               layout->stream ? "om stream" : layout->syntax.format->name);
    if (layout->heading <= HEADING_COMMENT)
        out_format("delimiter\t%s\nheader\t%s\n", name, layout->heading ? "a comment" : "none");
    else if (layout->heading != HEADING_FORMAT)
        out_format("delimiter\t%s\nheader\tline %" PRIu64 "\n", name, layout->place.line);
    if (table->request.numbers > 0 && table_has(table, table->request.numbers))
        explain_pick(layout, &table->request.picks[table->request.numbers], table->request.numbers);
    for (size_t pick = table->request.numbers > 0; pick < table->request.count; pick++)
        if (table_has(table, pick) && (pick == 0 || pick != table->request.numbers))
            explain_pick(layout, &table->request.picks[pick], pick);
}

void table_explain_mark(const struct table *table)
{
    const struct layout *const layout = &table->layout;
    const enum mark mark = layout->notations[table->request.numbers].mark;

    if (mark == MARK_UNSET && !layout->stream && layout->heading != HEADING_FORMAT)
        out_format("decimal\tnot seen yet\n");
    else
        out_format("decimal\t%s\n", mark == MARK_COMMA ? "comma" : "point");
}
