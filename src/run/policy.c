#include "run/policy.h"

#include "io/output.h"
#include "online/index/price.h"
#include "run/history.h"
#include "run/horizon.h"

#include <inttypes.h>
#include <math.h>
#include <unistd.h>

const struct flag plan_flags[] = {
    FLAG_GROUP("To plan ahead, which earns most"),
    {"history", 0, "FILE", "plan for traffic like that in this log"},
    {"expect", 0, "N", "plan for N jobs in all"},
    {"until", 0, "TIME", "plan up to this time (default: the last end date)"},
    {0},
};

const struct flag tuning_flags[] = {
    FLAG_GROUP("To tune the algorithms"),
    {"base", 'c', "C", "the base of doubling and guarded (default 3.55829)"},
    {"guarantee", 0, "G", "the share to guarantee; less can earn more"},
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

static const struct algorithm *algorithm_named(struct text name)
{
    const struct algorithm *const *algorithm = algorithms;
    while (*algorithm && !text_is(name, (*algorithm)->name))
        algorithm++;
    return *algorithm;
}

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

static void refuse_unused(const struct options *options, unsigned takes)
{
    for (const struct parameter *parameter = parameters; parameter->bit; parameter++)
        if (option(options, parameter->option) && !(takes & parameter->bit))
            die_usage("--%s has no effect on the algorithm chosen; drop it, or change -a",
                      parameter->option);
}

static void confirm(bool agrees, const char *name)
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

    refuse_unused(options, takes);
    for (const struct parameter *parameter = parameters; parameter->bit; parameter++) {
        double *const value = value_in(&tuning, parameter);
        *value = option_number(options, parameter->option, *value);
    }
    tuning.seed = option_seed(options);

    struct policy policy = {.tuning = tuning,
                            .until = NO_HORIZON,
                            .expect = option_count(options, "expect", 1, UINT64_MAX / 2, 0),
                            .history = option(options, "history")};
    if (asks_for_plan(options) && !(takes & TAKES_PLAN)) {
        note("only planned uses --expect, --history and --until, and -a does not name it");
        policy.history = NULL;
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
        confirm(until == policy->until || !policy->logged || policy->amendable, "until");
        policy->until = until;
    }
    if (header->targeting.time)
        tuning->until = policy->until != NO_HORIZON ? policy->until
                                                    : horizon_of(&header->fleet, RUNNING_MACHINES);

    /* If planned was named and has nothing else to go by, paused and idle machines' ends count. */
    if (header->targeting.time && tuning->until == NO_HORIZON && policy->must_plan &&
        !policy->history && policy->expect == 0)
        tuning->until = horizon_of(&header->fleet, ALL_MACHINES);
    policy->on_clock = header->targeting.time && (tuning->until != NO_HORIZON || policy->history);
    if (policy->on_clock && policy->expect > 0)
        note("--expect is not needed, as the plan goes by the times of the jobs");
    tuning->expected = policy->on_clock ? 0 : policy->expect;
    return policy->on_clock || policy->expect > 0 || policy->history;
}

bool policy_plans_to_last_end(const struct policy *policy, const struct algorithm *algorithm)
{
    return algorithm->takes & TAKES_PLAN && policy->until == NO_HORIZON &&
           policy->tuning.until != NO_HORIZON;
}

/* om prints a guarantee to six decimals, perhaps rounded up, and must accept what it prints. */
#define PRINTED_ROUNDING 5e-7

static void check_guarantee(const struct tuning *tuning, const struct algorithm *algorithm,
                            const struct fleet *fleet)
{
    const uint32_t capacity = least_capacity(fleet->machines, fleet->count);

    if (isnan(tuning->guarantee) || !(algorithm->takes & TAKES_GUARANTEE))
        return;
    if (algorithm->takes & TAKES_C && isnan(tuning->alpha))
        die_usage("there is no guarantee for a base below e; drop --guarantee, or raise -c");
    if (algorithm->takes & TAKES_C && tuning->guarantee > tuning->alpha + PRINTED_ROUNDING)
        die_usage("--guarantee can be at most %.6f with this base", tuning->alpha);
    if (!(algorithm->takes & TAKES_C) && fleet->sealed &&
        tuning->guarantee > price_guarantee(capacity) + PRINTED_ROUNDING)
        die_usage("--guarantee can be at most %.6f for %s, as the least capacity is %u",
                  price_guarantee(capacity), algorithm->name, (unsigned)capacity);
}

