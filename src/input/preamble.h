/* The start of a stream: getting all the machines, wherever they stand, before any job is read. */
#ifndef OM_INPUT_PREAMBLE_H
#define OM_INPUT_PREAMBLE_H

#include "input/rows.h"

/* Reads until the header is complete, and stops before the first job. */
void preamble_read(struct rows *rows);

#endif
