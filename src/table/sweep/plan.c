#include "table/sweep/plan.h"

#include <stdlib.h>

sweeper *sweeper_choose(void)
{
    const char *const setting = getenv("OM_SCAN");
    const struct text choice = text_of(setting ? setting : "");

    if (text_is(choice, "off"))
        return NULL;
    if (text_is(choice, "portable") || !sweeper_baseline())
        return sweeper_portable();
    return text_is(choice, "baseline") || !sweeper_avx2() ? sweeper_baseline() : sweeper_avx2();
}

static uint64_t word_of(struct text text)
{
    char bytes[8] = "";
    return load_word(memcpy(bytes, text.at, text.length));
}

struct spelling spelling_of(struct text cell, bool spelled)
{
    size_t before = 0, end = cell.length;

    while (before < end && !is_digit(cell.at[before]))
        before++;
    while (end > before && !is_digit(cell.at[end - 1]))
        end--;
    const struct text front = {cell.at, before}, back = text_from(cell, end);
    if (!spelled || text_trim(cell).length < cell.length || before > 8 || back.length > 8 ||
        text_has_any(front, ".,-") || text_has_any(back, ".,") || text_contains(front, "−"))
        return (struct spelling){.known = true};
    return (struct spelling){
        word_of(front), word_of(back), (unsigned char)before, (unsigned char)back.length, 0, true};
}

void skeleton_free(struct skeleton *skeleton)
{
    buffer_free(&skeleton->text);
    free(skeleton->bones);
    *skeleton = (struct skeleton){0};
}

/* From the last row that was read the slow way. False if that will not do as a model. */
static bool learn_skeleton(struct table *table, struct sweep_plan *plan)
{
    static const char padding[16];
    const struct fields *const row = &table->fields;
    struct skeleton *const skeleton = &table->skeleton;
    uint32_t end = 0;

    if (row->fault || row->repeated || row->record.length > SWEEP_WINDOW)
        return false;
    for (size_t pick = 0; pick < plan->picks; pick++) {
        if (row->found[pick] == NO_COLUMN && (pick == 0 || table->request.picks[pick].chosen))
            return false;
        plan->columns[pick] = NO_COLUMN;
    }
    skeleton->json = table->layout.syntax.format == &json_format;
    skeleton->count = row->count;
    skeleton->bones = grow(skeleton->bones, &skeleton->room, row->count + 1, sizeof(struct bone));
    plan->width = 1;
    for (size_t i = 0; i < row->count; i++) {
        const struct span span = row->spans[i];
        struct bone bone = {end, span.start - end, span.quoting == ESCAPED, false};

        if (span.quoting == NESTED || (skeleton->json && !bone.quoted && span.length == 0))
            return false;
        for (size_t pick = 0; pick < plan->picks; pick++)
            if (row->found[pick] == i) {
                plan->columns[pick] = plan->width;
                bone.picked = true;
            }
        plan->width += bone.picked ? 2 : 0;
        skeleton->bones[i] = bone;
        end = span.start + span.length;
    }
    skeleton->bones[row->count] = (struct bone){end, (uint32_t)row->record.length - end, 0, 0};
    buffer_set(&skeleton->text, row->record);
    buffer_add(&skeleton->text, (struct text){padding, sizeof padding});
    plan->skeleton = skeleton;
    return true;
}

static bool plan_table(const struct table *table, struct sweep_plan *plan)
{
    const struct layout *const layout = &table->layout;
    const struct syntax *const syntax = &layout->syntax;
    const struct pattern *const pattern = &table->doubts.pattern;
    const bool words = syntax->format == &blanks_format, csv = syntax->format == &csv_format;
    const bool first_word = words && pattern->last == 0; /* which nothing can shift */

    if ((!words && !csv && syntax->format != &tabs_format) || !pattern->known ||
        (words && layout->ruled) || pattern->last >= syntax->width)
        return false;
    plan->skeleton = NULL;
    plan->delimiter = syntax->delimiter;
    plan->quotes = csv || syntax->unquote ? QUOTES_AS_IN_CSV : QUOTES_ARE_TEXT;
    if (words && syntax->unquote)
        plan->quotes = QUOTES_ARE_ODD;
    plan->totals = layout_has_totals(layout, &table->request);
    plan->width = plan->fewest = plan->most = syntax->width;
    plan->pattern = first_word ? NULL : pattern;
    memcpy(plan->columns, layout->columns, sizeof plan->columns);

    if (layout_has_fixed_width(layout, &table->request)) {
        if (words && syntax->width == 1)
            plan->delimiter = DELIMITER_NONE;
    } else if (syntax->delimiter != DELIMITER_NONE) {
        if (!words || first_word || pattern->free_text)
            plan->fewest = pattern->last + 1;
        if (words && (layout->heading == HEADING_NONE || pattern->last == layout->columns[0]))
            plan->most = SIZE_MAX;
    }
    return true;
}

/* The rest of the plan stands as long as no row is read the slow way. */
static bool make_plan(struct table *table)
{
    const struct layout *const layout = &table->layout;
    const enum mark mark = layout->notations[0].mark;
    const bool json = layout->syntax.format == &json_format;
    struct sweep_plan *const plan = &table->sweep->plan;

    plan->picks = table->request.count;
    plan->spelling = table->spelling;
    if (layout->stream || json)
        plan->spelling.point = mark != MARK_COMMA || spelling_is_plain(plan->spelling) ? '.' : 0;
    else if (mark >= MARK_POINT)
        plan->spelling.point = mark == MARK_POINT ? '.' : ',';
    if (json && table->request.dialect.mark == MARK_COMMA)
        plan->spelling.point = 0;
    if (!layout->syntax.format->keyed)
        return plan_table(table, plan);
    if (table->fields.record.at && table->split_at == table->lines->refills &&
        !learn_skeleton(table, plan))
        table->skeleton.text.length = 0;
    return table->skeleton.text.length > 0;
}

static void sort_picks(const struct table *table, struct sweep_plan *plan)
{
    plan->present = plan->absent = 0;
    for (size_t pick = 0; pick < plan->picks; pick++)
        if (table_has(table, pick))
            *(plan->columns[pick] == NO_COLUMN ? &plan->absent : &plan->present) |= 1U << pick;
}

size_t table_sweep(struct table *table)
{
    struct sweep *const sweep = table->sweep;
    const struct text text = lines_buffered(table->lines);

    /* The sweep holds on past a line that was read the slow way, if that ended where it thought. */
    if (table->swept_at == table->lines->refills && table->next < sweep->rows) {
        table->next += sweep_row(sweep, table->next) != text.at;
        if (table->next < sweep->rows && sweep_row(sweep, table->next) == text.at)
            return sweep->rows - table->next;
    }
    table->next = sweep->rows = 0;
    table->swept_at = table->lines->refills;
    if (table->sweeper && table->rows > 0 && text.length > 0 && !table->lines->cursor.after_cr &&
        make_plan(table)) {
        sort_picks(table, &sweep->plan);
        table->sweeper(sweep, text);
    }
    return sweep->rows;
}

/* A row with no number may be empty, or the header again. */
bool swept_row_has_number(const struct table *table)
{
    const struct sweep *const sweep = table->sweep;
    const struct text cell = sweep_cell(sweep, table->next, sweep->plan.columns[0]);
    struct notation notation = table->layout.notations[0];
    double value;

    return cell.length > 0 && !is_blank(cell.at[0]) && !is_blank(cell.at[cell.length - 1]) &&
           cell_is_number(cell_read(&notation, cell, &value));
}
