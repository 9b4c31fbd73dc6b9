/* om-gen: makes up machines and jobs, at random or as one of the paper's traps. */
#include "base/hash.h"
#include "base/number.h"
#include "base/output.h"
#include "base/signals.h"
#include "gen/sampler.h"
#include "gen/trap.h"
#include "stream/write.h"

#include <inttypes.h>
#include <stdlib.h>

static const struct flag traffic_flags[] = {
    {"jobs", 'n', "N", "how many jobs, or inf (default 1000)"},
    {"machines", 'm', "N", "how many machines (default 10)"},
    {"sizes", 0, "DIST", "the sizes of the jobs (default lognormal)"},
    {"speeds", 0, "DIST", "the speeds, or a list such as 3,2,1 (default uniform)"},
    {"order", 0, "ORDER", "random, ascending or descending (default random)"},
    {"capacity", 0, "K", "slots for each machine (default 1)"},
    {"markets", 0, "K", "spread machines and jobs over K markets"},
    {0},
};

static const struct flag other_flags[] = {
    {"seed", 's', "SEED", "0 to 2^64-1, or random (default 1)"},
    {"epsilon", 0, "E", "how near the first two traps come to their bounds"},
    {"levels", 0, "N", "the length of randomized-trap (default 100)"},
    {"draw", 0, NULL, "stop randomized-trap where the seed says"},
    {0},
};

static void more_help(void)
{
    out_raw("\nDistributions, with their defaults:\n");
    for (const struct family *family = families; family->name; family++)
        help_entry(family->syntax, family->summary);
    out_raw("\nTraps:\n");
    help_entry("greedy-trap", "holds greedy to 1/(2-E) (default E 0.05)");
    help_entry("deterministic-trap", "holds any fixed rule to 0.618+E (default E 0.01)");
    help_entry("randomized-trap", "holds any algorithm to about 0.8");
}

static const struct command command = {
    "om-gen",
    "[TRAP]",
    "Write machines and jobs: seeded random ones, or a trap from the paper.",
    {traffic_flags, other_flags},
    more_help,
};

static void refuse_option(const struct options *options, const char *name, const char *instance)
{
    if (option(options, name))
        die_usage("--%s does not apply to %s; drop it", name, instance);
}

static void start_machine(uint64_t index)
{
    out_raw("#machine\tm");
    out_count(index + 1);
}

/* Random traffic */

static const char *const orders[] = {"random", "ascending", "descending", NULL};

struct traffic {
    const char *sizes_text, *speeds_text;
    struct sampler sizes, speeds;
    bool listed; /* the speeds are a list, not a distribution */
    uint64_t machines, capacity, markets, seed;
};

static struct distribution parse_distribution(const char *name, const char *text)
{
    struct distribution distribution;
    const char *const problem = distribution_parse(&distribution, text_of(text));

    if (problem)
        die_usage("--%s '%s' %s; see om-gen --help", name, SHOW(text_of(text)), problem);
    return distribution;
}

static void plan_machines(struct traffic *traffic, const struct options *options)
{
    const uint64_t listed = roster_add_speeds(NULL, text_of(traffic->speeds_text));

    traffic->listed = listed > 0;
    traffic->markets = option_count(options, "markets", 1, MACHINE_LIMIT, 0);
    traffic->capacity = option_count(options, "capacity", 1, SLOT_LIMIT, 1);
    traffic->machines = option_count(options, "machines", 1, MACHINE_LIMIT, listed ? listed : 10);
    if (traffic->machines < traffic->markets)
        traffic->machines = traffic->markets;
    if (listed && listed != traffic->machines)
        die_usage("--speeds lists %" PRIu64 " speeds, but -m or --markets calls for %" PRIu64
                  "; make them agree",
                  listed, traffic->machines);
    if (traffic->machines * traffic->capacity > SLOT_LIMIT)
        die_usage("this passes the limit of %d slots; lower -m or --capacity", SLOT_LIMIT);
    if (!listed)
        traffic->speeds = (struct sampler){
            .distribution = parse_distribution("speeds", traffic->speeds_text),
            .key = hash_key("om-gen speeds", traffic->seed),
        };
}

static struct traffic plan_traffic(const struct options *options)
{
    const bool endless = option_is(options, "jobs", "inf");
    const int order = option_choice(options, "order", orders);
    struct traffic traffic = {
        .sizes_text = option(options, "sizes") ? option(options, "sizes") : "lognormal",
        .speeds_text = option(options, "speeds") ? option(options, "speeds") : "uniform",
        .seed = option_seed(options),
    };

    for (const struct flag *flag = other_flags + 1; flag->name; flag++)
        refuse_option(options, flag->name, "random traffic");
    if (endless && order > ORDER_RANDOM)
        die_usage("an endless stream cannot be sorted; give -n a number, or drop --order");
    traffic.sizes = (struct sampler){
        .distribution = parse_distribution("sizes", traffic.sizes_text),
        .order = order < 0 ? ORDER_RANDOM : (enum order)order,
        .count = endless ? UINT64_MAX : option_count(options, "jobs", 0, UINT64_MAX - 1, 1000),
        .key = hash_key("om-gen sizes", traffic.seed),
    };
    plan_machines(&traffic, options);
    return traffic;
}

