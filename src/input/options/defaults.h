/* --default COL=VALUE: what a cell counts as if it is empty, or if the log has no such column. */
#ifndef OM_INPUT_OPTIONS_DEFAULTS_H
#define OM_INPUT_OPTIONS_DEFAULTS_H

#include "stream/targeting.h"
#include "table/detect/layout.h"

/* Zeroed, there are none. */
struct defaults {
    struct default_cell {
        struct text column;
        struct text value; /* a size or a reserve is spelled as a stream would have it */
    } * list;
    size_t count;
};

/* Refuses a column that no option reads, and a bad number for a size or a reserve. */
struct defaults defaults_from(const struct options *options, const struct targeting *targeting,
                              enum mark mark, struct arena *arena);

/* The last that was given for the pick's column. Its `at` is NULL if there is none. */
struct text defaults_find(const struct defaults *defaults, const struct pick *pick);

#endif
