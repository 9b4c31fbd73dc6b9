/* Parses the cells of a row that say which machines its job may go to, and which one got it. */
#ifndef OM_INPUT_MACHINE_CELLS_H
#define OM_INPUT_MACHINE_CELLS_H

#include "input/record.h"

void parse_market(struct record *record, size_t pick);
void parse_match(struct record *record, size_t pick);
void parse_eligible(struct record *record, size_t pick);

/* The decision. It must come after the others, as it is checked against them. */
void parse_machine(struct record *record, size_t pick);

/* Notes the first market that no job has had, if its name looks like a list. */
void note_markets_like_lists(const struct record *record);

#endif
