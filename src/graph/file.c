#include "graph/file.h"

#include "number/number.h"

#define USUAL_HEADINGS                                                                             \
    "job,machine,source,target,src,dst,from,to,left,right,node1,node2,user,item,worker,task"

/* A data frame's own header: no name for its index, and then 0, 1, 2 or 1, 2, 3. */
static bool counts_columns(const struct fields *fields)
{
    uint64_t first = 0, number;

    for (size_t i = 1; i < fields->count; i++) {
        if (!count_parse(fields_raw(fields, i), &number) ||
            (i == 1 ? number > 1 : number != first + i - 1))
            return false;
        first = i == 1 ? number : first;
    }
    return fields->count > 2 && fields_raw(fields, 0).length == 0;
}

static bool is_header(const struct fields *line, const struct fields *below)
{
    (void)below;
    return counts_columns(line) || (text_among(text_trim(fields_raw(line, 0)), USUAL_HEADINGS) &&
                                    text_among(text_trim(fields_raw(line, 1)), USUAL_HEADINGS));
}

void open_table(struct table *table, struct lines *lines, struct request request)
{
    request.wordy = true;
    request.is_header = is_header;
    table_open(table, lines);
    table_request(table, &request);
}

void close_table(struct table *table)
{
    table_end_file(table);
    doubts_report(&table->doubts);
    table_close(table);
}
