/* What a program says of itself: its options, and the help that lists them. */
#ifndef OM_IO_HELP_H
#define OM_IO_HELP_H

/* A list of these ends with a NULL name. */
struct flag {
    const char *name;
    char letter;       /* or 0 */
    const char *value; /* what --help calls its argument, or NULL; FILE is a path */
    const char *help;
};

/* An entry that is no option, but starts a group of them in --help. */
#define FLAG_GROUP(title)                                                                          \
    {                                                                                              \
        "", 0, NULL, title                                                                         \
    }

enum { FLAG_LISTS = 7 };
struct command {
    const char *name, *operands, *summary;
    const struct flag *flags[FLAG_LISTS]; /* lists; --options, -h and --version are added */
    void (*more_help)(void);              /* or NULL */

    /* Options whose abbreviations still work though newer options share them, oldest first. */
    const char *kept[12];
};

/* --options, --help and --version. */
extern const struct flag standard_flags[];

void print_help(const struct command *command);

/* One line of --help: a term, then its explanation. */
void help_entry(const char *term, const char *help);

#endif
