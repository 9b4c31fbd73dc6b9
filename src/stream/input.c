#include "stream/input.h"

#include "number/number.h"

#include <ctype.h>
#include <unistd.h>

const struct flag column_flags[] = {
    {"field", 'f', "COL", "the column of sizes: a number from 1, or a name"},
    {"id", 0, "COL", "the column of job ids"},
    {"market", 0, "COL", "the column of markets"},
    {0},
};

const struct flag input_flags[] = {
    {"speeds", 0, "LIST", "the machines, as speeds such as 3,2,1"},
    {"machine-file", 'M', "FILE", "the machines, as a table: name, speed, capacity, market"},
    {"delimiter", 'd', "CHAR", "what parts the columns: a character, tab or blank"},
    {"decimal-comma", 0, NULL, "read 1,234 as a little over one"},
    {"decimal-point", 0, NULL, "read 1.234 as a little over one"},
    {"skip-bad", 0, NULL, "discard and count bad jobs instead of failing"},
    {"progress", 0, NULL, "report progress on standard error"},
    {0},
};

static const char *column(const struct options *options, const char *name)
{
    const char *const value = option(options, name);
    uint64_t number;

    if (value && (!*value || (count_parse(text_of(value), &number) && number == 0)))
        die_usage("--%s takes a column's name or its number from 1, not '%s'", name, value);
    return value;
}

static char delimiter(const char *value)
{
    if (!value)
        return 0;
    if (strcmp(value, "tab") == 0 || strcmp(value, "\\t") == 0)
        return '\t';
    if (strcmp(value, "blank") == 0)
        return DELIMITER_BLANKS;
    if (strlen(value) != 1 || isalnum((unsigned char)*value) || strchr("\".\r\n", *value))
        die_usage("--delimiter takes tab, blank, or one sign other than . and \", not '%s'", value);
    return *value;
}

static enum mark decimal_mark(const struct options *options)
{
    options_exclude(options, "decimal-comma", "decimal-point");
    if (option(options, "decimal-comma"))
        return MARK_COMMA;
    return option(options, "decimal-point") ? MARK_POINT : MARK_UNSET;
}

static bool reads_standard_input(const struct input *input)
{
    for (size_t i = 0; i < input->file_count; i++)
        if (strcmp(input->files[i], "-") == 0)
            return true;
    return input->file_count == 0;
}

struct input input_from(const struct options *options, struct roster *roster)
{
    const struct input input = {
        .files = options->operands,
        .file_count = options->operand_count,
        .size = column(options, "field"),
        .id = column(options, "id"),
        .market = column(options, "market"),
        .dialect = {delimiter(option(options, "delimiter")), decimal_mark(options), false},
        .skip_bad = option(options, "skip-bad") != NULL,
        .progress = option(options, "progress") != NULL,
    };
    const char *const speeds = option(options, "speeds");
    const char *const file = option(options, "machine-file");

    options_exclude(options, "speeds", "machine-file");
    if (speeds && roster_add_speeds(roster, text_of(speeds)) == 0)
        die_usage("--speeds takes numbers from 0 to 1e150, such as 3,2,1, not '%s'",
                  SHOW(text_of(speeds)));
    if (speeds && input.file_count > 0 && number_list(text_of(input.files[0]), NULL) > 0 &&
        access(input.files[0], F_OK) != 0)
        die_usage("there is no file '%s'; if it is a speed, join the speeds with commas",
                  input.files[0]);
    if (file && strcmp(file, "-") == 0 && reads_standard_input(&input))
        die_usage("machines and jobs cannot both come from standard input; name a file for one");
    if (file)
        roster_read_file(roster, file,
                         (struct dialect){input.dialect.delimiter, input.dialect.mark, true});
    roster->overridden = speeds || file;
    return input;
}
