/* om-graph: turns an edge list or a matrix into a stream. */
#include "graph/read.h"
#include "graph/stream.h"
#include "input/options/input.h"
#include "io/output.h"

#include <unistd.h>

static const struct flag flags[] = {
    {"matrix", 0, NULL, "read a row for each job, a column for each machine"},
    {"unweighted", 0, NULL, "every edge weighs 1"},
    {"undirected", 0, NULL, "either end may come first, so find the two sides"},
    {"nodes", 0, "N", "jobs and machines are the numbers 1 to N"},
    {"capacity", 0, "K", "slots a machine (default 1; unlimited with --budget)"},
    FLAG_GROUP("For AdWords"),
    {"budget", 0, "COL", "the column of the machines' budgets"},
    {"arrivals", 0, "FILE", "write the jobs as this file names them, one a line"},
    FLAG_GROUP("For a random day"),
    {"draw", 0, "N", "draw N jobs, with replacement"},
    {"shuffle", 0, NULL, "write the jobs in a random order"},
    SEED_FLAG,
    FLAG_GROUP("If a file is not read as you meant"),
    {"id", 0, "COL", "the column that names the jobs, also in a matrix"},
    {"machine", 0, "COL", "the column that names the machines"},
    {"field", 'f', "COL", "the column of weights, or their networkx attribute"},
    {0},
};

static const struct command command = {
    .name = "om-graph",
    .operands = "[FILE]",
    .summary = "Turn an edge list, a matrix, or a MatrixMarket or DIMACS file into a stream.",
    .example = "  printf 'ann dig 3\\nann saw 2\\nbob dig 4\\n' | om-graph | om-compare\n",
    .common = {"matrix", "unweighted", "undirected", "capacity", "budget", "draw", "shuffle"},
    .flags = {flags, dialect_flags},
    .kept = {"help", "nodes", "unweighted"},
};

static struct graph graph;
static struct graph_file file = {.graph = &graph};

static void read_graph(const struct options *options)
{
    static const char *const for_edges[] = {"machine", "field", "nodes", "budget"};

    file.chosen[JOBS] = option_column(options, "id");
    file.chosen[MACHINES] = option_column(options, "machine");
    file.chosen[WEIGHT] = option_column(options, "field");
    file.chosen[BUDGET] = option_column(options, "budget");
    file.dialect = dialect_from(options);
    file.matrix = option(options, "matrix") != NULL;
    file.undirected = option(options, "undirected") != NULL;
    options_exclude(options, "undirected", "budget");
    for (size_t i = 0; i < COUNT(for_edges); i++)
        options_exclude(options, "matrix", for_edges[i]);
    if (options->operand_count > 1)
        die_usage("'%s' is one file too many; join the files of one graph with cat",
                  options->operands[1]);
    for (enum side side = JOBS; side < SIDES && option(options, "nodes"); side++)
        graph_number(&graph, side, option_count(options, "nodes", 1, MACHINE_LIMIT, 0),
                     file.lines.place);
    if (options->operand_count == 0 && isatty(STDIN_FILENO))
        note("reading edges from the terminal, one a line, until Ctrl-D; see om-graph --help");

    lines_open(&file.lines, options->operands, options->operand_count);
    source_refuse_output(&file.lines.source, STDOUT_FILENO, "standard output");
    graph_read(&file);
}

/* NULL without --arrivals. */
static struct lines *open_arrivals(const struct options *options)
{
    static struct lines lines;
    static const char *name;

    if (!(name = option(options, "arrivals")))
        return NULL;
    if (strcmp(name, "-") == 0 &&
        (options->operand_count == 0 || strcmp(options->operands[0], "-") == 0))
        die_usage("the graph and its arrivals cannot both come from standard input; name a file");
    lines_open(&lines, &name, 1);
    source_refuse_output(&lines.source, STDOUT_FILENO, "standard output");
    return &lines;
}

int main(int argc, char **argv)
{
    out_mark_failure(FAILURE_MARK);
    const struct options options = options_parse(&command, argc, argv);
    const struct arrivals arrivals = {option(&options, "draw")      ? DRAWN
                                      : option(&options, "shuffle") ? SHUFFLED
                                                                    : AS_LISTED,
                                      option_count(&options, "draw", 0, UINT64_MAX, 0),
                                      option_seed(&options), .lines = open_arrivals(&options)};

    options_exclude(&options, "draw", "shuffle");
    graph.unweighted = option(&options, "unweighted") != NULL;
    graph.has_budgets = option(&options, "budget") != NULL;
    graph.capacity =
        option_count(&options, "capacity", 1, SLOT_LIMIT, graph.has_budgets ? UNLIMITED : 1);
    read_graph(&options);
    graph_write(&graph, arrivals);
    out_close();
    return 0;
}
