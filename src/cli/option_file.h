/* The file of --options: one long option a line, as "name value", "name = value" or "name". */
#ifndef OM_CLI_OPTION_FILE_H
#define OM_CLI_OPTION_FILE_H

#include "base/error.h"
#include "base/memory.h"

struct option_line {
    struct text name;  /* without any dashes before it */
    const char *value; /* or NULL */
    struct place place;
};

/* Starts zeroed, and lasts until the program ends. */
struct option_lines {
    struct option_line *list;
    size_t count, room;
    struct arena arena;
};

/* Adds the lines of the file, and after them those of any files that it names as options. */
void option_file_read(struct option_lines *lines, const char *name);

/* The line's value as the path of a file, which is relative to the file that has the line. */
const char *option_file_path(struct option_lines *lines, struct option_line line);

/* Whether any program of om has this option. */
bool is_option_of_om(struct text name);

#endif
