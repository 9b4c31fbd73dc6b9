#include "table/detect/comments.h"

#include "table/detect/nonrows.h"

/* A comment such as "# id,size" or "#,name,size" names the columns of a table with no header. */
bool adopt_comment(struct search *search, struct text line)
{
    const struct pick *const pick = first_pick(search);
    const struct text comment = buffer_text(&search->comment);
    struct fields *const fields = &search->fields;

    if (!pick_name(pick) || comment.length == 0)
        return false;
    const struct text name = text_of(pick_name(pick));
    const char delimiter =
        delimiter_by_name(fields, text_from(comment, 1), search->request->dialect, name);
    const size_t width = fields->count, column = find_column(fields, name, 0);

    /* Unless it is asked for or plainly CSV, it counts only where it says something new. */
    if (!delimiter ||
        (!pick->chosen && !is_csv(delimiter) && delimiter != '\t' && column == usual_column(pick)))
        return false;
    split_by(fields, line, delimiter, true);
    if (fields->count != width || fit_of(fields, column) < FIT_MALFORMED)
        return false;
    layout_head(search->layout, HEADING_COMMENT, syntax_for(delimiter, true), comment, 1,
                search->lines->place);
    search->layout->syntax.unquote =
        delimiter == DELIMITER_NONE || fields->spans[column].quoting != BARE;
    return true;
}

/* Where every column is picked by number, or none has the usual name, #Fields says nothing. */
bool adopt_fields(struct search *search, struct text line)
{
    const struct request *const request = search->request;
    const size_t skip = fields_directive(line);
    const char delimiter = text_has(text_from(line, skip), '\t') ? '\t' : DELIMITER_BLANKS;
    bool wanted = false;

    if (skip == 0)
        return false;
    split_by(&search->fields, text_from(line, skip), delimiter, true);
    for (size_t i = 0; i < request->count; i++)
        wanted |= request->picks[i].chosen && pick_name(&request->picks[i]);
    if (!wanted &&
        (first_pick(search)->chosen ||
         find_column(&search->fields, text_of(first_pick(search)->name), 0) == NO_COLUMN))
        return false;
    layout_head(search->layout, HEADING_FIELDS, syntax_for(delimiter, true), line, skip,
                search->lines->place);
    return true;
}

bool detect_renaming(struct search *search, struct text line)
{
    struct layout *const layout = search->layout;
    const struct syntax syntax = layout->syntax;

    if (layout->heading == HEADING_FIELDS && adopt_fields(search, line)) {
        layout_part_cells(layout, syntax.delimiter);
        return true;
    }
    if (layout->heading != HEADING_COMMENT || layout->stream)
        return false;
    split(&search->fields, text_from(line, 1), &syntax, NULL);
    if (search->fields.count < 2 || !shares_names(&search->fields, &layout->names) ||
        find_column(&search->fields, text_of(pick_name(first_pick(search))), 0) == NO_COLUMN)
        return false;
    layout_head(layout, HEADING_COMMENT, syntax, line, 1, search->lines->place);
    return true;
}
