#include "graph/stream.h"

#include "base/progress.h"
#include "io/output.h"
#include "stream/write.h"
#include "table/format/fields.h"

enum { LINE_HEADROOM = 1024 }; /* bytes left in a line for the fields that later programs add */

struct writer {
    const struct graph *graph;
    bool odd; /* some name would mean something else in a plain list */
    struct buffer line, entry;
};

static void write_head(struct writer *writer, const struct arrivals *arrivals)
{
    const struct graph *const graph = writer->graph;
    const struct targeting targeting = {.eligible = "eligible",
                                        .capped = graph->has_budgets,
                                        .contracts = graph->has_budgets,
                                        .orders = graph->has_budgets};
    char room[FORMAT_ROOM];

    start_provenance(&writer->line, &targeting, graph->sides[MACHINES].count);
    if (!arrivals->lines || arrivals->order != AS_LISTED)
        set_count(&writer->line, "jobs", arrivals_count(arrivals));
    if (arrivals->order != AS_LISTED)
        set_count(&writer->line, "seed", arrivals->seed);
    out_text(buffer_text(&writer->line));
    out_end_line();
    for (uint32_t machine = 0; machine < graph->sides[MACHINES].count; machine++) {
        const struct text name = graph_name(graph, MACHINES, machine, room);
        struct machine_entry entry = {name, text_of(""), 1, .capacity = graph->capacity};

        if (graph->has_budgets)
            entry.terms.budget = graph->budgets[machine];
        writer->odd |= text_has_any(name, ";,|=*[\"");
        machine_write(&writer->line, entry, text_of("1"), &targeting);
        out_raw_text(buffer_text(&writer->line));
    }
    out_format("#size\tjob\teligible\n");
}

/* Returns NAME or NAME=FACTOR, adding zeros before the factor while that is a machine's name. */
static struct text entry_for(struct writer *writer, struct graph_edge edge)
{
    const struct graph *const graph = writer->graph;
    char room[FORMAT_ROOM], digits[FORMAT_ROOM];

    for (size_t zeros = 0;; zeros++) {
        buffer_set(&writer->entry, graph_name(graph, MACHINES, edge.nodes[MACHINES], room));
        if (edge.weight == 1 && !writer->odd)
            break;
        buffer_add_byte(&writer->entry, '=');
        for (size_t i = 0; i < zeros; i++)
            buffer_add_byte(&writer->entry, '0');
        buffer_add(&writer->entry, text_between(digits, format_exact(digits, edge.weight)));
        if (!writer->odd ||
            names_find(&graph->sides[MACHINES].names, buffer_text(&writer->entry)) == NO_NAME)
            break;
    }
    return buffer_text(&writer->entry);
}

/* A job that may come again has a number after its name. One of an unknown kind has no edges. */
static void write_job(struct writer *writer, uint32_t job, struct text name, uint64_t number)
{
    const struct graph *const graph = writer->graph;
    const size_t first = graph_first_edge(graph, job), end = graph_first_edge(graph, job + 1);
    struct buffer *const line = &writer->line;
    char room[FORMAT_ROOM];

    buffer_set(line, text_of("1\t"));
    buffer_add(line, name);
    if (number > 0) {
        buffer_add_byte(line, '#');
        buffer_add(line, text_between(room, format_count(room, number)));
    }
    buffer_add_string(line, first == end ? "\t-" : writer->odd ? "\t[" : "\t");
    for (size_t i = first; i < end; i++) {
        if (writer->odd)
            add_quoted(line, entry_for(writer, graph->edges[i]), ESCAPED);
        else
            buffer_add(line, entry_for(writer, graph->edges[i]));
        buffer_add_string(line, i + 1 < end ? (writer->odd ? "," : ";") : writer->odd ? "]" : "");
    }
    if (line->length > LINE_LIMIT - LINE_HEADROOM)
        die("the machines of job '%s' make a line of over 16 MiB; shorten their names or weights",
            SHOW(name));
    out_text(buffer_text(line));
    out_end_line();
}

void graph_write(const struct graph *graph, struct arrivals arrivals)
{
    const bool repeats = arrivals.lines || arrivals.order == DRAWN;
    struct writer writer = {.graph = graph};
    char room[FORMAT_ROOM];

    arrivals_start(&arrivals, graph);
    write_head(&writer, &arrivals);
    for (uint32_t job; arrivals_next(&arrivals, &job);) {
        write_job(&writer, job, arrivals_name(&arrivals, job, room), repeats ? arrivals.come : 0);
        if (arrivals_count(&arrivals) > 0)
            progress_step("writing jobs", arrivals.come, arrivals_count(&arrivals));
    }
    buffer_free(&writer.line);
    buffer_free(&writer.entry);
}
