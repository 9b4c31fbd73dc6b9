/* What a program says of itself: its options, and the help that lists them. */
#ifndef OM_CLI_HELP_H
#define OM_CLI_HELP_H

/* A list of these ends with a NULL name. The help may have 53 bytes, so that its line has 80. */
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

enum { FLAG_LISTS = 8 };
struct command {
    const char *name, *operands, *summary;
    const char *example;   /* whole lines, each with its indent */
    const char *common[9]; /* the long names of the few options that -h shows */

    /* --help has the first list, then what `more_help` prints, and then the other lists. */
    const struct flag *flags[FLAG_LISTS];
    void (*more_help)(void); /* or NULL */

    /* Options whose abbreviations still work though newer options share them, oldest first. */
    const char *kept[12];
};

/* --options, --help and --version, which every program has. */
extern const struct flag standard_flags[];

/* -h, which fits on a screen of 24 lines. */
void help_in_brief(const struct command *command);

/* --help, which has every option. */
void help_in_full(const struct command *command);

/* One line of --help: a term, then its explanation. */
void help_entry(const char *term, const char *help);

#endif
