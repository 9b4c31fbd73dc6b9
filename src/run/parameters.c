#include "run/parameters.h"

#include "base/error.h"

#include <stddef.h>

const struct flag tuning_flags[] = {
    FLAG_GROUP("To tune the algorithms"),
    {"base", 'c', "C", "the base of doubling and guarded (default 3.55829)"},
    {"guarantee", 0, "G", "the share to guarantee; less can earn more"},
    {"gamma", 0, "G", "the jump that threshold waits for (default 0.618...)"},
    {0},
};

const struct parameter parameters[] = {
    {TAKES_C, "base", "c", offsetof(struct tuning, c)},
    {TAKES_GUARANTEE, "guarantee", "guarantee", offsetof(struct tuning, guarantee)},
    {TAKES_GAMMA, "gamma", "gamma", offsetof(struct tuning, gamma)},
    {0},
};

double *parameter_in(struct tuning *tuning, const struct parameter *parameter)
{
    return (double *)(void *)((char *)tuning + parameter->offset);
}

void refuse_unused_parameters(const struct options *options, unsigned takes)
{
    for (const struct parameter *parameter = parameters; parameter->bit; parameter++)
        if (option(options, parameter->option) && !(takes & parameter->bit))
            die_usage("--%s has no effect on the algorithm chosen; drop it, or change -a",
                      parameter->option);
}
