/* Where the machines come from: options, or the lines of a stream that start with #. */
#ifndef OM_STREAM_ROSTER_H
#define OM_STREAM_ROSTER_H

#include "model/fleet.h"
#include "table/detect.h"

enum { STREAM_FORMAT = 1 };

/* Starts zeroed. */
struct roster {
    struct fleet fleet;
    bool overridden;          /* by options, so #machine lines count for nothing */
    bool has_provenance;      /* an #om line has been read */
    uint64_t declared;        /* the most machines that one has promised */
    struct buffer provenance; /* the settings in the first */
};

/* Adds a machine or refuses it. One whose name.at is NULL is named for its number: m1, m2, ... */
void roster_add(struct roster *roster, struct machine_entry entry, struct place place);

/* Adds a machine for each number in a list, and returns their count: see number_list. */
size_t roster_add_speeds(struct roster *roster, struct text list);

/* In machine_file.c. */
void roster_read_file(struct roster *roster, const char *name, struct dialect dialect);

/* Takes a #machine or #om line and fails on an #error line. False for any other. */
bool roster_take(struct roster *roster, struct text line, struct place place);

/* Fails if the line is the #error line of an earlier stage. */
void pass_on_failure(struct text line, struct place place);

/* Whether the line starts with this word, as in is_directive(line, "#error"). */
bool is_directive(struct text line, const char *word);

/* The value of `key` in the first #om line; its `at` is NULL if there is none. */
struct text roster_setting(const struct roster *roster, const char *key);

void roster_free(struct roster *roster);

#endif
