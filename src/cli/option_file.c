#include "cli/option_file.h"

#include "io/lines.h"
#include "io/lock.h"

#include <errno.h>

/* A test checks that this list matches the options that the programs print under --help. */
#define ALL_OPTIONS                                                                                \
    "after,again,algorithm,append,arrivals,assignment,audiences,base,basis,best,budget,by,cap,"    \
    "capacity,chart,check,columns,contracts,csv,dates,decimal-comma,decimal-point,default,"        \
    "delimiter,delivery,draw,each,eligible,epsilon,event,every,exec,expect,explain,field,from,"    \
    "gamma,guarantee,header,history,id,jobs,journal,keep-totals,levels,machine,machine-file,"      \
    "machines,market,markets,match,matrix,no-header,nodes,order,page,progress,reach,reserve,"      \
    "resume,retries,seed,shuffle,sizes,skip-bad,speeds,time,time-format,trials,undirected,until,"  \
    "unweighted,user,value,volume,whole,why,window,worst,zone"

bool is_option_of_om(struct text name)
{
    for (struct text rest = text_of(ALL_OPTIONS); rest.at;)
        if (text_equal(text_cut(&rest, ','), name))
            return true;
    return false;
}

/* The name ends at a blank or at =, and the value is all the rest. */
static void add_line(struct option_lines *lines, struct text line, struct place place)
{
    size_t length = 0;

    if (text_has(line, '\0'))
        die_usage_at(place, "this line is not text; write one option a line");
    line = text_from(line, text_starts(line, "--") ? 2 : 0);
    while (length < line.length && !is_blank(line.at[length]) && line.at[length] != '=')
        length++;
    const struct text rest = text_trim(text_from(line, length));
    const struct text value = text_trim(text_from(rest, text_starts(rest, "=")));

    lines->list = grow(lines->list, &lines->room, lines->count + 1, sizeof *lines->list);
    lines->list[lines->count++] =
        (struct option_line){arena_copy(&lines->arena, (struct text){line.at, length}),
                             value.length > 0 ? arena_copy(&lines->arena, value).at : NULL, place};
}

/* If the options come from a pipe, such as a shell's <(...), the path is left as it is. */
const char *option_file_path(struct option_lines *lines, struct option_line line)
{
    const char *const slash = strrchr(line.place.file, '/');
    struct buffer path = {0};
    struct stat status;

    if (slash && *line.value != '/' && strcmp(line.value, "-") != 0 &&
        stat(line.place.file, &status) == 0 && S_ISREG(status.st_mode))
        buffer_set(&path, text_between(line.place.file, slash + 1));
    buffer_add_string(&path, line.value);
    const char *const joined = arena_copy(&lines->arena, buffer_text(&path)).at;
    buffer_free(&path);
    return joined;
}

/* A file that is being read, and the one that has named it, or NULL. */
struct reading {
    struct stat status;
    const struct reading *outer;
};

static void read_file(struct option_lines *lines, const char *name, const struct reading *outer,
                      struct place named_at)
{
    struct reading reading = {.outer = outer};
    const size_t first = lines->count;
    struct lines file;

    if (stat(name, &reading.status) != 0)
        die_at(named_at, "cannot open the options in '%s': %s", SHOW_UP_TO(256, text_of(name)),
               strerror(errno));
    for (; outer; outer = outer->outer)
        if (is_same_file(&outer->status, &reading.status))
            die_usage_at(named_at, "this makes a file of options name itself, directly or through "
                                   "another; remove the line");

    lines_open(&file, &name, 1);
    for (struct text line; lines_next(&file, &line);)
        if (text_trim(line).length > 0 && !text_starts(text_trim(line), "#"))
            add_line(lines, text_trim(line), (struct place){name, file.place.line});
    lines_close(&file);

    /* If this file names several others, a later one overrides an earlier, so it is read first. */
    for (size_t i = lines->count; i-- > first;)
        if (text_is(lines->list[i].name, "options") && lines->list[i].value)
            read_file(lines, option_file_path(lines, lines->list[i]), &reading,
                      lines->list[i].place);
}

void option_file_read(struct option_lines *lines, const char *name)
{
    read_file(lines, name, NULL, (struct place){0});
}
