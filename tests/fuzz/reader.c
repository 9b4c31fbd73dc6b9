/*
 * Feeds any bytes to the job reader, under options that the first two bytes choose. It may refuse
 * them, but must not crash, and must read the same with each scanner as with none.
 */
#include "../unit/check.h"
#include "stream/jobs.h"

#include <setjmp.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static jmp_buf refused;
static uint64_t digest;
static struct roster roster;
static struct jobs jobs;

static void absorb(const void *bytes, size_t length)
{
    digest = hash_text((struct text){bytes, length}, digest);
}

static void on_refusal(const char *message)
{
    absorb(message, strlen(message));
    longjmp(refused, 1);
}

static void absorb_job(const struct job *job)
{
    const struct text texts[] = {job->size_text, job->id, job->market_name};

    for (size_t i = 0; i < COUNT(texts); i++) {
        CHECK(!text_has(texts[i], '\t') && !text_has(texts[i], '\n') && !text_has(texts[i], '\r'),
              "'%s' would break the line", SHOW(texts[i]));
        absorb(texts[i].at, texts[i].length);
    }
    absorb(&job->size, sizeof job->size);
    absorb(&job->number, sizeof job->number);
    absorb(&job->market, sizeof job->market);
    absorb(&job->machine, sizeof job->machine);
}

static void read_all(unsigned flags)
{
    static const char *const columns[] = {NULL, "1", "2", "bid"};
    static const char delimiters[] = {0, 0, 0, 0, ',', '\t', ' ', '|'};
    static const enum mark marks[] = {MARK_UNSET, MARK_UNSET, MARK_POINT, MARK_COMMA};
    const double bar = flags >> 15 ? 5 : 0.125;
    struct input input = {
        .size = columns[flags & 3],
        .id = columns[flags >> 2 & 3],
        .dialect = {delimiters[flags >> 4 & 7], marks[flags >> 7 & 3], false},
        .content = (enum content)((flags >> 9 & 3) % 3),
        .skip_bad = flags >> 11 & 1,
    };

    switch (flags >> 12 & 7) {
    case 0:
        roster_read_file(&roster, "-", input.dialect);
        absorb(&roster.fleet.slots, sizeof roster.fleet.slots);
        return;
    case 1:
    case 2:
        roster_take(&roster, text_of("#machine m1 2 1 a"), (struct place){0});
        roster_take(&roster, text_of("#machine m2 1 1 b"), (struct place){0});
        input.market = input.size ? "3" : NULL;
        break;
    case 3:
    case 4:
        break;
    default:
        roster_add_speeds(&roster, text_of("2,1"));
    }
    roster.overridden = roster.fleet.count > 0;
    jobs_open(&jobs, &input, &roster);
    for (const struct job *job; (job = jobs_next(&jobs));) {
        CHECK(job->size >= 0 && job->size <= 1e150, "size %g", job->size);
        if (job->size > bar || job->machine != NO_MACHINE)
            absorb_job(job);
        jobs_raise_bar(&jobs, bar);
    }
    absorb(&jobs.count, sizeof jobs.count);
}

static uint64_t digest_with(const char *scanner_name, unsigned flags)
{
    setenv("OM_SCAN", scanner_name, 1);
    lseek(STDIN_FILENO, 0, SEEK_SET);
    digest = 0;
    if (setjmp(refused) == 0)
        read_all(flags);
    jobs_close(&jobs);
    roster_free(&roster);
    jobs = (struct jobs){0};
    return digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static FILE *file;

    if (!file) {
        file = tmpfile();
        CHECK(file && dup2(fileno(file), STDIN_FILENO) >= 0, "no temporary file");
        on_failure = on_refusal;
    }
    if (size < 2)
        return 0;
    CHECK(ftruncate(STDIN_FILENO, 0) == 0 && pwrite(STDIN_FILENO, data + 2, size - 2, 0) >= 0,
          "cannot write the input");

    const unsigned flags = data[0] | (unsigned)data[1] << 8;
    const uint64_t expected = digest_with("off", flags);
    CHECK(digest_with("portable", flags) == expected, "the portable scanner reads otherwise");
    CHECK(digest_with("best", flags) == expected, "the vector scanner reads otherwise");
    return 0;
}
