/* om-opt: the best that could have been done with hindsight. */
#include "io/output.h"
#include "offline/optimum.h"
#include "stream/write.h"

static const struct flag flags[] = {
    {"assignment", 0, NULL, "print the optimal assignment, not its value"},
    {0},
};

static const struct command command = {
    "om-opt",
    "[FILE]...",
    "Print the optimum: the best value that hindsight allows.",
    {flags, column_flags, input_flags},
    NULL,
};

static struct roster roster;
static struct arena arena;
static struct jobs jobs;

/* Bad usage must also end in an #error line, so this cannot wait for the options to be parsed. */
static bool asks_for_assignment(char *const *argv)
{
    for (; *argv && strcmp(*argv, "--") != 0; argv++)
        if (text_starts(text_of(*argv), "--a") && text_starts(text_of("--assignment"), *argv))
            return true;
    return false;
}

/* A copy that owns its size and id, in one allocation. */
static struct job *copy_job(const struct job *job, const struct market *market)
{
    struct job *const copy = allocate(sizeof *copy + job->size_text.length + job->id.length, 1);
    char *const size = (char *)(copy + 1), *const id = size + job->size_text.length;

    *copy = *job;
    copy->size_text.at = memcpy(size, job->size_text.at, job->size_text.length);
    if (job->id.at)
        copy->id.at = memcpy(id, job->id.at, job->id.length);
    if (job->market_name.at)
        copy->market_name = market->name;
    return copy;
}

static void write_optimal(const struct optimum *optima)
{
    write_provenance(roster.fleet.count);
    write_key("algorithm");
    out_string("optimum");
    out_end_line();
    write_fleet(&roster.fleet);

    for (uint32_t i = 0; i < roster.fleet.market_count; i++) {
        const struct market *const market = optima[i].market;
        for (uint32_t slot = 0; slot < optima[i].best_count; slot++) {
            const struct entry entry = optima[i].best[slot];
            const uint32_t rank = market_owner(market, slot);
            write_assignment(entry.label, market,
                             (struct decision){rank, market->machines[rank].speed * entry.size});
        }
    }
}

int main(int argc, char **argv)
{
    if (asks_for_assignment(argv))
        write_failures();
    const struct options options = options_parse(&command, argc, argv);
    const bool assignment = option(&options, "assignment") != NULL;
    const struct input input = input_from(&options, &roster);

    jobs_open(&jobs, &input, &roster);
    struct optimum *const optima = optima_start(&arena, &roster.fleet);
    for (const struct job *job; (job = jobs_next(&jobs));) {
        struct optimum *const optimum = &optima[job->market];
        if (job->size > optimum->bar)
            optimum_add(optimum, job->size, assignment ? copy_job(job, optimum->market) : NULL);
        jobs_raise_bar(&jobs, optimum->bar);
    }

    const double value = optima_value(optima, &roster.fleet);
    if (assignment) {
        write_optimal(optima);
    } else {
        out_value(value);
        out_end_line();
    }
    out_close();
    return 0;
}
