#include "run/report.h"

#include "io/output.h"
#include "table/format/fields.h"

void report_start(const struct options *options)
{
    if (option(options, "csv"))
        output.separator = ',';
}

void report_headings(const char *headings)
{
    if (output.separator == '\t')
        out_raw_text(text_of("#"));
    for (struct text rest = text_of(headings); rest.at;)
        out_text(text_cut(&rest, ' '));
}

void report_name(struct text name)
{
    static struct buffer cell;

    if (output.separator == ',' && !text_is(name, "-")) {
        cell.length = 0;
        append_cell(&cell, name, needs_csv_quotes(name));
        name = buffer_text(&cell);
    }
    out_text(name);
}
