#include "io/options.h"

#include "base/error.h"
#include "io/output.h"
#include "number/number.h"

#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* getopt_long returns the letter of a short option, and this plus its index for a long one. */
enum { LONG_OPTION = 256 };

static const struct flag standard_flags[] = {
    {"help", 'h', NULL, "print this help"},
    {"version", 0, NULL, "print the version"},
    {0},
};

static void add_flags(struct options *options, const struct flag *list)
{
    for (; list && list->name; list++)
        options->flags[options->count++] = list;
}

void help_entry(const char *term, const char *help)
{
    char line[512];
    snprintf(line, sizeof line, "  %-24s %s\n", term, help);
    out_raw(line);
}

static void print_help(const struct command *command, const struct options *options)
{
    char text[256];

    snprintf(text, sizeof text, "Usage: %s [OPTION]... %s\n%s\n\n", command->name,
             command->operands, command->summary);
    out_raw(text);
    for (size_t i = 0; i < options->count; i++) {
        const struct flag *const flag = options->flags[i];
        const char letter[] = {'-', flag->letter, ',', '\0'};
        snprintf(text, sizeof text, "%3s --%s %s", flag->letter ? letter : "", flag->name,
                 flag->value ? flag->value : "");
        help_entry(text, flag->help);
    }
    if (command->more_help)
        command->more_help();
    snprintf(text, sizeof text, "\nSee %s(1), and om(7) for a tour.\n", command->name);
    out_raw(text);
}

static size_t index_of_code(const struct options *options, int code)
{
    size_t i = 0;
    while (i < options->count && code != LONG_OPTION + (int)i &&
           (code == 0 || code != options->flags[i]->letter))
        i++;
    return i;
}

static _Noreturn void refuse(const struct options *options, int code, const char *argument)
{
    const size_t i = index_of_code(options, optopt);

    if (i < options->count)
        die_usage("--%s %s; see %s --help", options->flags[i]->name,
                  code == ':' ? "needs a value" : "takes no value", program_name);
    if (optopt != 0)
        die_usage("unknown option -%c; see %s --help", optopt, program_name);
    die_usage("unknown option %s; see %s --help", argument, program_name);
}

static void read_arguments(struct options *options, int argc, char **argv)
{
    struct option names[OPTIONS_MOST + 1] = {{0}};
    char letters[2 * OPTIONS_MOST + 2] = ":", *letter = letters + 1;

    for (size_t i = 0; i < options->count; i++) {
        const struct flag *const flag = options->flags[i];
        names[i] = (struct option){flag->name, flag->value ? required_argument : no_argument, NULL,
                                   LONG_OPTION + (int)i};
        if (flag->letter)
            *letter++ = flag->letter;
        if (flag->letter && flag->value)
            *letter++ = ':';
    }
    for (int code; (code = getopt_long(argc, argv, letters, names, NULL)) != -1;) {
        const size_t i = index_of_code(options, code);
        if (i == options->count)
            refuse(options, code, argv[optind - 1]);
        options->values[i] = options->flags[i]->value ? optarg : "";
    }
    options->operands = (const char *const *)argv + optind;
    options->operand_count = (size_t)(argc - optind);
}

struct options options_parse(const struct command *command, int argc, char **argv)
{
    struct options options = {0};

    program_name = command->name;
    out_open();
    for (size_t i = 0; i < sizeof command->flags / sizeof command->flags[0]; i++)
        add_flags(&options, command->flags[i]);
    add_flags(&options, standard_flags);
    read_arguments(&options, argc, argv);

    if (option(&options, "help")) {
        print_help(command, &options);
    } else if (option(&options, "version")) {
        out_raw(command->name);
        out_raw(" " OM_VERSION "\n");
    } else {
        return options;
    }
    out_close();
    exit(0);
}

const char *option(const struct options *options, const char *name)
{
    for (size_t i = 0; i < options->count; i++)
        if (strcmp(options->flags[i]->name, name) == 0)
            return options->values[i];
    return NULL;
}

bool option_is(const struct options *options, const char *name, const char *value)
{
    const char *const given = option(options, name);
    return given && strcmp(given, value) == 0;
}

uint64_t option_count(const struct options *options, const char *name, uint64_t least,
                      uint64_t most, uint64_t fallback)
{
    const char *const value = option(options, name);
    uint64_t count = fallback;

    if (value && (!count_parse(text_of(value), &count) || count < least || count > most))
        die_usage("--%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'", name,
                  least, most, value);
    return count;
}

double option_number(const struct options *options, const char *name, double fallback)
{
    const char *const value = option(options, name);
    double number = fallback;

    if (value && !number_parse(text_of(value), &number))
        die_usage("--%s takes a decimal number that is not negative, up to 1e150, not '%s'", name,
                  value);
    return number;
}

int option_choice(const struct options *options, const char *name, const char *const *choices)
{
    const char *const value = option(options, name);
    char list[128] = "";

    if (!value)
        return -1;
    for (int i = 0; choices[i]; i++) {
        if (strcmp(value, choices[i]) == 0)
            return i;
        const size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%s", i > 0 ? " or " : "", choices[i]);
    }
    die_usage("--%s takes %s, not '%s'", name, list, value);
}

uint64_t option_seed(const struct options *options)
{
    uint64_t seed;

    if (!option_is(options, "seed", "random"))
        return option_count(options, "seed", 0, UINT64_MAX, 1);
    const int fd = open("/dev/urandom", O_RDONLY);
    if (fd < 0 || read(fd, &seed, sizeof seed) != (ssize_t)sizeof seed)
        die("cannot draw a seed from /dev/urandom: %s; give a number", strerror(errno));
    close(fd);
    return seed;
}

void options_exclude(const struct options *options, const char *name, const char *other)
{
    if (option(options, name) && option(options, other))
        die_usage("--%s and --%s do not go together; drop one", name, other);
}
