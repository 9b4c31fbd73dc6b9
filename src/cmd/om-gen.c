/* om-gen: makes up machines and jobs, at random or as one of the paper's traps. */
#include "base/hash.h"
#include "gen/instance.h"
#include "io/output.h"
#include "io/signals.h"
#include "number/number.h"
#include "stream/write.h"

static const struct flag flags[] = {SEED_FLAG, {0}};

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
    {traffic_flags, flags, trap_flags},
    more_help,
};

static struct instance instance;

static inline void write_draw(const struct sampler *sampler, double value, const char *what)
{
    if (value > NUMBER_MAX)
        die("a %s passes the limit of 1e150; choose smaller parameters, or fewer draws", what);
    out_field_end(sampler_format(sampler, out_reserve(FORMAT_ROOM), value));
}

static struct text market_name(uint64_t index)
{
    static char name[1 + FORMAT_ROOM] = "k";
    return text_between(name, format_count(name + 1, index + 1));
}

static void write_machines(void)
{
    for (uint64_t i = 0; i < instance.speeds.count; i++) {
        double speed;
        sampler_draw(&instance.speeds, &speed, 1);
        out_raw("#machine\tm");
        out_count(i + 1);
        write_draw(&instance.speeds, speed, "speed");
        write_machine_end(instance.capacity,
                          instance.markets ? market_name(i % instance.markets) : text_of(""));
    }
}

static void write_jobs(uint64_t market_key)
{
    struct sampler *const sampler = &instance.sizes;
    double sizes[SAMPLER_BATCH];

    while (sampler->drawn < sampler->count && !signals_pending()) {
        const uint64_t first = sampler->drawn, left = sampler->count - first;
        const size_t count = left < SAMPLER_BATCH ? (size_t)left : SAMPLER_BATCH;

        sampler_draw(sampler, sizes, count);
        for (size_t i = 0; i < count; i++) {
            write_draw(sampler, sizes[i], "size");
            if (instance.markets) {
                const uint64_t hash = hash_index(first + i, market_key);
                out_count(first + i + 1);
                out_text(market_name(multiply_high(hash, instance.markets)));
            }
            out_end_line();
        }
    }
}

int main(int argc, char **argv)
{
    write_failures();
    const struct options options = options_parse(&command, argc, argv);
    const uint64_t seed = option_seed(&options);

    if (options.operand_count > 1)
        die_usage("'%s' is one operand too many; name one trap at most", options.operands[1]);
    if (options.operand_count == 1)
        plan_trap(&instance, &options, seed, options.operands[0]);
    else
        plan_traffic(&instance, &options, seed);

    signals_defer();
    write_provenance(instance.speeds.count);
    out_text(buffer_text(&instance.settings));
    out_end_line();
    write_machines();
    write_jobs(hash_key("om-gen markets", seed));
    out_close();
    signals_allow(true);
    return 0;
}
