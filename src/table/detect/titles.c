#include "table/detect/titles.h"

#include "table/format/json.h"

#include <stdlib.h>

enum { KEPT_BYTES = 4096 }; /* of each, once a line's worth has been kept */

void titles_add(struct titles *titles, struct text line, struct place place, enum title_kind kind)
{
    if (kind == TITLE_COMMENT && titles->count >= TITLE_LIMIT)
        return;
    if (titles->arena.taken > LINE_LIMIT && line.length > KEPT_BYTES)
        line.length = KEPT_BYTES;
    titles->list = grow(titles->list, &titles->room, titles->count + 1, sizeof *titles->list);
    titles->list[titles->count++] = (struct title){arena_copy(&titles->arena, line), place, kind};
    titles->texts += kind != TITLE_COMMENT;
}

const struct title *titles_last(const struct titles *titles)
{
    for (size_t i = titles->count; i-- > 0;)
        if (titles->list[i].kind != TITLE_COMMENT)
            return &titles->list[i];
    return NULL;
}

void refuse_json_document(struct place place, bool array)
{
    die_at(place, "this is one JSON %s, and om reads one object a line; pipe it through: jq -c %s",
           array ? "array" : "document", array ? "'.[]'" : ". (or '.KEY[]' for a list inside it)");
}

void titles_refuse(const struct titles *titles, const struct request *request)
{
    const struct pick *const pick = &request->picks[0];
    struct title widest = {0};
    struct fields fields = {0};
    size_t most = 0;

    /* The widest is the likeliest to have been meant as the header. */
    for (size_t i = 0; i < titles->count; i++) {
        const struct title title = titles->list[i];
        if (title.kind == TITLE_COMMENT)
            continue;
        json_elements(&fields, title.text);
        if (most == 0 && (!fields.fault || text_starts(title.text, "[\"")))
            refuse_json_document(title.place, true);
        const char delimiter = delimiter_by_count(&fields, title.text, request->dialect);
        const size_t width = delimiter == DELIMITER_BLANKS ? 1 : fields.count;
        if (width > most) {
            widest = title;
            most = width;
        }
    }
    if (!pick_name(pick))
        die_at(widest.place, "there is no column %s in '%s'; %s", pick->chosen, SHOW(widest.text),
               pick->advice);
    if (delimiter_by_count(&fields, widest.text, request->dialect) == DELIMITER_BLANKS &&
        text_has(widest.text, '|'))
        split_by(&fields, widest.text, DELIMITER_BARS, true);
    refuse_name(widest.place, pick, &fields);
}

void titles_free(struct titles *titles)
{
    free(titles->list);
    arena_free(&titles->arena);
    *titles = (struct titles){0};
}
