#include "run/policy.h"

#include "io/output.h"
#include "run/horizon.h"
#include "run/scope.h"

#include <math.h>

const struct flag plan_flags[] = {
    FLAG_GROUP("To plan ahead, which earns most"),
    {"history", 0, "FILE", "plan for traffic like that in this log"},
    {"expect", 0, "N", "plan for N jobs in all"},
    {"until", 0, "TIME", "plan up to this time (default: the last end date)"},
    {0},
};

const struct algorithm *policy_algorithm(struct text name)
{
    const struct algorithm *const algorithm = algorithm_named(name);
    struct buffer names = {0};

    if (algorithm)
        return algorithm;
    for (size_t i = 0; algorithms[i]; i++) {
        buffer_add_string(&names, i > 0 ? ", " : "");
        buffer_add_string(&names, algorithms[i]->name);
    }
    die_usage("there is no algorithm '%s'; choose from %s", SHOW(name),
              SHOW_UP_TO(512, buffer_text(&names)));
}

void confirm_option(bool agrees, const char *name)
{
    if (!agrees)
        die_usage("--%s differs from the run that is resumed; drop the option", name);
}

static bool asks_for_plan(const struct options *options)
{
    return option(options, "expect") || option(options, "history") || option(options, "until");
}

struct policy policy_from(const struct options *options, unsigned takes)
{
    const double c = option_number(options, "base", DEFAULT_C);
    if (c <= 1)
        die_usage("the base -c must be above 1");
    struct tuning tuning = tuning_for(c);

    refuse_unused_parameters(options, takes);
    for (const struct parameter *parameter = parameters; parameter->bit; parameter++) {
        double *const value = parameter_in(&tuning, parameter);
        *value = option_number(options, parameter->option, *value);
    }
    tuning.seed = option_seed(options);

    struct policy policy = {.tuning = tuning,
                            .until = NO_HORIZON,
                            .expect = option_count(options, "expect", 1, UINT64_MAX / 2, 0),
                            .history.name = option(options, "history")};
    if (asks_for_plan(options) && !(takes & TAKES_PLAN)) {
        note("only planned uses --expect, --history and --until, and -a does not name it");
        policy.history.name = NULL;
        policy.expect = 0;
    }
    return policy;
}

/* A plan goes by the jobs' times if it can, since their number is seldom known in advance. */
bool policy_aim(struct policy *policy, const struct options *options, const struct input *input,
                const struct header *header)
{
    struct tuning *const tuning = &policy->tuning;

    if (option(options, "until")) {
        const int64_t until = time_given(options, UNTIL, input, &header->targeting);
        confirm_option(until == policy->until || !policy->logged || policy->amendable, "until");
        policy->until = until;
    }
    if (header->targeting.time)
        tuning->until = policy->until != NO_HORIZON ? policy->until
                                                    : horizon_of(&header->fleet, RUNNING_MACHINES);

    /* If planned was named and has nothing else to go by, paused and idle machines' ends count. */
    if (header->targeting.time && tuning->until == NO_HORIZON && policy->must_plan &&
        !policy->history.name && policy->expect == 0)
        tuning->until = horizon_of(&header->fleet, ALL_MACHINES);
    policy->on_clock =
        header->targeting.time && (tuning->until != NO_HORIZON || policy->history.name);
    if (policy->on_clock && policy->expect > 0)
        note("--expect is not needed, as the plan goes by the times of the jobs");
    tuning->expected = policy->on_clock ? 0 : policy->expect;
    return policy->on_clock || policy->expect > 0 || policy->history.name;
}

bool policy_plans_to_last_end(const struct policy *policy, const struct algorithm *algorithm)
{
    return algorithm->takes & TAKES_PLAN && policy->until == NO_HORIZON &&
           policy->tuning.until != NO_HORIZON;
}

void policy_check(const struct policy *policy, const struct algorithm *algorithm,
                  const struct header *header)
{
    if (header->targeting.capped && !(algorithm->takes & TAKES_CAP))
        die_usage("%s counts on displacing jobs, which --cap and --contracts rule out; take "
                  "planned, greedy, ranking, balance or msvv",
                  algorithm->name);
    check_scope(algorithm, header);
    if (header->targeting.capped && !isnan(policy->tuning.guarantee))
        die_usage("no guarantee can hold under --cap or --contracts; drop --guarantee");
    if (algorithm->takes & TAKES_PLAN && header->fleet.sealed && !policy->on_clock &&
        policy->expect == 0 && !policy->history.name)
        die_usage(
            "%s needs to know how much traffic is to come; give --expect N or --history FILE, or "
            "--time with --until",
            algorithm->name);
    check_guarantee(&policy->tuning, algorithm, &header->fleet);
}

struct policy policy_choose(const struct options *options, const struct header *header)
{
    const char *const name = option(options, "algorithm");
    const struct algorithm *const algorithm = name ? policy_algorithm(text_of(name))
                                              : asks_for_plan(options) ? &planned
                                                                       : NULL;
    struct policy policy = policy_from(options, algorithm ? algorithm->takes
                                                : targeting_is_on(&header->targeting)
                                                    ? certified.takes
                                                    : guarded.takes | certified.takes);

    policy.algorithm = algorithm;
    policy.must_plan = algorithm == &planned;
    if (algorithm)
        policy_check(&policy, algorithm, header);
    return policy;
}

static const struct algorithm *default_for(const struct targeting *targeting, bool horizon)
{
    if (horizon)
        return &planned;
    if (!targeting->capped)
        return targeting_is_on(targeting) ? &certified : &guarded;
    note("with no end date or history to plan from, --cap takes greedy, which fills machines with "
         "their first jobs; planned can earn far more, given --history, --expect or --until");
    return &greedy;
}

struct run *policy_start(struct policy *policy, const struct options *options,
                         const struct input *input, const struct header *header,
                         struct arena *arena)
{
    const struct fleet *const fleet = &header->fleet;
    struct run *const runs = arena_take(arena, fleet->market_count, sizeof *runs);
    const bool horizon = policy_aim(policy, options, input, header);

    if (!policy->algorithm) {
        policy->algorithm = default_for(&header->targeting, horizon);
        refuse_unused_parameters(options, policy->algorithm->takes);
    }
    policy_check(policy, policy->algorithm, header);
    if (policy_plans_to_last_end(policy, policy->algorithm))
        horizon_note_borrowed(fleet, policy->tuning.until);
    policy_read_history(policy, input, header, arena);
    for (uint32_t i = 0; i < fleet->market_count; i++)
        run_start(&runs[i], arena, &fleet->markets[i], policy->algorithm, &policy->tuning);
    return runs;
}

void policy_read_history(struct policy *policy, const struct input *input,
                         const struct header *header, struct arena *arena)
{
    if (!policy->history.name)
        return;
    policy->tuning.history =
        history_read(&policy->history, policy->amendable, input, header, arena);
    if (policy->expect == 0 && !policy->on_clock)
        policy->tuning.expected = policy->expect = policy->history.jobs;
}

void policy_help(void)
{
    out_format("\nAlgorithms:\n");
    for (size_t i = 0; algorithms[i]; i++)
        help_entry(algorithms[i]->name, algorithms[i]->summary);
}
