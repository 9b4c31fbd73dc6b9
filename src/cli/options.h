/* Command lines. One table gives getopt_long its options and --help its text. */
#ifndef OM_CLI_OPTIONS_H
#define OM_CLI_OPTIONS_H

#include "base/memory.h"
#include "cli/help.h"

/* What the user gave. Where an option comes twice, the last one counts. */
enum { OPTIONS_MOST = 56 };
struct options {
    const struct flag *flags[OPTIONS_MOST];
    const char *values[OPTIONS_MOST];
    const char *files[OPTIONS_MOST]; /* of --options, where the value stood; or NULL */
    size_t count;
    struct occurrence {
        size_t flag;
        const char *value;
    } * given; /* all of them, in order */
    size_t given_count, given_room;
    const char *const *operands;
    size_t operand_count;
    bool wants_brief_help; /* -h is given; it is the one letter that differs from its long option */
};

/* Sets the program up and opens its output. Exits after --help, --version or bad usage. */
struct options options_parse(const struct command *command, int argc, char **argv);

/* For use before parsing: whether an argument is this option, cut to no less than `least` bytes. */
bool options_mention(char *const *argv, const char *option, size_t least);

/* The argument of the option with this long name: "" if it takes none, NULL if not given. */
const char *option(const struct options *options, const char *name);

/* Whether the option is given, and not by a file of --options. */
bool option_is_typed(const struct options *options, const char *name);

/* For an option that may be repeated: its argument number `n` from 0, or NULL. */
const char *option_nth(const struct options *options, const char *name, size_t n);

/* Spells the options of the command line in full, as --name=value. Returns the count of words. */
size_t options_respell(const struct options *options, struct arena *arena, char **words);

/* Moves the value of the option `name` to `other`, as if the user had given that instead. */
void options_rename(struct options *options, const char *name, const char *other);

bool option_is(const struct options *options, const char *name, const char *value);

/* These return `fallback` for an option that is not given, and refuse a bad argument. */
uint64_t option_count(const struct options *options, const char *name, uint64_t least,
                      uint64_t most, uint64_t fallback);
double option_number(const struct options *options, const char *name, double fallback);

/* A column's name, or its number from 1; or NULL. */
const char *option_column(const struct options *options, const char *name);

/* The place of the argument in a list that ends with NULL, or -1 if the option is not given. */
int option_choice(const struct options *options, const char *name, const char *const *choices);

#define SEED_FLAG                                                                                  \
    {                                                                                              \
        "seed", 's', "SEED", "0 to 2^64-1, or random (default 1)"                                  \
    }

/* --seed: a number, or `random` to draw one; 1 if not given. */
uint64_t option_seed(const struct options *options);

/* Refuses the two options together. */
void options_exclude(const struct options *options, const char *name, const char *other);

#endif
