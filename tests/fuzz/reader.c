/*
 * Feeds any bytes to the job reader, under options that the first three bytes choose. It may refuse
 * them, but must not crash, and must read and doubt the same with a sweep as with none.
 */
#include "../unit/check.h"
#include "input/jobs.h"
#include "run/assign/append.h"

#include <setjmp.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static jmp_buf refused;
static uint64_t digest;
static struct header header;
static struct jobs jobs;
static struct appender appender;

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
    const struct text texts[] = {job->size_text, job->id};

    for (size_t i = 0; i < COUNT(texts); i++) {
        CHECK(!text_has(texts[i], '\t') && !text_has(texts[i], '\n') && !text_has(texts[i], '\r'),
              "'%s' would break the line", SHOW(texts[i]));
        absorb(texts[i].at, texts[i].length);
    }
    absorb(job->rest.at, job->rest.length);
    absorb(&job->offer.size, sizeof job->offer.size);
    absorb(&job->offer.number, sizeof job->offer.number);
    absorb(&job->offer.reserve, sizeof job->offer.reserve);
    absorb(&job->offer.time, sizeof job->offer.time);
    absorb(&job->market, sizeof job->market);
    absorb(&job->machine, sizeof job->machine);
    if (job->offer.audience)
        absorb(&job->offer.audience->hash, sizeof job->offer.audience->hash);
}

static void add_machines(const char *first, const char *second)
{
    header_take(&header, text_of(first), (struct place){0});
    header_take(&header, text_of(second), (struct place){0});
    header.overridden = true;
}

static void read_all(unsigned flags)
{
    static const char *const columns[] = {NULL, NULL, "1", "2", "bid", "bid", "a.0.b", "bytes"};
    static const char delimiters[] = {0, 0, 0, 0, ',', '\t', ' ', '|'};
    static const enum mark marks[] = {MARK_UNSET, MARK_UNSET, MARK_POINT, MARK_COMMA};
    const double threshold = flags >> 15 & 1 ? 5 : 0.125;
    const bool append = (flags >> 19 & 3) == 3;
    struct input input = {
        .size = columns[flags & 7],
        .id = columns[flags >> 16 & 7],
        .dialect = {delimiters[flags >> 4 & 7], marks[flags >> 7 & 3], false, flags >> 3 & 1},
        .skip_bad = flags >> 11 & 1,
    };
    const struct purpose purpose = {.content = (enum content)(flags >> 9 & 3), .echo = true};

    switch (flags >> 12 & 7) {
    case 0:
        header.targeting =
            (struct targeting){{{"c", "c", flags & 4}},        flags >> 21 & 1,
                               .time = flags & 1 ? "t" : NULL, .user = "u",
                               .from_options = true,           .contracts = flags & 2};
        sheet_read(&(struct sheet){"-", .dialect = input.dialect, .skip_bad = input.skip_bad},
                   &header);
        absorb(&header.fleet.slots, sizeof header.fleet.slots);
        return;
    case 1:
        add_machines("#machine m1 2 1 a", "#machine m2 1 1 b");
        input.market = input.size ? "3" : NULL;
        break;
    case 2:
        add_machines("#machine m1 2 1 match:c=a;b", "#machine m2 1 1 match:c=!a");
        header.targeting =
            (struct targeting){{{"c", "c", flags & 4}}, flags >> 21 & 1, "e", .from_options = true};
        break;
    case 3:
        break;
    case 5:
        add_machines("#machine m1 2 9 term:basis=CPM term:end=2026-03-13T00:00:00Z",
                     "#machine m2 1 unlimited term:basis=CPM");
        header.targeting = (struct targeting){.time = "t",
                                              .reserve = flags >> 21 & 1 ? "r" : NULL,
                                              .divisor = 1000,
                                              .from_options = true,
                                              .orders = true};
        input.machine = purpose.content == CONTENT_DECISIONS ? "m" : NULL;
        break;
    default:
        add_machines("#machine m1 2", "#machine m2 1");
    }
    jobs_open(&jobs, &input, &header, purpose);
    if (append)
        table_watch(&jobs.rows.table, append_header, &appender);
    for (const struct job *job = jobs_next(&jobs); job; job = jobs_next_above(&jobs, threshold)) {
        CHECK(job->offer.size >= 0 && job->offer.size <= 1e150, "size %g", job->offer.size);
        if (job->offer.size > threshold || job->machine != NO_MACHINE)
            absorb_job(job);
        if (append)
            append_row(&appender, &jobs.rows.table, (struct outcome){job->id, 1});
    }
    const uint64_t counts[] = {jobs_count(&jobs),
                               jobs.rows.table.doubts.shifted.count,
                               jobs.rows.table.doubts.skipped.count,
                               jobs.rows.record.faults.counts[FAULT_SIZE].count,
                               jobs.rows.record.faults.counts[FAULT_NO_SIZE].count,
                               jobs.rows.record.faults.counts[FAULT_LISTED].count};
    absorb(counts, sizeof counts);
}

static uint64_t digest_with(const char *sweep, unsigned flags)
{
    setenv("OM_SCAN", sweep, 1);
    lseek(STDIN_FILENO, 0, SEEK_SET);
    digest = 0;
    if (setjmp(refused) == 0)
        read_all(flags);
    jobs_close(&jobs);
    header_free(&header);
    jobs = (struct jobs){0};
    return digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const sweeps[] = {"best", "best", "baseline", "portable"};
    static FILE *file;

    if (!file) {
        file = tmpfile();
        CHECK(file && dup2(fileno(file), STDIN_FILENO) >= 0, "no temporary file");
        on_failure = on_refusal;
    }
    if (size < 3)
        return 0;
    CHECK(pwrite(STDIN_FILENO, data + 3, size - 3, 0) >= 0 &&
              ftruncate(STDIN_FILENO, (off_t)size - 3) == 0,
          "cannot write the input");

    const unsigned flags = data[0] | (unsigned)data[1] << 8 | (unsigned)data[2] << 16;
    const char *const sweep = sweeps[flags >> 22];
    CHECK(digest_with(sweep, flags) == digest_with("off", flags), "the %s sweep reads otherwise",
          sweep);
    return 0;
}
