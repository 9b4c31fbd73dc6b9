/*
 * pause JOBS < STREAM: runs `planned` on a stream of so many jobs, or with 0 by their times, and
 * prints the longest time in seconds that it took over any one of them.
 */
#include "base/seconds.h"
#include "input/jobs.h"
#include "number/number.h"
#include "online/algorithms.h"
#include "run/horizon.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    static struct header header;
    static struct arena arena;
    static struct jobs jobs;
    struct tuning tuning = tuning_for(DEFAULT_C);
    struct run run;
    double longest = 0;

    program_name = "pause";
    if (argc != 2 || !count_parse(text_of(argv[1]), &tuning.expected))
        die_usage("usage: pause JOBS < STREAM");
    jobs_open(&jobs, &(struct input){0}, &header, (struct purpose){0});
    if (header.fleet.has_markets)
        die("give a stream without markets");
    tuning.until = horizon_of(&header.fleet, RUNNING_MACHINES);
    run_start(&run, &arena, header.fleet.markets, &planned, &tuning);
    for (const struct job *job; (job = jobs_next(&jobs));) {
        const double start = seconds_now();
        run_offer(&run, job->offer);
        longest = greater(longest, seconds_now() - start);
    }
    printf("%.4f\n", longest);
    return 0;
}
