#include "input/options/input.h"

#include "base/progress.h"

#include <ctype.h>
#include <unistd.h>

const struct flag input_flags[] = {
    FLAG_GROUP("For machines and jobs that are not in a stream from om"),
    {"speeds", 0, "LIST", "the machines, as speeds such as 3,2,1"},
    {"machine-file", 'M', "FILE", "the machines, as a table: name, speed, capacity..."},
    {"columns", 0, "MAP", "that table's own headings: name=Campaign,speed=CPC"},
    {"field", 'f', "COL", "the column of sizes: a number from 1, or a name"},
    {"id", 0, "COL", "the column of job ids"},
    {"market", 0, "COL", "the column of markets"},
    {"default", 0, "COL=VALUE", "the value of a column that is missing or empty"},
    {0},
};

const struct flag reading_flags[] = {
    FLAG_GROUP("If a file is not read as you meant"),
    {"explain", 0, NULL, "show how the input is read, and exit"},
    {"skip-bad", 0, NULL, "discard and count bad jobs instead of failing"},
    {"progress", 0, NULL, "report progress on standard error"},
    {0},
};

const struct flag dialect_flags[] = {
    {"delimiter", 'd', "CHAR", "the separator of columns: a character, tab or blank"},
    {"decimal-comma", 0, NULL, "numbers are written like 1.234,5"},
    {"decimal-point", 0, NULL, "numbers are written like 1,234.5"},
    {"header", 0, NULL, "the first row is a header"},
    {"no-header", 0, NULL, "the first row is not a header"},
    {"keep-totals", 0, NULL, "read rows that look like totals as any others"},
    {0},
};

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

static enum first_row first_row(const struct options *options)
{
    options_exclude(options, "header", "no-header");
    if (option(options, "header"))
        return FIRST_ROW_HEADER;
    return option(options, "no-header") ? FIRST_ROW_DATA : FIRST_ROW_GUESSED;
}

struct dialect dialect_from(const struct options *options)
{
    return (struct dialect){delimiter(option(options, "delimiter")), .mark = decimal_mark(options),
                            .keep_totals = option(options, "keep-totals") != NULL,
                            .first_row = first_row(options)};
}

static bool reads_standard_input(const struct input *input)
{
    for (size_t i = 0; i < input->file_count; i++)
        if (strcmp(input->files[i], "-") == 0)
            return true;
    return input->file_count == 0;
}

static void check_machines(const struct input *input, const struct options *options)
{
    const char *const operand = input->file_count > 0 ? input->files[0] : "";
    const size_t numbers = access(operand, F_OK) != 0 ? number_list(text_of(operand), NULL) : 0;

    options_exclude(options, "speeds", "machine-file");
    if (input->speeds && number_list(text_of(input->speeds), NULL) == 0)
        die_usage("--speeds takes numbers from 0 to 1e150, such as 3,2,1, not '%s'",
                  SHOW(text_of(input->speeds)));
    if (input->speeds && numbers > 0)
        die_usage("there is no file '%s'; if it is a speed, join the speeds with commas", operand);
    if (!input->sheet.file && numbers > 1)
        die("there is no file '%s'; if those are speeds, put --speeds before them", operand);
    if (input->sheet.basis && !text_among(text_of(input->sheet.basis), "CPM,CPC"))
        die_usage("--basis takes CPM or CPC, not '%s'", SHOW(text_of(input->sheet.basis)));
    if (!input->sheet.file && input->sheet.basis)
        die_usage("--basis is for the rows of a machine file; give one with -M");
    if (!input->sheet.file && option(options, "columns"))
        die_usage("--columns names the columns of a machine file; give one with -M");
    if (input->sheet.file && strcmp(input->sheet.file, "-") == 0 && reads_standard_input(input))
        die_usage("machines and jobs cannot both come from standard input; name a file for one");
    if (option_is(options, "history", "-") && reads_standard_input(input))
        die_usage("the history and the jobs cannot both come from standard input; name a file");
}

struct input input_from(const struct options *options, struct header *header)
{
    static const char *const orders[] = {"dmy", "mdy", NULL};
    struct input input = {
        .files = options->operands,
        .file_count = options->operand_count,
        .size = option_column(options, "field"),
        .id = option_column(options, "id"),
        .market = option_column(options, "market"),
        .only_for_logs = !option_is_typed(options, "field") && !option_is_typed(options, "id") &&
                         !option_is_typed(options, "market"),
        .date_order = (enum date_order)(DAY_FIRST + option_choice(options, "dates", orders)),
        .dialect = dialect_from(options),
        .skip_bad = option(options, "skip-bad") != NULL,
        .progress = option(options, "progress") != NULL,
        .explain = option(options, "explain") != NULL,
        .speeds = option(options, "speeds"),
    };
    const char *columns;

    progress_wanted = input.progress;
    input.sheet = (struct sheet){option(options, "machine-file"), .dialect = input.dialect,
                                 .date_order = input.date_order,  .basis = option(options, "basis"),
                                 .explain = input.explain,        .skip_bad = input.skip_bad};
    for (size_t n = 0; (columns = option_nth(options, "columns", n)); n++)
        headings_choose(&input.sheet, text_of(columns), &header->arena);
    check_machines(&input, options);
    header_override(
        header,
        targeting_from(options, headings_name_any(&input.sheet, WITH_CONTRACTS), &header->arena),
        input.speeds || input.sheet.file);
    input.defaults = defaults_from(options, &header->targeting, input.dialect.mark, &header->arena);
    return input;
}

void input_keep_stream_events(const struct options *options, struct header *header)
{
    struct targeting *const targeting = &header->targeting;

    if (!header_setting(header, "algorithm").at)
        return;
    if (!header_setting(header, "event").at)
        targeting->event = NULL;
    if (!option_is_typed(options, "window") &&
        !number_parse(header_setting(header, "window"), &targeting->window))
        targeting->window = 0;
}

struct input input_for(struct input input, const char *const *file)
{
    input.files = file;
    input.file_count = 1;
    input.progress = input.explain = false;
    input.speeds = input.sheet.file = input.machine = NULL;
    return input;
}

void input_add_machines(const struct input *input, struct header *header)
{
    if (input->speeds)
        header_add_speeds(header, text_of(input->speeds));
    if (input->sheet.file)
        sheet_read(&input->sheet, header);
    if (header->replaced)
        fleet_copy_past(&header->fleet, &header->replaced->fleet);
}
