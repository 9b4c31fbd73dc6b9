#include "table/detect/layout.h"

#include "number/number.h"

#include <stdio.h>

size_t pick_column(const struct pick *pick)
{
    uint64_t number;
    if (!pick->chosen || !count_parse(text_of(pick->chosen), &number) || number == 0)
        return NO_COLUMN;
    return (size_t)(number < LINE_LIMIT ? number : LINE_LIMIT) - 1;
}

const char *pick_name(const struct pick *pick)
{
    if (pick_column(pick) != NO_COLUMN)
        return NULL;
    return pick->chosen ? pick->chosen : pick->name;
}

enum { LISTED_BYTES = 48 }; /* a longer name is cut, so that the list has room for the others */

void list_name(struct name_list *list, struct text name)
{
    char *const end = list->text + list->length;
    const size_t room = sizeof list->text - list->length;

    if (list->length > list->enough)
        snprintf(end, room, " and %zu more", ++list->left_out);
    else
        list->length += (size_t)snprintf(end, room, "%s'%s'", list->length > 0 ? ", " : "",
                                         SHOW_UP_TO(LISTED_BYTES, text_trim(name)));
}

void list_new_name(struct name_list *list, struct text name)
{
    char quoted[LISTED_BYTES + sizeof "''"];

    snprintf(quoted, sizeof quoted, "'%s'", SHOW_UP_TO(LISTED_BYTES, text_trim(name)));
    if (list->length <= list->enough && !strstr(list->text, quoted))
        list_name(list, name);
}

void refuse_name(struct place place, const struct pick *pick, const struct fields *names)
{
    struct name_list list = {.enough = 140};

    if (pick->misspelt)
        die_usage("%s", pick->advice);
    for (size_t i = 0; i < names->count; i++)
        list_name(&list, fields_raw(names, i));
    die_at(place, "no column is named '%s': the columns are %s; %s", SHOW(text_of(pick_name(pick))),
           list.text, pick->advice);
}

void layout_head(struct layout *layout, enum heading heading, struct syntax syntax,
                 struct text line, size_t skip, struct place place)
{
    if (line.at != layout->line.bytes)
        line = buffer_set(&layout->line, line);
    if (syntax.format == &pipes_format)
        syntax.rule = line;
    syntax.width = 0;
    split(&layout->names, text_from(line, skip), &syntax, NULL);
    layout->heading = heading;
    layout->place = place;
    layout->syntax = syntax;
    layout->syntax.width = layout->names.count;
}

void layout_part_cells(struct layout *layout, char delimiter)
{
    layout->syntax.format = syntax_for(delimiter, true).format;
    layout->syntax.delimiter = delimiter;
}

/* Whether a pick keeps its default column if a header comment, maybe prose, does not name it. */
static bool keeps_its_place(const struct layout *layout, const struct request *request,
                            const struct pick *pick)
{
    if (pick->chosen || request->picks[0].chosen || is_csv(layout->syntax.delimiter))
        return false;
    for (size_t i = 0; i < request->count; i++)
        if (request->picks[i].name && text_alike(fields_raw(&layout->names, pick->number - 1),
                                                 text_of(request->picks[i].name)))
            return false;
    return true;
}

static size_t find_named(const struct layout *layout, struct text name, const char *alias)
{
    const size_t column = find_column(&layout->names, name, 0);
    const size_t again =
        column == NO_COLUMN ? column : find_column(&layout->names, name, column + 1);

    if (column == NO_COLUMN && alias)
        return find_named(layout, text_of(alias), NULL);
    if (again != NO_COLUMN && !layout->stream)
        note_at(layout->place,
                "columns %zu and %zu are both named '%s', and the first is read; pick a column by "
                "its number to be sure",
                column + 1, again + 1, SHOW(name));
    return column;
}

static bool has_usual_place(const struct layout *layout, const struct request *request,
                            const struct pick *pick)
{
    return pick->needed || pick->number <= layout->syntax.width ||
           (request->text_rows && layout->heading == HEADING_NONE);
}

static size_t locate(const struct layout *layout, const struct request *request, size_t index,
                     struct place place)
{
    const struct pick *const pick = &request->picks[index];
    const char *const name = pick_name(pick);
    const bool needed = pick->needed || pick->chosen;
    const size_t width = layout->syntax.width;

    if (!name)
        return pick_column(pick);
    if (!pick->chosen && width == 1 && (index == 0 || !needed))
        return index == 0 ? 0 : NO_COLUMN;
    if (layout->heading != HEADING_NONE) {
        const size_t column = find_named(layout, text_of(name), pick->alias);
        if (column != NO_COLUMN)
            return column;
        if ((!request->text_rows || pick->chosen) &&
            (layout->heading != HEADING_COMMENT || !keeps_its_place(layout, request, pick))) {
            if (pick_needs_heading(pick))
                refuse_name(layout->place, pick, &layout->names);
            return NO_COLUMN;
        }
    }
    if (pick->chosen && pick->optional)
        return NO_COLUMN;
    if (pick->chosen || (pick->needed && pick->number == 0))
        die_at(place, "there is no header, so no column is named '%s'; %s", SHOW(text_of(name)),
               pick->advice);
    return has_usual_place(layout, request, pick) ? pick->number - 1 : NO_COLUMN;
}

void layout_locate(struct layout *layout, const struct request *request, struct place place)
{
    const struct dialect dialect = request->dialect;
    struct syntax *const syntax = &layout->syntax;

    syntax->lenient = request->lenient;
    for (size_t i = 0; i < request->count; i++) {
        const struct pick *const pick = &request->picks[i];
        if (syntax->format->keyed && pick_column(pick) != NO_COLUMN)
            die_at(place, "the fields of %s have names, not numbers; %s", syntax->format->name,
                   pick->advice);
        if (syntax->format->keyed)
            layout->columns[i] = pick_name(pick) ? i : NO_COLUMN;
        else
            layout->columns[i] = locate(layout, request, i, place);
        layout->notations[i] = (struct notation){
            .mark = dialect.advisory ? MARK_UNSET : dialect.mark,
            .preferred = dialect.mark,
            .counts = pick->counts,
            .delimiter = syntax->delimiter,
            .may_split = syntax->width == 1 && !is_csv(syntax->delimiter) &&
                         layout->heading < HEADING_FIELDS && !dialect.mark && !dialect.delimiter,
        };
    }
}

void layout_free(struct layout *layout)
{
    buffer_free(&layout->line);
    buffer_free(&layout->rule);
    fields_free(&layout->names);
    *layout = (struct layout){0};
}
