#include "run/policy_line.h"

#include "time/time.h"

#include <math.h>

void policy_write(const struct policy *policy, struct buffer *settings)
{
    struct tuning tuning = policy->tuning;

    set_string(settings, "algorithm", policy->algorithm->name);
    set_count(settings, "seed", tuning.seed);
    for (const struct parameter *parameter = parameters; parameter->bit; parameter++) {
        const double value = *parameter_in(&tuning, parameter);
        if (policy->algorithm->takes & parameter->bit && !isnan(value))
            set_exact(settings, parameter->key, value);
    }
    if (policy->expect > 0)
        set_count(settings, "expect", policy->expect);
    if (policy->until != NO_HORIZON && policy->algorithm->takes & TAKES_PLAN)
        set_string(settings, "until", SHOW_TIME(policy->until));
    if (policy->history.is_journal)
        return;
    if (policy->history.name) {
        set_name(settings, "history",
                 policy->history.recorded ? policy->history.recorded : policy->history.name);
        set_count(settings, "history-jobs", policy->history.jobs);
    }
    if (policy->history.sum != 0)
        set_count(settings, "history-sum", policy->history.sum);
}

static _Noreturn void refuse_log(struct place place, const char *key)
{
    die_at(place, "its #om line has no valid %s; resume from the output of om-assign", key);
}

static struct policy read_settings(struct header *header, struct place place)
{
    const struct text settings = buffer_text(&header->provenance);
    const struct algorithm *const algorithm = algorithm_named(setting(settings, "algorithm"));
    double c = DEFAULT_C;

    if (!algorithm)
        refuse_log(place, "algorithm");
    if (setting(settings, "edited").at && !algorithm->follow)
        die_at(place,
               "its #om line says that the machines were edited, but %s cannot follow edits; go on "
               "from the log as om-assign wrote it",
               algorithm->name);
    if (algorithm->takes & TAKES_C && (!number_parse(setting(settings, "c"), &c) || c <= 1))
        refuse_log(place, "c");
    struct tuning tuning = tuning_for(c);
    if (!count_parse(setting(settings, "seed"), &tuning.seed))
        refuse_log(place, "seed");

    for (const struct parameter *parameter = parameters; parameter->bit; parameter++) {
        const struct text text = setting(settings, parameter->key);
        if (text.at && !number_parse(text, parameter_in(&tuning, parameter)))
            refuse_log(place, parameter->key);
    }
    struct policy policy = {.algorithm = algorithm, .tuning = tuning, .until = NO_HORIZON};

    if (!(algorithm->takes & TAKES_PLAN))
        return policy;
    if ((setting(settings, "expect").at || !header->targeting.time) &&
        (!count_parse(setting(settings, "expect"), &policy.expect) || policy.expect == 0))
        refuse_log(place, "expect");
    if (setting(settings, "until").at &&
        !stream_time_parse(setting(settings, "until"), &policy.until))
        refuse_log(place, "until");
    if (setting(settings, "history").at) {
        policy.history.name = decoded(&header->arena, setting(settings, "history"));
        policy.history.recorded = policy.history.name;
        if (!count_parse(setting(settings, "history-jobs"), &policy.history.jobs))
            refuse_log(place, "history-jobs");
        if (setting(settings, "history-sum").at &&
            !count_parse(setting(settings, "history-sum"), &policy.history.sum))
            refuse_log(place, "history-sum");
    }
    return policy;
}

struct policy policy_read(struct header *header, struct place place, const struct options *options,
                          bool amendable)
{
    struct policy policy = read_settings(header, place);
    const char *const name = option(options, "algorithm");
    const char *const history = option(options, "history");
    struct tuning tuning = policy.tuning;

    policy.logged = true;
    policy.must_plan = policy.algorithm == &planned;
    policy.amendable = amendable;
    confirm_option(!name || policy_algorithm(text_of(name)) == policy.algorithm, "algorithm");
    if (!name || policy.algorithm->takes & TAKES_PLAN) {
        confirm_option(option_count(options, "expect", 1, UINT64_MAX / 2, policy.expect) ==
                           policy.expect,
                       "expect");
        confirm_option(!history || policy.history.name ||
                           (amendable && policy.algorithm == &planned),
                       "history");
        policy.history.name = history ? history : policy.history.name;
    }
    confirm_option(!option(options, "seed") || option_is(options, "seed", "random") ||
                       option_seed(options) == tuning.seed,
                   "seed");
    for (const struct parameter *parameter = parameters; parameter->bit; parameter++)
        confirm_option(!option(options, parameter->option) ||
                           option_number(options, parameter->option, 0) ==
                               *parameter_in(&tuning, parameter),
                       parameter->option);
    return policy;
}