static void write_settings(const struct traffic *traffic)
{
    write_provenance(traffic->machines);
    write_key("jobs");
    if (traffic->sizes.count == UINT64_MAX)
        out_string("inf");
    else
        out_count(traffic->sizes.count);
    write_key("sizes");
    out_string(traffic->sizes_text);
    write_key("speeds");
    out_string(traffic->listed ? "listed" : traffic->speeds_text);
    write_key("order");
    out_string(orders[traffic->sizes.order]);
    write_key("capacity");
    out_count(traffic->capacity);
    if (traffic->markets) {
        write_key("markets");
        out_count(traffic->markets);
    }
    write_key("seed");
    out_count(traffic->seed);
    out_end_line();
}

static void write_draw(const struct sampler *sampler, double value, const char *what)
{
    if (value > NUMBER_MAX)
        die("a %s passes the limit of 1e150; choose smaller parameters, or fewer draws", what);
    out_field_end(sampler_format(sampler, out_reserve(FORMAT_ROOM), value));
}

static struct text market_name(char name[1 + FORMAT_ROOM], uint64_t index)
{
    name[0] = 'k';
    return text_between(name, format_count(name + 1, index + 1));
}

static void write_machines(struct traffic *traffic)
{
    struct roster list = {0};
    char name[1 + FORMAT_ROOM];

    if (traffic->listed)
        roster_add_speeds(&list, text_of(traffic->speeds_text));
    for (uint64_t i = 0; i < traffic->machines; i++) {
        double speed;
        start_machine(i);
        if (traffic->listed) {
            out_exact(list.fleet.machines[i].speed);
        } else {
            sampler_draw(&traffic->speeds, &speed, 1);
            write_draw(&traffic->speeds, speed, "speed");
        }
        write_machine_end(traffic->capacity,
                          traffic->markets ? market_name(name, i % traffic->markets) : text_of(""));
    }
    roster_free(&list);
}

static void write_jobs(struct traffic *traffic)
{
    struct sampler *const sampler = &traffic->sizes;
    const uint64_t key = hash_key("om-gen markets", traffic->seed);
    char name[1 + FORMAT_ROOM];
    double sizes[SAMPLER_BATCH];

    while (sampler->drawn < sampler->count && !signals_pending()) {
        const uint64_t first = sampler->drawn, left = sampler->count - first;
        const size_t count = left < SAMPLER_BATCH ? (size_t)left : SAMPLER_BATCH;

        sampler_draw(sampler, sizes, count);
        for (size_t i = 0; i < count; i++) {
            write_draw(sampler, sizes[i], "size");
            if (traffic->markets) {
                out_count(first + i + 1);
                out_text(
                    market_name(name, multiply_high(hash_index(first + i, key), traffic->markets)));
            }
            out_end_line();
        }
    }
}

/* Traps */

/* Builds the trap, and starts the #om line with its settings. */
static struct trap build_trap(const struct options *options, const char *name)
{
    const bool greedy = strcmp(name, "greedy-trap") == 0;
    const bool randomized = strcmp(name, "randomized-trap") == 0;
    const double epsilon = option_number(options, "epsilon", greedy ? 0.05 : 0.01);
    const uint64_t levels = option_count(options, "levels", 1, UINT64_MAX, 100);
    const uint64_t seed = option_seed(options);
    static struct trap trap;

    if (!greedy && !randomized && strcmp(name, "deterministic-trap") != 0)
        die_usage("'%s' is not a trap; choose greedy-trap, deterministic-trap or randomized-trap",
                  name);
    for (const struct flag *flag = traffic_flags; flag->name; flag++)
        refuse_option(options, flag->name, name);
    refuse_option(options, randomized ? "epsilon" : "levels", name);
    if (!randomized)
        refuse_option(options, "draw", name);

    const char *const range = randomized
                                  ? randomized_trap(&trap, levels)
                                  : (greedy ? greedy_trap : deterministic_trap)(&trap, epsilon);
    if (range)
        die_usage("--%s must be %s", randomized ? "levels" : "epsilon", range);

    write_provenance(trap.slow_count + 1);
    write_key("trap");
    out_string(name);
    write_key(randomized ? "levels" : "epsilon");
    out_exact(randomized ? (double)levels : epsilon);
    if (option(options, "draw")) {
        trap_draw_stop(&trap, seed);
        out_string("draw=1");
        write_key("seed");
        out_count(seed);
    }
    out_end_line();
    return trap;
}

static void write_long(double value)
{
    out_field_end(format_general(out_reserve(FORMAT_ROOM), value, EXACT_DIGITS));
    out_end_line();
}

static void write_trap(struct trap trap)
{
    for (size_t i = 0; i <= trap.slow_count; i++) {
        start_machine(i);
        write_long(i == 0 ? trap.fast : trap.slow);
    }
    for (size_t i = 0; i < trap.count; i++)
        write_long(trap.sizes[i]);
}

int main(int argc, char **argv)
{
    write_failures();
    const struct options options = options_parse(&command, argc, argv);

    if (options.operand_count > 1)
        die_usage("'%s' is one operand too many; name one trap at most", options.operands[1]);
    signals_defer();
    if (options.operand_count == 1) {
        write_trap(build_trap(&options, options.operands[0]));
    } else {
        struct traffic traffic = plan_traffic(&options);
        write_settings(&traffic);
        write_machines(&traffic);
        write_jobs(&traffic);
    }
    out_close();
    signals_allow(true);
    return 0;
}
