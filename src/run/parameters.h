/* The real numbers that tune the algorithms, by their options and their keys in an #om line. */
#ifndef OM_RUN_PARAMETERS_H
#define OM_RUN_PARAMETERS_H

#include "cli/options.h"
#include "online/algorithm.h"

extern const struct flag tuning_flags[];

/* The list ends with a `bit` of 0. */
extern const struct parameter {
    unsigned bit; /* the TAKES_ bit of the algorithms that have it */
    const char *option, *key;
    size_t offset; /* in struct tuning */
} parameters[];

/* Its value. NAN stands for one that is not set. */
double *parameter_in(struct tuning *tuning, const struct parameter *parameter);

/* Refuses the option of a parameter whose bit `takes` lacks. */
void refuse_unused_parameters(const struct options *options, unsigned takes);

#endif
