/* Tables for people and scripts: with tabs and a # before the header, or under --csv as CSV. */
#ifndef OM_RUN_REPORT_H
#define OM_RUN_REPORT_H

#include "base/text.h"
#include "cli/options.h"

#define CSV_FLAG                                                                                   \
    {                                                                                              \
        "csv", 0, NULL, "write the table as CSV, for a spreadsheet"                                \
    }

/* Takes --csv. Cells are then written with io/output.h, except for names: see report_name. */
void report_start(const struct options *options);

/* The first cells of the header, with blanks between. More may follow before the line ends. */
void report_headings(const char *headings);

/* A cell with a user's text, which a spreadsheet must not take for a formula. */
void report_name(struct text name);

#endif
