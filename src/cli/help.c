#include "cli/help.h"

#include "io/output.h"

#include <stdio.h>

const struct flag standard_flags[] = {
    FLAG_GROUP("About the program"),
    {"options", 0, "FILE", "read more options from this file, one a line"},
    {"help", 'h', NULL, "print this help; -h prints a short one"},
    {"version", 0, NULL, "print the version"},
    {0},
};

void help_entry(const char *term, const char *help)
{
    out_format("  %-24s %s\n", term, help);
}

static void print_flag(const struct flag *flag)
{
    const char letter[] = {'-', flag->letter, ',', '\0'};
    char term[64];

    snprintf(term, sizeof term, "%3s --%s %s", flag->letter ? letter : "", flag->name,
             flag->value ? flag->value : "");
    help_entry(term, flag->help);
}

static void print_list(const struct flag *flag)
{
    for (; flag && flag->name; flag++)
        if (*flag->name)
            print_flag(flag);
        else
            out_format("\n%s:\n", flag->help);
}

static void print_named(const struct command *command, const char *name)
{
    for (size_t i = 0; i < FLAG_LISTS; i++)
        for (const struct flag *flag = command->flags[i]; flag && flag->name; flag++)
            if (strcmp(flag->name, name) == 0)
                print_flag(flag);
}

static void print_introduction(const struct command *command)
{
    out_format("Usage: %s [OPTION]... %s\n%s\n\n%s\n", command->name, command->operands,
               command->summary, command->example);
}

void help_in_brief(const struct command *command)
{
    print_introduction(command);
    for (size_t i = 0; i < COUNT(command->common) && command->common[i]; i++)
        print_named(command, command->common[i]);
    out_format("\n--help has every option, and %s(1) explains them. om(7) is a tour.\n",
               command->name);
}

void help_in_full(const struct command *command)
{
    print_introduction(command);
    print_list(command->flags[0]);
    if (command->more_help)
        command->more_help();
    for (size_t i = 1; i < FLAG_LISTS; i++)
        print_list(command->flags[i]);
    print_list(standard_flags);
    out_format("\nSee %s(1); om(7) for a tour, and om-ads(7) if you have orders to fill.\n",
               command->name);
}