/* Refuses an algorithm that does not suit the problem. Some checks wait for a sealed fleet. */
static void check_scope(const struct algorithm *algorithm, const struct header *header)
{
    const struct fleet *const fleet = &header->fleet;

    if (algorithm->scope == FOR_COMPLETE_GRAPH && targeting_is_on(&header->targeting))
        die_usage("%s needs every job to be able to go to every machine, which targeting rules "
                  "out; take certified for a guarantee",
                  algorithm->name);
    if (algorithm->scope == FOR_GOALS && fleet->sealed && !header->targeting.capped)
        die_usage("%s fills each machine up to its goal; give --cap, or --contracts for budgets",
                  algorithm->name);
    if (algorithm->scope == FOR_SINGLE_SLOTS && header->targeting.orders)
        die_usage("%s is for plain graphs, and cannot heed dates, reserves, caps or other terms of "
                  "orders; take certified or planned",
                  algorithm->name);
    for (size_t i = 0; algorithm->scope == FOR_SINGLE_SLOTS && i < fleet->count; i++)
        if (fleet->machines[i].capacity > 1)
            die_usage("%s needs capacities of 1, but '%s' has more; take certified, which "
                      "guarantees more from capacity 2",
                      algorithm->name, SHOW(fleet->machines[i].name));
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
        policy->expect == 0 && !policy->history)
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
        refuse_unused(options, policy->algorithm->takes);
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
    if (!policy->history)
        return;
    const struct place place = {policy->history, 0};
    const bool by_log = policy->history == policy->recorded;
    if (by_log && (access(policy->history, R_OK) != 0 || strcmp(policy->history, "-") == 0))
        die_at(place,
               "the run was planned from this history, which is gone; name it with --history");

    const struct history *const history =
        history_read(&policy->history, input, header, arena, policy->history_is_journal);
    if (policy->amendable) {
        if (history->checksum != policy->history_sum && !policy->history_is_journal)
            note_at(place,
                    "this history differs from the one that the run had; the plan uses the new "
                    "one from now on");
        policy->recorded = NULL;
        policy->history_sum = 0;
    }
    if (policy->recorded && history->jobs != policy->history_jobs)
        die_at(place,
               "this history has %" PRIu64 " jobs, but the run was planned from one of %" PRIu64
               "; name that with --history",
               history->jobs, policy->history_jobs);
    if (policy->history_sum != 0 && history->checksum != policy->history_sum)
        die_at(
            place,
            "this history is as long as the one that the run was planned from, but has other jobs; "
            "name that one with --history");
    policy->history_sum = policy->recorded ? policy->history_sum : history->checksum;
    policy->history_jobs = history->jobs;
    policy->tuning.history = history;
    if (policy->expect == 0 && !policy->on_clock)
        policy->tuning.expected = policy->expect = history->jobs;
}

void policy_write(const struct policy *policy, struct buffer *settings)
{
    struct tuning tuning = policy->tuning;

    set_string(settings, "algorithm", policy->algorithm->name);
    set_count(settings, "seed", tuning.seed);
    for (const struct parameter *parameter = parameters; parameter->bit; parameter++) {
        const double value = *value_in(&tuning, parameter);
        if (policy->algorithm->takes & parameter->bit && !isnan(value))
            set_exact(settings, parameter->key, value);
    }
    if (policy->expect > 0)
        set_count(settings, "expect", policy->expect);
    if (policy->until != NO_HORIZON && policy->algorithm->takes & TAKES_PLAN)
        set_string(settings, "until", SHOW_TIME(policy->until));
    if (policy->history_is_journal)
        return;
    if (policy->history) {
        set_name(settings, "history", policy->recorded ? policy->recorded : policy->history);
        set_count(settings, "history-jobs", policy->history_jobs);
    }
    if (policy->history_sum != 0)
        set_count(settings, "history-sum", policy->history_sum);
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
        if (text.at && !number_parse(text, value_in(&tuning, parameter)))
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
        policy.history = decoded(&header->arena, setting(settings, "history"));
        policy.recorded = policy.history;
        if (!count_parse(setting(settings, "history-jobs"), &policy.history_jobs))
            refuse_log(place, "history-jobs");
        if (setting(settings, "history-sum").at &&
            !count_parse(setting(settings, "history-sum"), &policy.history_sum))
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
    confirm(!name || policy_algorithm(text_of(name)) == policy.algorithm, "algorithm");
    if (!name || policy.algorithm->takes & TAKES_PLAN) {
        confirm(option_count(options, "expect", 1, UINT64_MAX / 2, policy.expect) == policy.expect,
                "expect");
        confirm(!history || policy.history || (amendable && policy.algorithm == &planned),
                "history");
        policy.history = history ? history : policy.history;
    }
    confirm(!option(options, "seed") || option_is(options, "seed", "random") ||
                option_seed(options) == tuning.seed,
            "seed");
    for (const struct parameter *parameter = parameters; parameter->bit; parameter++)
        confirm(!option(options, parameter->option) ||
                    option_number(options, parameter->option, 0) == *value_in(&tuning, parameter),
                parameter->option);
    return policy;
}

void policy_help(void)
{
    out_format("\nAlgorithms:\n");
    for (size_t i = 0; algorithms[i]; i++)
        help_entry(algorithms[i]->name, algorithms[i]->summary);
}
