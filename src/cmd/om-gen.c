/* om-gen: makes up machines and jobs, at random or as one of the paper's traps. */
#include "base/hash.h"
#include "base/progress.h"
#include "gen/instance.h"
#include "io/output.h"
#include "io/signals.h"
#include "number/number.h"
#include "stream/write.h"

static void more_help(void)
{
    out_format("\nDistributions, with their defaults:\n");
    for (const struct family *family = families; family->name; family++)
        help_entry(family->syntax, family->summary);
    out_format("\nTraps:\n");
    help_entry("greedy-trap", "holds greedy to 1/(2-E) (default E 0.05)");
    help_entry("doubling-trap", "holds doubling to its guarantee (default E 0.001)");
    help_entry("deterministic-trap", "holds deterministic rules to 0.618+E (default E 0.01)");
    help_entry("randomized-trap", "holds any algorithm to about 0.8");
    help_entry("triangle", "targeting that holds greedy to 0.5 (-m, --capacity)");
    help_entry("adwords-trap", "the same with budgets, on which msvv earns 1-1/e");
}

static const struct command command = {
    .name = "om-gen",
    .operands = "[TRAP]",
    .summary = "Write machines and jobs: seeded random ones, or a trap from the paper.",
    .example = "  om-gen -n 1000000 -m 100 | om-assign | om-score\n"
               "  om-gen greedy-trap | om-compare\n",
    .common = {"jobs", "machines", "capacity", "seed", "sizes", "speeds", "order"},
    .flags = {traffic_flags, trap_flags},
    .more_help = more_help,
    .kept = {"order"},
};

static struct instance instance;

static inline char *put_draw(char *out, const struct sampler *sampler, double value,
                             const char *what)
{
    if (value > NUMBER_MAX)
        die("a %s passes the limit of 1e150; choose smaller parameters, or fewer draws", what);
    return sampler_format(sampler, out, value);
}

/* Spells a name such as m1 or k7 in `room`, which has 1 + FORMAT_ROOM bytes. */
static struct text name_for(char *room, char letter, uint64_t index)
{
    *room = letter;
    return text_between(room, format_count(room + 1, index + 1));
}

static struct text filters_of(uint64_t machine, uint64_t key, struct buffer *filters)
{
    static struct buffer list;
    char name[1 + FORMAT_ROOM];

    list.length = filters->length = 0;
    for (uint64_t audience = 0; audience < instance.audiences; audience++) {
        if (instance.triangle
                ? audience + machine >= instance.audiences
                : hash_fraction(hash_index(machine << 32 | audience, key)) > instance.reach)
            continue;
        buffer_add_string(&list, list.length > 0 ? ";" : "");
        buffer_add(&list, name_for(name, 'a', audience));
    }
    if (instance.audiences)
        add_filter(filters, "audience", list.length > 0 ? buffer_text(&list) : text_of("!*"));
    return buffer_text(filters);
}

static void write_head(uint64_t seed)
{
    static struct buffer line, filters;
    const struct targeting targeting = {{{"audience", "audience", false}},
                                        .count = instance.audiences > 0,
                                        .capped = instance.budgets,
                                        .contracts = instance.budgets,
                                        .orders = instance.budgets};
    const uint64_t key = hash_key("om-gen reach", seed);
    char name[1 + FORMAT_ROOM], market[1 + FORMAT_ROOM], digits[FORMAT_ROOM];

    start_provenance(&line, &targeting, instance.speeds.count);
    out_raw_text(buffer_text(&line));
    out_text(buffer_text(&instance.settings));
    out_end_line();
    for (uint64_t i = 0; i < instance.speeds.count && !signals_pending(); i++) {
        const struct machine_entry entry = {
            .name = name_for(name, 'm', i),
            .market = instance.markets ? name_for(market, 'k', i % instance.markets) : text_of(""),
            .capacity = instance.budgets ? UNLIMITED : instance.capacity,
            .terms.budget = {(double)instance.capacity, instance.budgets},
            .terms.filters = filters_of(i, key, &filters)};
        double speed;
        sampler_draw(&instance.speeds, &speed, 1);
        machine_write(&line, entry,
                      text_between(digits, put_draw(digits, &instance.speeds, speed, "speed")),
                      &targeting);
        out_raw_text(buffer_text(&line));
    }
}

static void write_labels(uint64_t job, uint64_t market_key, uint64_t audience_key)
{
    char name[1 + FORMAT_ROOM];

    out_count(job + 1);
    if (instance.markets)
        out_text(name_for(name, 'k', multiply_high(hash_index(job, market_key), instance.markets)));
    if (instance.triangle)
        out_text(name_for(name, 'a', job / instance.capacity));
    else if (instance.audiences)
        out_text(
            name_for(name, 'a', multiply_high(hash_index(job, audience_key), instance.audiences)));
}

static void write_jobs(uint64_t seed)
{
    const uint64_t market_key = hash_key("om-gen markets", seed);
    const uint64_t audience_key = hash_key("om-gen audiences", seed);
    const bool labelled = instance.markets || instance.audiences;
    struct sampler *const sampler = &instance.sizes;
    double sizes[SAMPLER_BATCH];

    while (sampler->drawn < sampler->count && !signals_pending()) {
        const uint64_t first = sampler->drawn, left = sampler->count - first;
        const size_t count = left < SAMPLER_BATCH ? (size_t)left : SAMPLER_BATCH;

        progress_report("writing jobs", (double)first / (double)sampler->count);
        sampler_draw(sampler, sizes, count);
        for (size_t i = 0; i < count; i++) {
            out_field_end(put_draw(out_reserve(FORMAT_ROOM), sampler, sizes[i], "size"));
            if (labelled)
                write_labels(first + i, market_key, audience_key);
            out_end_line();
        }
    }
}

int main(int argc, char **argv)
{
    out_mark_failure(FAILURE_MARK);
    const struct options options = options_parse(&command, argc, argv);
    const uint64_t seed = option_seed(&options);

    if (options.operand_count > 1)
        die_usage("'%s' is one operand too many; name one trap at most", options.operands[1]);
    if (options.operand_count == 1)
        plan_trap(&instance, &options, seed, options.operands[0]);
    else
        plan_traffic(&instance, &options, seed);

    signals_defer();
    write_head(seed);
    write_jobs(seed);
    out_close();
    signals_allow(true);
    return 0;
}
