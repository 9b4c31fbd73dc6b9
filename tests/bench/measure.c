/*
 * measure RUNS COMMAND: runs a shell command so many times, and prints its least time in seconds
 * and the peak resident memory in KiB of its largest process.
 */
#include "base/error.h"
#include "base/seconds.h"
#include "number/number.h"

#include <math.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* macOS counts ru_maxrss in bytes, and other systems in KiB. */
#ifdef __APPLE__
enum { UNITS_IN_KIB = 1024 };
#else
enum { UNITS_IN_KIB = 1 };
#endif

int main(int argc, char **argv)
{
    double least = HUGE_VAL;
    struct rusage usage;
    uint64_t runs;

    program_name = "measure";
    if (argc != 3 || !count_parse(text_of(argv[1]), &runs) || runs == 0)
        die_usage("usage: measure RUNS COMMAND");
    while (runs-- > 0) {
        const double start = seconds_now();
        const pid_t child = fork();
        int status;

        if (child == 0) {
            execl("/bin/sh", "sh", "-c", argv[2], (char *)NULL);
            _exit(127);
        }
        if (child < 0 || waitpid(child, &status, 0) < 0 || status != 0)
            die("this failed: %s", argv[2]);
        least = fmin(least, seconds_now() - start);
    }
    getrusage(RUSAGE_CHILDREN, &usage);
    printf("%.4f %ld\n", least, usage.ru_maxrss / UNITS_IN_KIB);
    return 0;
}
