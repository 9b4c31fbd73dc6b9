/* The lines above a table. Only its layout can tell whether any of them might have been a row. */
#ifndef OM_TABLE_DETECT_TITLES_H
#define OM_TABLE_DETECT_TITLES_H

#include "table/detect/layout.h"

enum { TITLE_LIMIT = 1000 };

enum title_kind { TITLE_COMMENT, TITLE_TEXT, TITLE_LIKE_ROW };

/* Starts zeroed. */
struct titles {
    struct title {
        struct text text;
        struct place place;
        enum title_kind kind;
    } * list;
    size_t count, room;
    size_t texts; /* those that are no comments */
    struct arena arena;
};

void titles_add(struct titles *titles, struct text line, struct place place, enum title_kind kind);

/* The last that is no comment, or NULL. */
const struct title *titles_last(const struct titles *titles);

/* Refuses a file that has only these, for lack of the first pick. */
_Noreturn void titles_refuse(const struct titles *titles, const struct request *request);

_Noreturn void refuse_json_document(struct place place, bool array);

void titles_free(struct titles *titles);

#endif
