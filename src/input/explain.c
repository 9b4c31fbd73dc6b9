/* --explain: the layout of each file, and its first few jobs as they are read. */
#include "table/explain.h"
#include "input/record.h"
#include "io/output.h"
#include "stream/write.h"

#include <stdlib.h>

enum { SHOWN_JOBS = 5 };

static bool has_more_now(struct jobs *jobs)
{
    return lines_buffered(&jobs->lines).length > 0 || source_ready(&jobs->lines.source, 0.1);
}

static void explain_file(struct jobs *jobs)
{
    struct buffer rows = {0};

    for (int shown = 0; shown < SHOWN_JOBS && (shown == 0 || has_more_now(jobs)); shown++) {
        if (!jobs_next_in_file(jobs))
            break;
        struct job job = jobs->job;
        const struct text id = text_of(SHOW(job.id));
        job.id = job.id.at ? id : job.id;
        add_job(&rows, &job);
        if (table_has(&jobs->table, JOB_MACHINE)) {
            buffer_add_byte(&rows, '\t');
            buffer_add(&rows, job.machine == NO_MACHINE
                                  ? text_of("-")
                                  : jobs->header->fleet.machines[job.machine].name);
        }
        buffer_add_byte(&rows, '\n');
    }
    if (rows.length > 0) {
        struct buffer names = {0};
        table_explain_mark(&jobs->table);
        buffer_set(&names, jobs_column_names(jobs));
        buffer_add_string(&names, table_has(&jobs->table, JOB_MACHINE) ? "\tmachine\n" : "\n");
        out_raw_text(buffer_text(&names));
        out_raw_text(buffer_text(&rows));
        buffer_free(&names);
    }
    buffer_free(&rows);
    jobs->table.sums = (struct sums){0};
    jobs->ahead = 0;
}

/* How a file is read does not depend on the machines, so one that takes any job will do. */
static void stand_in(struct jobs *jobs)
{
    struct header *const header = jobs->header;
    struct buffer filters = {0};

    for (size_t i = 0; i < header->targeting.count; i++)
        add_filter(&filters, header->targeting.matches[i].sheet, text_of(""));
    header_add(header,
               (struct machine_entry){.market = text_of(jobs->input.market ? "any" : ""),
                                      .speed = 1,
                                      .capacity = 1,
                                      .filters = buffer_text(&filters)},
               (struct place){0});
    buffer_free(&filters);
    header->overridden = true;
    jobs->input.content = CONTENT_HISTORY;
    jobs_adopt(jobs, header);
}

void explain_and_exit(struct jobs *jobs)
{
    if (jobs->header->fleet.count == 0)
        stand_in(jobs);
    jobs->input.echo = true;
    jobs->table.on_layout = table_explain;
    do
        explain_file(jobs);
    while (directives_next_file(jobs));
    doubts_report(&jobs->table.doubts);
    out_close();
    exit(0);
}
