#include "gen/instance.h"

#include "base/error.h"
#include "base/hash.h"
#include "gen/trap.h"
#include "model/fleet.h"
#include "number/format.h"
#include "number/number.h"
#include "stream/settings.h"

#include <inttypes.h>
#include <math.h>

/* A machine's line lists its audiences, and must stay within the limit on lines. */
enum { AUDIENCE_LIMIT = 1000000, TRIANGLE_LIMIT = 10000 };

const struct flag traffic_flags[] = {
    {"jobs", 'n', "N", "how many jobs, or inf (default 1000)"},
    {"machines", 'm', "N", "how many machines (default 10)"},
    {"capacity", 0, "K", "slots for each machine (default 1)"},
    SEED_FLAG,
    FLAG_GROUP("To shape the traffic"),
    {"sizes", 0, "DIST", "the sizes of the jobs (default lognormal)"},
    {"speeds", 0, "DIST", "the speeds, or a list like 3,2,1 (default uniform)"},
    {"order", 0, "ORDER", "random, ascending or descending (default random)"},
    {"markets", 0, "K", "spread machines and jobs over K markets"},
    {"audiences", 0, "K", "give each job one of K audiences, for targeting"},
    {"reach", 0, "P", "a machine's chance to take an audience (default 0.3)"},
    {0},
};

const struct flag trap_flags[] = {
    FLAG_GROUP("For the traps"),
    {"epsilon", 0, "E", "how near the first three traps come to their bounds"},
    {"levels", 0, "N", "the length of randomized-trap (default 100)"},
    {"draw", 0, NULL, "stop randomized-trap where the seed says"},
    {0},
};

static void refuse(const struct options *options, const char *name, const char *instance)
{
    if (option(options, name))
        die_usage("--%s does not apply to %s; drop it", name, instance);
}

/* Refuses those options, but for the list `but` and the seed, which every instance takes. */
static void refuse_all_but(const struct options *options, const struct flag *flag, const char *but,
                           const char *instance)
{
    for (; flag->name; flag++)
        if (strcmp(flag->name, "seed") != 0 && !text_among(text_of(flag->name), but))
            refuse(options, flag->name, instance);
}

static void refuse_all(const struct options *options, const struct flag *flag, const char *instance)
{
    refuse_all_but(options, flag, "", instance);
}

static void choose_distribution(struct instance *instance, struct sampler *sampler,
                                const char *name, struct text text)
{
    const char *const problem = distribution_parse(&sampler->distribution, text);

    if (problem)
        die_usage("--%s '%s' %s; see om-gen --help", name, SHOW(text), problem);
    set_string(&instance->settings, name, text.at);
}

static void plan_machines(struct instance *instance, const struct options *options, uint64_t seed)
{
    const char *const given = option(options, "speeds");
    const struct text text = text_of(given ? given : "uniform");
    const size_t listed = number_list(text, NULL);
    struct sampler *const speeds = &instance->speeds;

    instance->markets = option_count(options, "markets", 1, MACHINE_LIMIT, 0);
    instance->capacity = option_count(options, "capacity", 1, SLOT_LIMIT, 1);
    speeds->count = option_count(options, "machines", 1, MACHINE_LIMIT, listed ? listed : 10);
    speeds->key = hash_key("om-gen speeds", seed);
    if (speeds->count < instance->markets)
        speeds->count = instance->markets;
    if (speeds->count * instance->capacity > SLOT_LIMIT)
        die_usage("-m times --capacity passes the limit of %d slots; lower either", SLOT_LIMIT);
    if (!listed) {
        choose_distribution(instance, speeds, "speeds", text);
        return;
    }
    if (listed != speeds->count)
        die_usage("--speeds lists %zu speeds, but -m or --markets asks for %" PRIu64
                  " machines; make them agree",
                  listed, speeds->count);
    speeds->list = allocate(listed, sizeof *speeds->list);
    number_list(text, speeds->list);
    set_string(&instance->settings, "speeds", "listed");
}

static void plan_audiences(struct instance *instance, const struct options *options)
{
    instance->audiences = option_count(options, "audiences", 1, AUDIENCE_LIMIT, 0);
    instance->reach = option_number(options, "reach", 0.3);
    if (instance->audiences == 0) {
        refuse(options, "reach", "jobs without --audiences");
        return;
    }
    if (instance->reach > 1)
        die_usage("--reach is a probability; give a number from 0 to 1");
    set_count(&instance->settings, "audiences", instance->audiences);
    set_exact(&instance->settings, "reach", instance->reach);
}

void plan_traffic(struct instance *instance, const struct options *options, uint64_t seed)
{
    static const char *const orders[] = {"random", "ascending", "descending", NULL};
    const char *const distribution = option(options, "sizes");
    const int order = option_choice(options, "order", orders);
    struct sampler *const sizes = &instance->sizes;

    refuse_all(options, trap_flags, "random traffic");
    sizes->order = order < 0 ? ORDER_RANDOM : (enum order)order;
    sizes->key = hash_key("om-gen sizes", seed);
    if (option_is(options, "jobs", "inf")) {
        if (sizes->order != ORDER_RANDOM)
            die_usage("an endless stream cannot be sorted; give -n a number, or drop --order");
        sizes->count = ENDLESS;
        set_string(&instance->settings, "jobs", "inf");
    } else {
        sizes->count = option_count(options, "jobs", 0, ENDLESS - 1, 1000);
        set_count(&instance->settings, "jobs", sizes->count);
    }
    choose_distribution(instance, sizes, "sizes",
                        text_of(distribution ? distribution : "lognormal"));
    plan_machines(instance, options, seed);

    set_string(&instance->settings, "order", orders[sizes->order]);
    set_count(&instance->settings, "capacity", instance->capacity);
    if (instance->markets)
        set_count(&instance->settings, "markets", instance->markets);
    plan_audiences(instance, options);
    set_count(&instance->settings, "seed", seed);
}

