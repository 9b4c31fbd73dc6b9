#include "table/detect/search.h"

size_t column_under_header(const struct search *search)
{
    const char *const name = pick_name(first_pick(search));

    if (!name)
        return usual_column(first_pick(search));
    return search->layout->syntax.width == 1
               ? 0
               : find_column(&search->layout->names, text_of(name), 0);
}

bool names_other_pick(const struct request *request, const struct fields *cells)
{
    for (size_t i = 1; i < request->count; i++)
        if (pick_name(&request->picks[i]) &&
            find_column(cells, text_of(pick_name(&request->picks[i])), 0) != NO_COLUMN)
            return true;
    return false;
}

bool spoils_header(const struct request *request, const struct fields *header,
                   const struct fields *line)
{
    bool spoils = false;

    for (size_t i = 0; i < request->count && request->lenient; i++) {
        const struct pick *const pick = &request->picks[i];
        if (!pick_name(pick) || !pick_needs_heading(pick))
            continue;
        if (find_column(header, text_of(pick_name(pick)), 0) == NO_COLUMN)
            return false;
        spoils |= find_column(line, text_of(pick_name(pick)), 0) == NO_COLUMN;
    }
    return spoils;
}

void refuse_titles(const struct search *search)
{
    const struct titles *const titles = &search->titles;
    const struct dialect dialect = search->request->dialect;
    const struct pick *const pick = first_pick(search);
    struct title widest = {0};
    struct fields fields = {0};
    size_t most = 0;

    if (search->misfit.file)
        die_at(search->misfit, "this line does not fit the header above it; mend it or remove it");

    /* The widest was likely meant as the header, but one that names another pick goes first. */
    for (size_t i = 0; i < titles->count; i++) {
        const struct title title = titles->list[i];
        if (title.kind == TITLE_COMMENT)
            continue;
        if (most == 0 && text_starts(title.text, "[") &&
            (text_ends(text_trim(title.text), text_of("]")) || text_starts(title.text, "[\"")))
            refuse_json_document(title.place, true);
        const char delimiter = delimiter_by_count(&fields, title.text, dialect);
        size_t width = delimiter == DELIMITER_BLANKS ? 1 : fields.count;
        while (width > 1 && fields_raw(&fields, width - 1).length == 0)
            width--; /* spreadsheets pad a title with empty cells */
        if (names_other_pick(search->request, &fields))
            width += delimiter == DELIMITER_BLANKS ? 1 : LINE_LIMIT; /* prose may have the name */
        if (width > most) {
            widest = title;
            most = width;
        }
    }
    if (!pick_name(pick))
        die_at(widest.place, "there is no column %s in '%s'; %s", pick->chosen, SHOW(widest.text),
               pick->advice);
    if (delimiter_by_count(&fields, widest.text, dialect) == DELIMITER_BLANKS &&
        text_has(widest.text, '|'))
        split_by(&fields, widest.text, DELIMITER_BARS, true);
    refuse_name(widest.place, pick, &fields);
}

bool pass_title(struct search *search, struct text line, enum title_kind kind)
{
    if (is_percent_comment(line))
        return false;
    if (search->titles.texts == 0)
        source_await(&search->lines->source,
                     "a header or a row that has the column of numbers; check the column's name, "
                     "or pick the column by number");
    titles_add(&search->titles, line, search->lines->place, kind);
    if (search->titles.texts > TITLE_LIMIT)
        refuse_titles(search);
    return false;
}

bool propose_header(struct search *search, struct text line, char delimiter)
{
    const struct syntax syntax = syntax_for(delimiter, true);

    split(&search->fields, line, &syntax, search->lines);
    if (search->fields.fault)
        die_at(search->lines->place, "%s", search->fields.fault);
    layout_head(search->layout, HEADING_LINE, syntax, search->fields.record, 0,
                search->lines->place);
    source_await(&search->lines->source, NULL);
    return false;
}

void demote_header(struct search *search)
{
    titles_add(&search->titles, buffer_text(&search->layout->line), search->layout->place,
               TITLE_TEXT);
    layout_free(search->layout);
}

bool settle_headless(struct search *search, struct text *line, char delimiter)
{
    struct layout *const layout = search->layout;

    layout->syntax = syntax_for(delimiter, delimiter == DELIMITER_NONE);
    layout->syntax.lenient = search->request->lenient;
    split(&search->fields, *line, &layout->syntax, search->lines);
    *line = lines_retract(search->lines);
    layout->syntax.width = search->fields.count;
    layout->syntax.rule = buffer_set(&layout->rule, *line);
    return true;
}

char names_pick(struct search *search, struct text line)
{
    const struct pick *const pick = first_pick(search);

    if (!pick_name(pick))
        return 0;
    const char delimiter = delimiter_by_name(&search->fields, line, search->request->dialect,
                                             text_of(pick_name(pick)));

    /* Outside CSV, a number in its usual place makes a row whose id happens to be that name. */
    if (delimiter && !pick->chosen && !is_csv(delimiter) && search->titles.texts == 0 &&
        fit_of(&search->fields, pick->number - 1) == FIT_NUMBER)
        return 0;
    return delimiter;
}
