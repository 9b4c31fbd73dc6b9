#include "table/explain.h"

#include "io/output.h"

#include <inttypes.h>
#include <stdio.h>

static void write_pair(const char *key, const char *value)
{
    out_string(key);
    out_string(value);
    out_end_line();
}

static void explain_delimiter(char delimiter)
{
    const char sign[] = {(char)(delimiter == DELIMITER_BARS ? '|' : delimiter), '\0'};
    const char *name = delimiter == DELIMITER_NONE ? "none" : sign;

    if (is_blank(delimiter))
        name = delimiter == '\t' ? "tab" : "blank";
    write_pair("delimiter", name);
}

static void explain_header(const struct layout *layout)
{
    char text[64];

    snprintf(text, sizeof text, "line %" PRIu64, layout->place.line);
    if (layout->heading == HEADING_COMMENT)
        write_pair("header", "a comment");
    else
        write_pair("header", layout->heading == HEADING_NONE ? "none" : text);
}

static void explain_pick(const struct table *table, size_t pick)
{
    const struct layout *const layout = &table->layout;
    const struct text name = text_trim(fields_raw(&layout->names, layout->columns[pick]));
    const struct pick *const wanted = &table->request.picks[pick];
    char text[160];

    if (layout->syntax.format->keyed)
        snprintf(text, sizeof text, "key %s%s", SHOW(layout->keys[pick]),
                 wanted->needed || wanted->chosen ? "" : ", if a line has it");
    else
        snprintf(text, sizeof text, "column %zu%s%s", layout->columns[pick] + 1,
                 name.length > 0 ? ": " : "", SHOW(name));
    write_pair(SHOW(text_of(wanted->name)), text);
}

void table_explain(const struct table *table)
{
    const struct layout *const layout = &table->layout;

    write_pair("file", SHOW_UP_TO(4096, text_of(table->lines->place.file)));
    write_pair("format", layout->stream ? "om stream" : layout->syntax.format->name);
    if (layout->heading != HEADING_FORMAT) {
        explain_delimiter(layout->syntax.delimiter);
        explain_header(layout);
    }
    for (size_t pick = 0; pick < table->request.count; pick++)
        if (table_has(table, pick))
            explain_pick(table, pick);
}

void table_explain_mark(const struct table *table)
{
    const struct layout *const layout = &table->layout;

    if (layout->notations[0].mark == MARK_UNSET)
        write_pair("decimal",
                   layout->stream || layout->heading == HEADING_FORMAT ? "point" : "not seen yet");
    else
        write_pair("decimal", layout->notations[0].mark == MARK_COMMA ? "comma" : "point");
}
