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

/* Where a spreadsheet parts cells at semicolons, one outside quotes could start a formula. */
void report_name(struct text name)
{
    static struct buffer cell;

    if (output.separator == ',' && !text_is(name, "-")) {
        cell.length = 0;
        append_cell(&cell, name, text_has_any(name, ",;\"\r\n"));
        name = buffer_text(&cell);
    }
    out_text(name);
}
