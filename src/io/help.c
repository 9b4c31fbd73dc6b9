#include "io/help.h"

#include "io/output.h"

#include <stdio.h>

const struct flag standard_flags[] = {
    FLAG_GROUP("About the program"),
    {"options", 0, "FILE", "read more options from this file, one a line"},
    {"help", 'h', NULL, "print this help"},
    {"version", 0, NULL, "print the version"},
    {0},
};

void help_entry(const char *term, const char *help)
{
    out_format("  %-24s %s\n", term, help);
}

static void print_flags(const struct flag *flag)
{
    char text[256];

    for (; flag && flag->name; flag++) {
        const char letter[] = {'-', flag->letter, ',', '\0'};
        snprintf(text, sizeof text, "%3s --%s %s", flag->letter ? letter : "", flag->name,
                 flag->value ? flag->value : "");
        if (*flag->name)
            help_entry(text, flag->help);
        else
            out_format("\n%s:\n", flag->help);
    }
}

void print_help(const struct command *command)
{
    out_format("Usage: %s [OPTION]... %s\n%s\n\n", command->name, command->operands,
               command->summary);
    for (size_t i = 0; i < FLAG_LISTS; i++)
        print_flags(command->flags[i]);
    print_flags(standard_flags);
    if (command->more_help)
        command->more_help();
    out_format("\nSee %s(1); om(7) for a tour, and om-ads(7) if you have orders to fill.\n",
               command->name);
}
