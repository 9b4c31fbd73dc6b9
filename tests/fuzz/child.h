/*
 * Runs om-assign for a fuzzer, in a directory of its own. om-assign keeps its state until it exits,
 * so each run is a child process. The child hands its coverage back through shared memory.
 */
#ifndef OM_TESTS_FUZZ_CHILD_H
#define OM_TESTS_FUZZ_CHILD_H

#define _DEFAULT_SOURCE /* NOLINT: this reserved name is how a program asks for MAP_ANONYMOUS */

#include "../unit/check.h"

int om_assign(int argc, char **argv);
#define main om_assign
#include "cmd/om-assign.c" /* NOLINT: the program itself is what is tested */
#undef main

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The linker marks the bounds of libFuzzer's counters, with names that C code may not declare. */
__asm__(".set counters, __start___sancov_cntrs\n"
        ".set counters_end, __stop___sancov_cntrs");
extern uint8_t counters[], counters_end[];

enum { CPU_SECONDS = 6 }; /* a child that hangs must end, though only after libFuzzer's timeout */
enum { REFUSED = 77 };    /* a child exits so on a refusal, as a sanitizer uses the status 1 */

static char directory[] = "/tmp/om-fuzz-XXXXXX";
static const char *const files[] = {"journal", "sheet", "jobs", "answers", "journal.om-torn"};
static int directory_fd;
static uint8_t *shared_counters;

/* Waiting for the disk would take most of the time. */
int fsync(int fd)
{
    (void)fd;
    return 0;
}

/* The sanitizers would take a pass over the whole section for an overflow. */
__attribute__((no_sanitize("address", "undefined", "coverage"))) static void
copy_counters(uint8_t *to, const uint8_t *from)
{
    for (ptrdiff_t i = 0; i < counters_end - counters; i++)
        to[i] = from[i];
}

/* This runs before libFuzzer's own handler, which would report the exit as a crash. */
static void leave_child(int status, void *unused)
{
    (void)unused;
    copy_counters(shared_counters, counters);
    _exit(status == 0 ? 0 : REFUSED);
}

static _Noreturn void run_child(int argc, char **argv)
{
    CHECK(fchdir(directory_fd) == 0, "cannot enter %s", directory);
    dup2(open("answers", O_WRONLY | O_CREAT | O_TRUNC, 0600), STDOUT_FILENO);
    setrlimit(RLIMIT_CPU, &(struct rlimit){CPU_SECONDS, CPU_SECONDS});
    on_exit(leave_child, NULL);
    exit(om_assign(argc, argv));
}

/* Whether om-assign succeeds. Its output is then in the file "answers". */
static bool is_accepted(int argc, char **argv)
{
    const pid_t child = fork();
    int status;

    CHECK(child >= 0, "cannot fork");
    if (child == 0)
        run_child(argc, argv);
    while (waitpid(child, &status, 0) < 0)
        continue; /* libFuzzer's timer has interrupted the wait */
    CHECK(WIFEXITED(status) && (WEXITSTATUS(status) == 0 || WEXITSTATUS(status) == REFUSED),
          "om-assign has crashed");
    copy_counters(counters, shared_counters);
    return WEXITSTATUS(status) == 0;
}

static void remove_files(void)
{
    for (size_t i = 0; i < COUNT(files); i++)
        unlinkat(directory_fd, files[i], 0);
    rmdir(directory);
}

/* Call this for each input. It leaves the directory empty. */
static void prepare(void)
{
    for (size_t i = 0; shared_counters && i < COUNT(files); i++)
        unlinkat(directory_fd, files[i], 0);
    if (shared_counters)
        return;
    CHECK(mkdtemp(directory), "no temporary directory");
    directory_fd = open(directory, O_RDONLY);
    atexit(remove_files);
    shared_counters = mmap(NULL, (size_t)(counters_end - counters), PROT_READ | PROT_WRITE,
                           MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    CHECK(shared_counters != MAP_FAILED, "no shared memory");
}

static void write_file(const char *name, struct text text)
{
    const int fd = openat(directory_fd, name, O_WRONLY | O_CREAT | O_TRUNC, 0600);

    CHECK(write_all(fd, text) && close(fd) == 0, "cannot write the %s", name);
}

#endif
