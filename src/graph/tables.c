#include "graph/tables.h"

void open_table(struct table *table, struct lines *lines, struct request request)
{
    request.wordy = true;
    table_open(table, lines);
    table_request(table, &request);
}

void close_table(struct table *table)
{
    table_end_file(table);
    doubts_report(&table->doubts);
    table_close(table);
}
