/* The file of -M: a table, read by the same rules as one of jobs, or a stream's #machine lines. */
#include "input/input.h"
#include "number/number.h"
#include "table/explain.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

static void pick_columns(struct request *request, const struct input *input,
                         const struct targeting *targeting)
{
    static const char advice[] =
        "give the file a header from name, speed, capacity and market, or map its own with "
        "--columns name=COL,speed=COL";
    static const struct pick picks[SHEET_COLUMNS] = {
        [SHEET_SPEED] = {.name = "speed", .number = 2, .needed = true, .numeric = true},
        [SHEET_NAME] = {.name = "name", .number = 1},
        [SHEET_CAPACITY] = {.name = "capacity", .number = 3, .numeric = true, .may_be_cut = true},
        [SHEET_MARKET] = {.name = "market", .number = 4},
    };
    bool mapped = false;

    *request =
        (struct request){.dialect = input->dialect, .way_out = "mend the line", .short_rows = true};
    request->dialect.advisory = true;
    for (size_t i = 0; i < SHEET_COLUMNS; i++)
        mapped |= input->sheet[i] != NULL;
    for (; request->count < SHEET_COLUMNS; request->count++) {
        struct pick *const pick = &request->picks[request->count];
        *pick = picks[request->count];
        pick->chosen = input->sheet[request->count];
        pick->advice = pick->chosen ? "check --columns" : advice;
        pick->number =
            (mapped || targeting->count > 0) && request->count > SHEET_NAME ? 0 : pick->number;
    }
    for (size_t i = 0; i < targeting->count; i++)
        request->picks[request->count++] = (struct pick){
            .chosen = targeting->matches[i].sheet,
            .name = targeting->matches[i].sheet,
            .advice = "name the machine file's column for it with --match COL=SHEETCOL",
            .may_be_cut = true};
}

static double read_number(struct table *table, size_t pick)
{
    double value = 0;
    const enum cell_kind kind = table_number(table, pick, &value);

    if (kind == CELL_MISSING && pick == SHEET_CAPACITY)
        return 1;
    if (!cell_is_number(kind))
        table_refuse(table, pick, cell_complaint(kind), cell_is_unclear(kind) ? "" : "; mend it");
    return value;
}

static void add_row(struct header *header, struct table *table, struct buffer *filters)
{
    const double speed = read_number(table, SHEET_SPEED);
    const double capacity = read_number(table, SHEET_CAPACITY);

    if (capacity != floor(capacity))
        table_refuse(table, SHEET_CAPACITY, "is not a whole number", "; mend it");
    filters->length = 0;
    for (size_t i = SHEET_COLUMNS; i < table->request.count; i++)
        add_filter(filters, table->request.picks[i].name, text_trim(table->cells[i]));
    header_add(header,
               (struct machine_entry){
                   .name = text_trim(table->cells[SHEET_NAME]),
                   .market = text_trim(table->cells[SHEET_MARKET]),
                   .speed = speed,
                   .capacity = capacity > SLOT_LIMIT ? UINT64_MAX : (uint64_t)capacity,
                   .filters = buffer_text(filters),
               },
               table->lines->place);
}

static bool is_row_of_numbers(const struct table *table)
{
    for (size_t i = 0; i < table->fields.count; i++)
        if (fit_of(&table->fields, i) != FIT_NUMBER)
            return false;
    return table->layout.heading == HEADING_NONE && table->fields.count > 1 &&
           !table->request.picks[SHEET_SPEED].chosen;
}

/* A column called "slots" or "advertiser" was probably meant to count. */
static void note_unread_columns(const struct table *table)
{
    const struct layout *const layout = &table->layout;
    struct name_list unread = {.enough = 600};

    for (size_t pick = 0; pick < SHEET_COLUMNS; pick++)
        if (table->request.picks[pick].chosen)
            return;
    for (size_t column = 0; layout->heading == HEADING_LINE && column < layout->names.count;
         column++) {
        bool read = text_trim(fields_raw(&layout->names, column)).length == 0;
        for (size_t pick = 0; pick < table->request.count; pick++)
            read |= layout->columns[pick] == column;
        if (!read)
            list_name(&unread, fields_raw(&layout->names, column));
    }
    if (unread.length > 0)
        note_at((struct place){table->lines->place.file, 0},
                "not read: %s; %s%s%s%s; to use a column, see --columns and --match", unread.text,
                table_has(table, SHEET_NAME) ? "" : "the machines are named m1, m2, ..., ",
                table_has(table, SHEET_CAPACITY) ? "" : "each has capacity 1, ",
                table_has(table, SHEET_MARKET) ? "" : "there are no markets, ",
                table->request.count > SHEET_COLUMNS ? "and only --match limits their jobs"
                                                     : "and nothing is targeted");
}

/* `#machine speed capacity ...` is a header, as om-score writes one. */
static bool is_machine_line(struct text line)
{
    double speed;

    if (!is_directive(line, "#machine"))
        return false;
    text_word(&line);
    line = text_trim(line);
    if (text_has(line, '\t'))
        text_cut(&line, '\t');
    else
        text_word(&line);
    return number_parse(text_word(&line), &speed);
}

/* The machines bring their filters along, and so the columns that those are about. */
static void adopt_matches(struct header *header, struct header *stream)
{
    if (targeting_is_on(&header->targeting))
        return;
    struct buffer settings = {0};
    stream->targeting.eligible = NULL;
    targeting_write(&stream->targeting, &settings);
    targeting_read(&header->targeting, buffer_text(&settings), &header->arena);
    buffer_free(&settings);
}

void header_read_file(struct header *header, const struct input *input)
{
    struct header stream = {0};
    struct buffer filters = {0};
    struct lines lines;
    struct table table;
    bool lone_numbers = false;

    lines_open(&lines, &input->machine_file, 1);
    source_refuse_output(&lines.source, STDOUT_FILENO, "standard output");
    table_open(&table, &lines);
    pick_columns(&table.request, input, &header->targeting);
    table.on_layout = input->explain ? table_explain : NULL;

    for (struct text line; lines_next(&lines, &line);) {
        pass_on_failure(line, lines.place);
        if (is_directive(line, "#om") || is_machine_line(line) ||
            (stream.fleet.count > 0 && is_directive(line, "#machine"))) {
            if (header_take(&stream, line, lines.place) == DIRECTIVE_MACHINE)
                header_look_ahead(&stream, &lines, true);
        } else if (stream.declared > 0 && stream.fleet.count >= stream.declared) {
            break;
        } else if (stream.fleet.count == 0 && table_take(&table, line)) {
            lone_numbers = table.rows == 1 && is_row_of_numbers(&table);
            add_row(header, &table, &filters);
            header_look_ahead(header, &lines, false);
        }
    }
    if (stream.fleet.count > 0) { /* and any rows were its jobs */
        const struct fleet rows = header->fleet;
        header->fleet = stream.fleet;
        stream.fleet = rows;
        adopt_matches(header, &stream);
    } else if (lone_numbers) {
        die_at(lines.place, "one row of numbers can be one machine or several speeds; put each "
                            "speed on a line of its own, add a header, or use --speeds");
    } else {
        note_unread_columns(&table);
        table_end_file(&table);
        doubts_report(&table.doubts);
    }
    if (header->fleet.count == 0)
        die_at((struct place){lines.place.file, 0}, "there are no machines in it; list one a line");
    header_free(&stream);
    buffer_free(&filters);
    table_close(&table);
    lines_close(&lines);
}
