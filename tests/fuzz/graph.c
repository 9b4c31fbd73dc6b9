/*
 * Feeds any bytes to the readers of graphs, under options that the first two bytes choose. They may
 * refuse them, but must not crash, and a graph that they accept must be sound and can be written.
 */
#include "../unit/check.h"
#include "graph/read.h"
#include "graph/stream.h"
#include "io/output.h"

#include <setjmp.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A size line may rightly ask for millions of nodes with no edges, which take long to write. */
enum { MOST_WRITTEN = 1000 };

static jmp_buf refused;
static struct graph graph;
static struct graph_file file;

static void on_refusal(const char *message)
{
    CHECK(!strchr(message, '\n'), "the message '%s' has several lines", message);
    longjmp(refused, 1);
}

static void check_edges(void)
{
    uint64_t previous = 0;

    for (size_t i = 0; i < graph.count; i++) {
        const struct graph_edge edge = graph.edges[i];
        const uint64_t order = (uint64_t)edge.nodes[JOBS] << 32 | edge.nodes[MACHINES];

        for (enum side side = JOBS; side < SIDES; side++)
            CHECK(edge.nodes[side] < graph.sides[side].count, "edge %zu has no node", i);
        CHECK(i == 0 || order > previous, "edge %zu is out of order", i);
        CHECK(graph.unweighted ? edge.weight == 1 : edge.weight >= 0 && edge.weight <= NUMBER_MAX,
              "edge %zu weighs %g", i, edge.weight);
        previous = order;
    }
}

static void read_and_write(unsigned flags)
{
    static const char *const columns[] = {NULL, NULL, NULL, NULL, "1", "3", "id", "w"};
    static const char delimiters[] = {0, 0, ',', ' '};

    graph = (struct graph){.unweighted = flags >> 1 & 1, .capacity = 1};
    file = (struct graph_file){
        .dialect = {delimiters[flags >> 2 & 3], flags >> 4 & 1 ? MARK_COMMA : MARK_UNSET},
        .chosen = {columns[flags >> 7 & 7]},
        .matrix = flags & 1,
        .graph = &graph};
    if (!file.matrix) {
        file.chosen[MACHINES] = columns[flags >> 10 & 7];
        file.chosen[WEIGHT] = columns[flags >> 13 & 7];
        for (enum side side = JOBS; side < SIDES && flags >> 5 & 1; side++)
            graph_number(&graph, side, 9, (struct place){0});
    }
    lines_open(&file.lines, NULL, 0);
    graph_read(&file);
    check_edges();
    if (graph.sides[JOBS].count <= MOST_WRITTEN && graph.sides[MACHINES].count <= MOST_WRITTEN)
        graph_write(&graph, (struct arrivals){flags >> 6 & 1 ? SHUFFLED : AS_LISTED, .seed = 1});
    out_flush();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static FILE *input;

    if (!input) {
        input = tmpfile();
        CHECK(input && dup2(fileno(input), STDIN_FILENO) >= 0, "no temporary file");
        on_failure = on_refusal;
    }
    if (size < 2)
        return 0;
    CHECK(pwrite(STDIN_FILENO, data + 2, size - 2, 0) >= 0 &&
              ftruncate(STDIN_FILENO, (off_t)size - 2) == 0 &&
              lseek(STDIN_FILENO, 0, SEEK_SET) == 0,
          "cannot write the input");
    if (setjmp(refused) == 0)
        read_and_write(data[0] | (unsigned)data[1] << 8);

    table_close(&file.table);
    fields_free(&file.fields);
    lines_close(&file.lines);
    for (enum side side = JOBS; side < SIDES; side++)
        names_free(&graph.sides[side].names);
    arena_free(&graph.arena);
    free(graph.edges);
    return 0;
}