static void build_by_epsilon(struct instance *instance, const struct options *options,
                             struct trap *trap, const char *name, bool greedy)
{
    const double epsilon = option_number(options, "epsilon", greedy ? 0.05 : 0.01);
    const char *const range = (greedy ? greedy_trap : deterministic_trap)(trap, epsilon);

    refuse(options, "levels", name);
    refuse(options, "draw", name);
    if (range)
        die_usage("--epsilon must be %s", range);
    set_exact(&instance->settings, "epsilon", epsilon);
}

static void build_by_levels(struct instance *instance, const struct options *options,
                            struct trap *trap, const char *name, uint64_t seed)
{
    const uint64_t levels = option_count(options, "levels", 1, MOST_LEVELS, 100);

    refuse(options, "epsilon", name);
    randomized_trap(trap, (int)levels);
    set_count(&instance->settings, "levels", levels);
    if (option(options, "draw")) {
        trap_draw_stop(trap, seed);
        set_count(&instance->settings, "draw", 1);
        set_count(&instance->settings, "seed", seed);
    }
}

/*
 * One machine, and sizes that rise by the factor 1 + epsilon. They span a factor of about e^3, or
 * 20. That is over two intervals of doubling, whose last one may end anywhere.
 */
static void plan_doubling_trap(struct instance *instance, const struct options *options,
                               const char *name)
{
    const double epsilon = option_number(options, "epsilon", 0.001);
    char sizes[sizeof "geometric:" + FORMAT_ROOM] = "geometric:";

    refuse(options, "levels", name);
    refuse(options, "draw", name);
    refuse_all(options, traffic_flags, name);
    if (epsilon < 1e-6 || epsilon > 1)
        die_usage("--epsilon must be from 0.000001 to 1");
    *format_general(sizes + strlen(sizes), 1 + epsilon, VALUE_DIGITS) = '\0';
    distribution_parse(&instance->speeds.distribution, text_of("const:1"));
    distribution_parse(&instance->sizes.distribution, text_of(sizes));
    instance->speeds.count = instance->capacity = 1;
    instance->sizes.count = 1 + (uint64_t)round(3 / epsilon);
    set_exact(&instance->settings, "epsilon", epsilon);
    set_count(&instance->settings, "jobs", instance->sizes.count);
}

/* msvv nears 1 - 1/e only with many machines and small bids, so budgets raise both defaults. */
static void plan_triangle(struct instance *instance, const struct options *options,
                          const char *name)
{
    refuse_all(options, trap_flags, name);
    refuse_all_but(options, traffic_flags, "machines,capacity", name);
    instance->triangle = true;
    instance->audiences =
        option_count(options, "machines", 1, TRIANGLE_LIMIT, instance->budgets ? 100 : 10);
    instance->capacity = option_count(options, "capacity", 1, SLOT_LIMIT / instance->audiences,
                                      instance->budgets ? 100 : 1);
    distribution_parse(&instance->speeds.distribution, text_of("const:1"));
    instance->sizes.distribution = instance->speeds.distribution;
    instance->speeds.count = instance->audiences;
    instance->sizes.count = instance->audiences * instance->capacity;
    set_count(&instance->settings, "jobs", instance->sizes.count);
    set_count(&instance->settings, "capacity", instance->capacity);
}

void plan_trap(struct instance *instance, const struct options *options, uint64_t seed,
               const char *name)
{
    const bool greedy = strcmp(name, "greedy-trap") == 0;
    struct trap trap = {0};

    set_string(&instance->settings, "trap", name);
    instance->budgets = strcmp(name, "adwords-trap") == 0;
    if (instance->budgets || strcmp(name, "triangle") == 0) {
        plan_triangle(instance, options, name);
        return;
    }
    if (strcmp(name, "doubling-trap") == 0) {
        plan_doubling_trap(instance, options, name);
        return;
    }
    if (greedy || strcmp(name, "deterministic-trap") == 0)
        build_by_epsilon(instance, options, &trap, name, greedy);
    else if (strcmp(name, "randomized-trap") == 0)
        build_by_levels(instance, options, &trap, name, seed);
    else
        die_usage("'%s' is not a trap; choose greedy-trap, doubling-trap, deterministic-trap, "
                  "randomized-trap, triangle or adwords-trap",
                  name);
    refuse_all(options, traffic_flags, name);

    double *const speeds = allocate(trap.slow_count + 1, sizeof *speeds);
    for (size_t i = 0; i <= trap.slow_count; i++)
        speeds[i] = i == 0 ? trap.fast : trap.slow;
    instance->capacity = 1;
    instance->speeds =
        (struct sampler){.list = speeds, .long_form = true, .count = trap.slow_count + 1};
    instance->sizes = (struct sampler){.list = trap.sizes, .long_form = true, .count = trap.count};
}
