/*
 * Feeds any bytes to om-assign as a journal, or as the log of --resume. It may refuse them, but
 * must not crash or hang, and must restart from any journal that it has accepted or written.
 *
 * The first two bytes choose the options. The rest is three files with a form feed between each
 * two: the journal, the sheet and the jobs. So a sheet that differs from the journal is an edit.
 */
#include "child.h"

enum { RESUME = 1 }; /* the bit that asks for --resume; each further one has an option */

/* All bits are taken, so those of --user and --cap together also ask for --page. */
enum { PAGES = 1 << 6 | 1 << 8 };

static char *const choices[] = {"--time=t",           "--id=id",     "--match=c",
                                "--eligible=e",       "--reserve=r", "--user=u",
                                "--market=m",         "--cap",       "--skip-bad",
                                "--append",           "--again",     "--history=jobs",
                                "--until=9999-12-31", "--event=v",   "--default=size=2"};

static bool is_accepted_with(unsigned bits)
{
    char *argv[COUNT(choices) + 7] = {"om-assign", "jobs", "-fsize",
                                      bits & RESUME ? "--resume=journal" : "--journal=journal"};
    int argc = 4;

    if (!(bits & RESUME))
        argv[argc++] = "-Msheet";
    for (size_t i = 0; i < COUNT(choices); i++)
        if (bits >> (i + 1) & 1)
            argv[argc++] = choices[i];
    if ((bits & PAGES) == PAGES)
        argv[argc++] = "--page=p";
    return is_accepted(argc, argv);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const parts[] = {"journal", "sheet", "jobs"};

    if (size < 2)
        return 0;
    const unsigned bits = data[0] | (unsigned)data[1] << 8;
    struct text rest = {(const char *)data + 2, size - 2};

    prepare();
    for (size_t i = 0; i < COUNT(parts); i++)
        write_file(parts[i], rest.at ? text_cut(&rest, '\f') : rest);
    if (is_accepted_with(bits) && !(bits & RESUME))
        CHECK(is_accepted_with(bits), "om-assign refuses the journal that it has left");
    return 0;
}
