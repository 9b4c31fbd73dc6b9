#include "stream/policy.h"

#include "io/output.h"
#include "number/number.h"
#include "stream/write.h"

#include <math.h>
#include <stddef.h>

const struct flag tuning_flags[] = {
    SEED_FLAG,
    {"base", 'c', "C", "the base of doubling and guarded (default 3.55829)"},
    {"guarantee", 0, "G", "what guarded must keep; less is greedier (default: all)"},
    {"gamma", 0, "G", "the jump that threshold waits for (default 0.618...)"},
    {0},
};

/* The parameters that are real numbers. NAN stands for one that is not set. */
static const struct parameter {
    unsigned bit;
    const char *option, *key;
    size_t offset;
} parameters[] = {
    {TAKES_C, "base", "c", offsetof(struct tuning, c)},
    {TAKES_GUARANTEE, "guarantee", "guarantee", offsetof(struct tuning, guarantee)},
    {TAKES_GAMMA, "gamma", "gamma", offsetof(struct tuning, gamma)},
    {0},
};

static double *value_in(struct tuning *tuning, const struct parameter *parameter)
{
    return (double *)(void *)((char *)tuning + parameter->offset);
}

const struct algorithm *policy_algorithm(struct text name)
{
    const struct algorithm *const algorithm = algorithm_named(name);
    struct buffer names = {0};

    if (algorithm)
        return algorithm;
    for (size_t i = 0; algorithms[i]; i++) {
        buffer_add(&names, text_of(i > 0 ? ", " : ""));
        buffer_add(&names, text_of(algorithms[i]->name));
    }
    die_usage("there is no algorithm '%s'; choose from %s", SHOW(name), SHOW(buffer_text(&names)));
}

struct tuning policy_tuning(const struct options *options, unsigned takes)
{
    const double c = option_number(options, "base", DEFAULT_C);
    if (c <= 1)
        die_usage("the base -c must be above 1");
    struct tuning tuning = tuning_for(c);

    for (const struct parameter *parameter = parameters; parameter->bit; parameter++) {
        double *const value = value_in(&tuning, parameter);
        if (option(options, parameter->option) && !(takes & parameter->bit))
            die_usage("--%s has no effect on the algorithm chosen; drop it, or change -a",
                      parameter->option);
        *value = option_number(options, parameter->option, *value);
    }
    if (!isnan(tuning.guarantee) && isnan(tuning.alpha))
        die_usage("there is no guarantee for a base below e; drop --guarantee, or raise -c");
    /* The figure that om-bound prints is rounded, perhaps up. */
    if (tuning.guarantee > tuning.alpha + 5e-7)
        die_usage("--guarantee can be at most %.6f with this base", tuning.alpha);
    tuning.seed = option_seed(options);
    return tuning;
}

void policy_write(const struct policy *policy)
{
    struct tuning tuning = policy->tuning;

    write_key("algorithm");
    out_string(policy->algorithm->name);
    write_key("seed");
    out_count(tuning.seed);
    for (const struct parameter *parameter = parameters; parameter->bit; parameter++) {
        const double value = *value_in(&tuning, parameter);
        if (policy->algorithm->takes & parameter->bit && !isnan(value)) {
            write_key(parameter->key);
            out_exact(value);
        }
    }
}

static _Noreturn void refuse_log(struct place place, const char *key)
{
    die_at(place, "its #om line has no valid %s; resume from the output of om-assign", key);
}

struct policy policy_read(const struct roster *roster, struct place place)
{
    const struct algorithm *const algorithm = algorithm_named(roster_setting(roster, "algorithm"));
    double c = DEFAULT_C;

    if (!algorithm)
        refuse_log(place, "algorithm");
    if (algorithm->takes & TAKES_C && (!number_parse(roster_setting(roster, "c"), &c) || c <= 1))
        refuse_log(place, "c");
    struct tuning tuning = tuning_for(c);
    if (!count_parse(roster_setting(roster, "seed"), &tuning.seed))
        refuse_log(place, "seed");

    for (const struct parameter *parameter = parameters; parameter->bit; parameter++) {
        const struct text text = roster_setting(roster, parameter->key);
        if (text.at && !number_parse(text, value_in(&tuning, parameter)))
            refuse_log(place, parameter->key);
    }
    return (struct policy){algorithm, tuning};
}

static void confirm(bool agrees, const char *name)
{
    if (!agrees)
        die_usage("--%s differs from the run that is resumed; drop the option", name);
}

void policy_confirm(const struct policy *policy, const struct options *options)
{
    const char *const name = option(options, "algorithm");
    struct tuning tuning = policy->tuning;

    confirm(!name || policy_algorithm(text_of(name)) == policy->algorithm, "algorithm");
    confirm(!option(options, "seed") || option_is(options, "seed", "random") ||
                option_seed(options) == tuning.seed,
            "seed");
    for (const struct parameter *parameter = parameters; parameter->bit; parameter++)
        confirm(!option(options, parameter->option) ||
                    option_number(options, parameter->option, 0) == *value_in(&tuning, parameter),
                parameter->option);
}

void policy_help(void)
{
    out_raw("\nAlgorithms:\n");
    for (size_t i = 0; algorithms[i]; i++)
        help_entry(algorithms[i]->name, algorithms[i]->summary);
}
