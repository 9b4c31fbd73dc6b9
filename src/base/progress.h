/* Tells on standard error how far a long computation has got. */
#ifndef OM_BASE_PROGRESS_H
#define OM_BASE_PROGRESS_H

#include <stdbool.h>

/* Set by --progress. Each report is then a line of its own, wherever standard error goes. */
extern bool progress_wanted;

/*
 * Reports that this share of the work is done, at most once a second. Without --progress, it does
 * so only on a terminal and after the first second, and each report overwrites the last.
 */
void progress_report(const char *work, double share);

/* Wipes the last report off the terminal. */
void progress_end(void);

#endif
