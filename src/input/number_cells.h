/* Parses the cells of a row that hold numbers: the job's size and its reserve. */
#ifndef OM_INPUT_NUMBER_CELLS_H
#define OM_INPUT_NUMBER_CELLS_H

#include "input/record.h"

void parse_size(struct record *record, size_t pick);
void parse_reserve(struct record *record, size_t pick);

#endif
