#include "cli/options.h"

#include "base/error.h"
#include "cli/option_file.h"
#include "io/output.h"
#include "number/number.h"

#include <errno.h>
#include <fcntl.h>
#include <fenv.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* getopt_long returns the letter of a short option, and this plus its index for a long one. */
enum { LONG_OPTION = 256, LONGEST_NAME = 16 };

static void add_flags(struct options *options, const struct flag *list)
{
    for (; list && list->name; list++)
        if (*list->name)
            options->flags[options->count++] = list;
}

static size_t index_of_code(const struct options *options, int code)
{
    size_t i = 0;
    while (i < options->count && code != LONG_OPTION + (int)i &&
           (code == 0 || code != options->flags[i]->letter))
        i++;
    return i;
}

/* The edit distance, where a swap of neighbours is one edit. It is exact only up to `most`. */
static size_t distance(struct text a, struct text b, size_t most)
{
    while (a.length > 0 && b.length > 0 && *a.at == *b.at) {
        a = text_from(a, 1);
        b = text_from(b, 1);
    }
    if (a.length == 0 || b.length == 0 || most == 0)
        return a.length + b.length;
    const bool swapped = a.length > 1 && b.length > 1 && a.at[0] == b.at[1] && a.at[1] == b.at[0];
    const size_t steps[][2] = {{1, 0}, {0, 1}, {1 + swapped, 1 + swapped}};
    size_t least = SIZE_MAX;

    for (size_t i = 0; i < COUNT(steps); i++) {
        const size_t rest =
            distance(text_from(a, steps[i][0]), text_from(b, steps[i][1]), most - 1);
        least = rest < least ? rest : least;
    }
    return least + 1;
}

/* A file of options allows no abbreviations, so a name is ambiguous only on the command line. */
static _Noreturn void refuse_name(const struct options *options, struct text name,
                                  struct place place)
{
    const char *nearest = NULL;
    const size_t most_typos = name.length < 5 ? 1 : 2; /* two would make any short name fit */
    size_t least = most_typos + 1, count = 0;
    char list[512] = "";

    for (size_t i = 0; i < options->count; i++) {
        const struct text own = text_of(options->flags[i]->name);
        const size_t edits = distance(name, own, least), used = strlen(list);
        if (own.length >= name.length && memcmp(own.at, name.at, name.length) == 0)
            snprintf(list + used, sizeof list - used, "%s--%s", count++ ? " or " : "", own.at);
        if (edits < least) {
            nearest = own.at;
            least = edits;
        }
    }
    if (count > 1 && !place.file)
        die_usage("--%s is ambiguous: it could be %s", SHOW(name), list);
    if (nearest)
        die_usage_at(place, "unknown option --%s; did you mean --%s?", SHOW(name), nearest);
    die_usage_at(place, "unknown option --%s; see %s --help", SHOW(name), program_name);
}

static _Noreturn void refuse(const struct options *options, int code, const char *argument)
{
    const size_t i = index_of_code(options, optopt);

    if (i < options->count)
        die_usage("--%s %s; see %s --help", options->flags[i]->name,
                  code == ':' ? "needs a value" : "takes no value", program_name);
    if (optopt != 0 || !text_starts(text_of(argument), "--"))
        die_usage("unknown option -%c; see %s --help", optopt, program_name);
    struct text rest = text_of(argument + 2);
    refuse_name(options, text_cut(&rest, '='), (struct place){0});
}

static size_t index_of_name(const struct options *options, const char *name)
{
    size_t i = 0;
    while (i < options->count && strcmp(options->flags[i]->name, name) != 0)
        i++;
    return i;
}

static void give(struct options *options, size_t flag, const char *value)
{
    static struct occurrence *given; /* it lives until the program ends */

    options->given = given =
        grow(given, &options->given_room, options->given_count + 1, sizeof *given);
    given[options->given_count++] = (struct occurrence){flag, value};
    options->values[flag] = value;
}

/* Whether the command line has an option that does not go with this one, and so wins over it. */
static bool is_overruled(const struct options *options, const char *name)
{
    static const char *const rivals[][2] = {{"machine-file", "speeds"},
                                            {"journal", "resume"},
                                            {"decimal-comma", "decimal-point"},
                                            {"header", "no-header"}};

    for (size_t i = 0; i < COUNT(rivals); i++)
        for (size_t side = 0; side < 2; side++)
            if (strcmp(name, rivals[i][side]) == 0 && option_is_typed(options, rivals[i][!side]))
                return true;
    return false;
}

/* An option takes all its values from one place: the command line, or the first file to have it. */
static void take_line(struct options *options, struct option_lines *lines, struct option_line line)
{
    const size_t i = index_of_name(options, line.name.at);

    if (text_is(line.name, "exec"))
        die_usage_at(line.place, "a file of options may not have exec, as it runs a command; give "
                                 "--exec on the command line");
    if (i == options->count && is_option_of_om(line.name))
        return;
    if (i == options->count && text_starts(line.name, "-"))
        die_usage_at(line.place,
                     "'%s' is not a long option; write each option by its long name, one a line",
                     SHOW(line.name));
    if (i == options->count)
        refuse_name(options, line.name, line.place);
    const struct flag *const flag = options->flags[i];

    if (!flag->value != !line.value)
        die_usage_at(line.place, "--%s %s", flag->name,
                     flag->value ? "needs a value" : "takes no value");
    if (strcmp(flag->name, "options") == 0 || is_overruled(options, flag->name) ||
        (options->values[i] && options->files[i] != line.place.file))
        return;
    options->files[i] = line.place.file;
    give(options, i,
         !flag->value                       ? ""
         : strcmp(flag->value, "FILE") == 0 ? option_file_path(lines, line)
                                            : line.value);
}

