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
    buffer_free(&plan->skeleton.text);
    free(plan->skeleton.bones);
    *plan = (struct sweep_plan){0};
}

/* False if the row will not do as a model. */
static bool learn_skeleton(struct sweep_plan *plan, const struct request *request,
                           const struct fields *row)
{
    static const char padding[16];
    struct skeleton *const skeleton = &plan->skeleton;
    uint32_t end = 0;

    if (row->fault || row->repeated || row->record.length > SWEEP_WINDOW)
        return false;
    for (size_t pick = 0; pick < plan->picks; pick++) {
        if (row->found[pick] == NO_COLUMN && (pick == 0 || request->picks[pick].chosen))
            return false;
        plan->columns[pick] = NO_COLUMN;
    }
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
    return true;
}

static bool plan_table(struct sweep_plan *plan, const struct doubts *doubts)
{
    const struct layout *const layout = doubts->layout;
    const struct syntax *const syntax = &layout->syntax;
    const struct pattern *const pattern = &doubts->pattern;
    const bool words = syntax->format == &blanks_format, csv = syntax->format == &csv_format;
    const bool first_word = words && pattern->last == 0; /* which nothing can shift */

    if ((!words && !csv && syntax->format != &tabs_format) || !pattern->known ||
        (words && layout->ruled) || pattern->last >= syntax->width)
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
    plan->skeleton.json = json;
    if (!keyed || (row && !learn_skeleton(plan, doubts->request, row)))
        plan->skeleton.text.length = 0;
    if (keyed ? plan->skeleton.text.length == 0 : !plan_table(plan, doubts))
        return false;

    plan->present = plan->absent = 0;
    for (size_t pick = 0; pick < plan->picks; pick++)
        if (layout->columns[pick] != NO_COLUMN)
            *(plan->columns[pick] == NO_COLUMN ? &plan->absent : &plan->present) |= 1U << pick;
    return true;
}
