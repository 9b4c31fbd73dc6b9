#include "table/sweep/plan.h"

#include <stdlib.h>

sweeper *sweeper_choose(void)
{
    const char *const setting = getenv("OM_SCAN");
    const struct text choice = text_of(setting ? setting : "");

    if (text_is(choice, "off"))
        return NULL;
    if (text_is(choice, "portable") || !sweeper_baseline)
        return sweeper_portable;
    return text_is(choice, "baseline") || !HAS_AVX2 ? sweeper_baseline : sweeper_avx2;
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

void sweep_plan_free(struct sweep_plan *plan)
{
    buffer_free(&plan->model.text);
    free(plan->model.segments);
    *plan = (struct sweep_plan){0};
}

/* Makes the row the model that later records must match. False if it cannot serve as one. */
static bool learn_model(struct sweep_plan *plan, const struct request *request,
                        const struct fields *row)
{
    static const char padding[16];
    struct record_model *const model = &plan->model;
    uint32_t end = 0;

    if (row->fault || row->repeated || row->record.length > SWEEP_WINDOW)
        return false;
    for (size_t pick = 0; pick < plan->picks; pick++) {
        const bool needed = request->picks[pick].chosen && !request->picks[pick].optional;
        if (row->found[pick] == NO_COLUMN && (pick == 0 || needed))
            return false;
        plan->columns[pick] = NO_COLUMN;
    }
    model->count = row->count;
    model->segments = grow(model->segments, &model->room, row->count + 1, sizeof(struct segment));
    plan->width = 1;
    for (size_t i = 0; i < row->count; i++) {
        const struct span span = row->spans[i];
        struct segment segment = {end, span.start - end, span.quoting == ESCAPED, false};

        if (span.quoting == NESTED || (model->json && !segment.quoted && span.length == 0))
            return false;
        for (size_t pick = 0; pick < plan->picks; pick++)
            if (row->found[pick] == i) {
                plan->columns[pick] = plan->width;
                segment.picked = true;
            }
        plan->width += segment.picked ? 2 : 0;
        model->segments[i] = segment;
        end = span.start + span.length;
    }
    model->segments[row->count] = (struct segment){end, (uint32_t)row->record.length - end, 0, 0};
    buffer_set(&model->text, row->record);
    buffer_add(&model->text, (struct text){padding, sizeof padding});
    return true;
}

static bool plan_table(struct sweep_plan *plan, const struct doubts *doubts)
{
    const struct layout *const layout = doubts->layout;
    const struct syntax *const syntax = &layout->syntax;
    const struct pattern *const pattern = &doubts->pattern;
    const bool words = syntax->format == &blanks_format, csv = syntax->format == &csv_format;
    const bool first_word = words && pattern->last == 0; /* no earlier cell can shift it */

    if ((!words && !csv && syntax->format != &tabs_format) || !pattern->known ||
        (words && layout->ruled) || pattern->last >= syntax->width ||
        layout->columns[0] == NO_COLUMN)
        return false;
    plan->delimiter = syntax->delimiter;
    plan->quotes = csv || syntax->unquote ? QUOTES_AS_IN_CSV : QUOTES_ARE_TEXT;
    if (words && syntax->unquote)
        plan->quotes = QUOTES_ARE_ODD;
    plan->totals = layout_has_totals(layout, doubts->request);
    plan->escapes = layout->escapes != NO_HEX;
    plan->width = plan->fewest = plan->most = syntax->width;
    plan->pattern = first_word ? NULL : pattern;
    memcpy(plan->columns, layout->columns, sizeof plan->columns);

    if (layout_has_fixed_width(layout, doubts->request)) {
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

bool sweep_plan(struct sweep_plan *plan, const struct doubts *doubts, struct spelling spelling,
                const struct fields *row)
{
    const struct layout *const layout = doubts->layout;
    const enum mark mark = layout->notations[0].mark;
    const bool json = layout->syntax.format == &json_format, keyed = layout->syntax.format->keyed;

    if (layout->stream || json)
        spelling.point = mark != MARK_COMMA || spelling_is_plain(spelling) ? '.' : 0;
    else if (mark >= MARK_POINT)
        spelling.point = mark == MARK_POINT ? '.' : ',';
    if (json && doubts->request->dialect.mark == MARK_COMMA)
        spelling.point = 0;
    plan->spelling = spelling;
    plan->picks = doubts->request->count;
    plan->model.json = json;
    if (!keyed || (row && !learn_model(plan, doubts->request, row)))
        plan->model.text.length = 0;
    if (keyed ? plan->model.text.length == 0 : !plan_table(plan, doubts))
        return false;

    plan->present = plan->absent = 0;
    for (size_t pick = 0; pick < plan->picks; pick++)
        if (layout->columns[pick] != NO_COLUMN)
            *(plan->columns[pick] == NO_COLUMN ? &plan->absent : &plan->present) |= 1ULL << pick;
    return true;
}
