/* Reads the start of a stream, so that all machines are known before the first job is read. */
#ifndef OM_INPUT_PREAMBLE_H
#define OM_INPUT_PREAMBLE_H

#include "input/rows.h"

/* Reads until the header is complete, and stops before the first job. */
void preamble_read(struct rows *rows);

#endif
