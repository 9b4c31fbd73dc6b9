/*
 * bound STREAM: the bound of a stream's jobs in pieces, against that of the programme stated whole.
 * The limits that make a programme large are lowered, so that a small log takes each way.
 */
#include "check.h"
#include "input/jobs.h"
#include "offline/optimum.h"

struct result {
    double bound, jobs;
};

static struct result bound_of(const char *name, uint64_t most_pairs, size_t spare_edges)
{
    struct header header = {0};
    struct arena arena = {0};
    struct jobs jobs;

    jobs_open(&jobs, &(struct input){.files = &name, .file_count = 1}, &header,
              (struct purpose){.content = CONTENT_LOG});
    struct hindsight *const hindsight = optima_start(&arena, &header.fleet, NULL, NULL)->hindsight;
    CHECK(hindsight, "%s has an exact optimum", name);
    hindsight->most_pairs = most_pairs;
    hindsight->held.spare_edges = spare_edges;
    for (const struct job *job; (job = jobs_next(&jobs));)
        hindsight_add(hindsight, job->offer);

    struct result result = {hindsight_bound(hindsight, IN_DETAIL), 0};
    for (uint32_t rank = 0; rank < header.fleet.markets->working; rank++)
        result.jobs += hindsight->machines[rank].jobs;
    arena_free(&arena);
    jobs_close(&jobs);
    header_free(&header);
    return result;
}

/* Prints the largest difference, as a part of the bound. */
int main(int argc, char **argv)
{
    CHECK(argc == 2, "name a stream");
    const struct result whole = bound_of(argv[1], UINT64_MAX, SIZE_MAX);
    double largest = 0;

    CHECK(bound_of(argv[1], UINT64_MAX, 0).bound == whole.bound, "wide audiences change the bound");
    for (uint64_t pairs = 1 << 12; pairs <= 1 << 16; pairs *= 16) {
        const struct result pieces = bound_of(argv[1], pairs, (size_t)(pairs / 64));

        largest = fmax(largest, fabs(pieces.bound / whole.bound - 1));
        CHECK(largest <= 0.00101, "%.9g is not %.9g", pieces.bound, whole.bound);
        CHECK(fabs(pieces.jobs / whole.jobs - 1) < 0.1, "the machines get %g jobs, not %g",
              pieces.jobs, whole.jobs);
    }
    printf("%.9f\n", largest);
    return 0;
}
