/* om-opt: the best that could have been done with hindsight. */
#include "input/jobs.h"
#include "io/output.h"
#include "offline/optimum.h"
#include "stream/write.h"

static const struct flag flags[] = {
    {"assignment", 0, NULL, "print the decisions that reach the optimum instead"},
    {0},
};

static const struct command command = {
    .name = "om-opt",
    .operands = "[FILE]...",
    .summary = "Print the optimum: the best value that hindsight allows.",
    .example = "  printf '3 1\\n5\\n2\\n8\\n' | om-opt\n"
               "  om-opt -M orders.csv -f ctr --match country log.csv\n",
    .common = {"assignment", "speeds", "machine-file", "field", "match", "explain"},
    .flags = {flags, INPUT_FLAGS},
    .kept = {"columns", "time", "help", "whole", "progress"},
};

static struct header header;
static struct arena arena;
static struct jobs jobs;

/* Copies the job's fields, as a stream spells them, so that they can be written at the end. */
static struct label *keep(const struct job *job)
{
    static struct buffer line;

    line.length = 0;
    add_job(&line, job);
    struct label *const label = allocate(sizeof *label + line.length, 1);
    label->length = line.length;
    memcpy(label->text, line.bytes, line.length);
    return label;
}

static void write_head(void)
{
    static bool written;
    struct header own = header_borrow(&header);

    own.targeting.event = NULL; /* the assignment has no events, and is billed as it stands */
    if (!written)
        head_write((struct head){&own, text_of("\talgorithm=optimum"), jobs_column_names(&jobs)});
    written = true;
}

static void write_label(void *owner, const struct market *market, const struct label *label)
{
    (void)owner;
    write_head();
    out_text((struct text){label->text, label->length});
    out_text(label->rank == NO_MACHINE ? text_of("-") : market->machines[label->rank].name);
    out_value(label->worth);
    out_end_line();
}

int main(int argc, char **argv)
{
    if (options_mention(argv, "--assignment", 3)) /* bad usage must end in an #error line too */
        out_mark_failure(FAILURE_MARK);
    const struct options options = options_parse(&command, argc, argv);
    const bool assignment = option(&options, "assignment") != NULL;
    out_mark_failure(assignment ? FAILURE_MARK : NULL);
    const struct input input = input_from(&options, &header);

    jobs_open(&jobs, &input, &header, (struct purpose){.echo = assignment});
    if (assignment)
        need_exact_optimum(&header.fleet, "assignment");
    note_loose_bound(&header.fleet);
    struct optimum *const optima = optima_start(&arena, &header.fleet, write_label, NULL);
    for (const struct job *job = jobs_next(&jobs); job;
         job = jobs_next_above(&jobs, optima[job->market].threshold))
        optimum_add(&optima[job->market], job->offer, assignment ? keep(job) : NULL);

    if (assignment) {
        write_head();
        for (uint32_t i = 0; i < header.fleet.market_count; i++)
            optimum_hand_over(&optima[i]);
    } else {
        out_value(optimum_value(optima, header.fleet.market_count));
        out_end_line();
    }
    out_close();
    return 0;
}