/* The command line wins over every file, and a later file over an earlier one. */
static void read_files(struct options *options)
{
    static struct option_lines lines;
    const size_t flag = index_of_name(options, "options");

    for (size_t i = options->given_count; i-- > 0;)
        if (options->given[i].flag == flag)
            option_file_read(&lines, options->given[i].value);
    for (size_t i = 0; i < lines.count; i++)
        take_line(options, &lines, lines.list[i]);
}

static void read_arguments(struct options *options, const struct command *command, int argc,
                           char **argv)
{
    struct option names[OPTIONS_MOST + COUNT(command->kept) * LONGEST_NAME] = {{0}};
    char abbreviations[COUNT(names)][LONGEST_NAME] = {""};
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
    for (size_t i = 0, n = options->count; i < COUNT(command->kept) && command->kept[i]; i++)
        for (size_t length = 1; command->kept[i][length]; length++, n++) {
            names[n] = names[index_of_name(options, command->kept[i])];
            names[n].name = memcpy(abbreviations[n], command->kept[i], length);
        }
    for (int code; (code = getopt_long(argc, argv, letters, names, NULL)) != -1;) {
        const size_t i = index_of_code(options, code);
        if (i == options->count)
            refuse(options, code, argv[optind - 1]);
        give(options, i, options->flags[i]->value ? optarg : "");
        options->wants_brief_help |= code == 'h';
    }
    options->operands = (const char *const *)argv + optind;
    options->operand_count = (size_t)(argc - optind);
}

struct options options_parse(const struct command *command, int argc, char **argv)
{
    struct options options = {0};

    fesetenv(FE_DFL_ENV); /* linking with -Ofast would have tiny numbers flushed to 0 */
    program_name = command->name;
    out_open();
    for (size_t i = 0; i < FLAG_LISTS; i++)
        add_flags(&options, command->flags[i]);
    add_flags(&options, standard_flags);
    read_arguments(&options, command, argc, argv);
    read_files(&options);

    if (options.wants_brief_help)
        help_in_brief(command);
    else if (option(&options, "help"))
        help_in_full(command);
    else if (option(&options, "version"))
        out_format("%s " OM_VERSION "\n", command->name);
    else
        return options;
    out_close();
    exit(0);
}

bool options_mention(char *const *argv, const char *option, size_t least)
{
    for (; *argv && strcmp(*argv, "--") != 0; argv++)
        if (strlen(*argv) >= least && text_starts(text_of(option), *argv))
            return true;
    return false;
}

const char *option(const struct options *options, const char *name)
{
    const size_t i = index_of_name(options, name);
    return i < options->count ? options->values[i] : NULL;
}

bool option_is_typed(const struct options *options, const char *name)
{
    return option(options, name) && !options->files[index_of_name(options, name)];
}

size_t options_respell(const struct options *options, struct arena *arena, char **words)
{
    size_t count = 0;

    for (size_t i = 0; i < options->given_count; i++) {
        const struct occurrence given = options->given[i];
        const struct flag *const flag = options->flags[given.flag];
        const size_t room = sizeof "--=" + strlen(flag->name) + strlen(given.value);

        if (options->files[given.flag])
            continue;
        words[count] = arena_take(arena, room, 1);
        snprintf(words[count++], room, "--%s%s%s", flag->name, flag->value ? "=" : "", given.value);
    }
    return count;
}

void options_rename(struct options *options, const char *name, const char *other)
{
    options->values[index_of_name(options, other)] = option(options, name);
    options->values[index_of_name(options, name)] = NULL;
}

const char *option_nth(const struct options *options, const char *name, size_t n)
{
    const size_t flag = index_of_name(options, name);

    for (size_t i = 0; i < options->given_count; i++)
        if (options->given[i].flag == flag && n-- == 0)
            return options->given[i].value;
    return NULL;
}

/* Digits, or a form such as 1e6 where a double holds that exactly. */
static bool whole_parse(struct text text, uint64_t *count)
{
    double number;

    if (count_parse(text, count))
        return true;
    if (!text_has_any(text, "eE") || !number_parse(text, &number) || number >= 0x1p53)
        return false;
    *count = (uint64_t)number;
    return (double)*count == number;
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

    if (value && (!whole_parse(text_of(value), &count) || count < least || count > most))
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

const char *option_column(const struct options *options, const char *name)
{
    const char *const value = option(options, name);
    uint64_t number;

    if (value && (!*value || (count_parse(text_of(value), &number) && number == 0)))
        die_usage("--%s takes a column's name or its number from 1, not '%s'", name, value);
    return value;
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
