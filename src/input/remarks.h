/* The notes on what the jobs show only when taken together. */
#ifndef OM_INPUT_REMARKS_H
#define OM_INPUT_REMARKS_H

#include "input/record.h"

/* At the end of each file. */
void remarks_on_file(const struct record *record);

/* At the end of the input, or when the run is stopped. */
void remarks_on_input(const struct record *record);

#endif
