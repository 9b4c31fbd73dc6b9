/* om-serve: lets many callers share one om-assign, through a Unix socket. */
#include "run/assign/service.h"
#include "serve/server.h"

#include <stdlib.h>

static const struct command command = {
    .name = "om-serve",
    .operands = "SOCKET",
    .summary = "Serve om-assign on a Unix socket, a line of JSON at a time.\n"
               "It takes the options of om-assign, and needs --journal, --time and --id.",
    .example = "  om-serve -M orders.csv -f ctr --time ts --id id --journal march.om om.sock\n",
    .common = {"journal", "time", "id", "machine-file", "field", "match", "contracts", "check"},
    .flags = {SERVICE_FLAGS},
    .more_help = service_help,
    .kept = {"whole", "progress"},
};

/* Static, like all that lives until the program ends. */
static struct arena arena;
static struct options options;
static struct server server = {.listener.fd = -1};

static void check_usage(void)
{
    static const char *const needed[] = {"journal", "time", "id"};
    struct stat status;
    const char *file;

    if (options.operand_count != 1)
        die_usage("give the name of one socket to listen on; see om-serve --help");
    for (size_t i = 0; i < COUNT(needed); i++)
        if (!option(&options, needed[i]))
            die_usage("--%s is missing; a service needs --journal, --time and --id, so that it "
                      "decides no request twice",
                      needed[i]);
    for (size_t n = 0; (file = option_nth(&options, "options", n)); n++)
        if (stat(file, &status) == 0 && !S_ISREG(status.st_mode))
            die_usage("the options are read again at each start, so '%s' must be a regular file",
                      SHOW(text_of(file)));
}

/* om-assign, in this program's directory if `own_name` shows that. */
static char *assign_beside(const char *own_name)
{
    const char *const slash = strrchr(own_name, '/');
    const size_t length = slash ? (size_t)(slash + 1 - own_name) : 0;
    char *const name = arena_take(&arena, length + sizeof "om-assign", 1);

    memcpy(name, own_name, length);
    memcpy(name + length, "om-assign", sizeof "om-assign");
    return name;
}

/* Files of options are only named, so that each om-assign reads them anew. `last` may be NULL. */
static char **command_line(const char *own_name, char *last)
{
    char *const ending[] = {"--retries", "--append", last, NULL};
    char **const words = arena_take(&arena, 1 + options.given_count + COUNT(ending), sizeof *words);

    words[0] = assign_beside(own_name);
    memcpy(words + 1 + options_respell(&options, &arena, words + 1), ending, sizeof ending);
    return words;
}

static void clean_up(void)
{
    listener_close(&server.listener);
    supervisor_abandon_reload(&server.supervisor);
}

int main(int argc, char **argv)
{
    options = options_parse(&command, argc, argv);
    check_usage();
    char **const to_serve = command_line(argv[0], NULL),
                 **const to_check = command_line(argv[0], "--check");

    if (option(&options, "check"))
        child_become(to_check);
    server_catch_signals();
    atexit(clean_up);
    listener_open(&server.listener, options.operands[0]);
    supervisor_start(&server.supervisor, to_serve, to_check, &options);
    server_run(&server);
    return 0;
}
