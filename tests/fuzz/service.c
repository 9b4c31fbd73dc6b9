/*
 * Feeds any lines to a service, after a good first one, in CSV or in JSON. The run must not end
 * early, must answer each request once, and must give the same answers after a restart.
 *
 * The first byte chooses the format, the algorithm and events. A good request, the fence, follows
 * each line, so that an answer too few or too many is pinned to its line.
 */
#include "child.h"

enum { JSON = 1, GREEDY = 2, EVENTS = 4 };

#define SHEET                                                                                      \
    "name,basis,speed,capacity,start,end,frequency,site\n"                                         \
    "a,CPM,5,9,2026-03-02,2026-03-03,2/day,news\n"                                                 \
    "b,CPC,1,4,,,,\n"

#define HEADER "id,t,size,site,u,r,v"

static void add_fence(struct buffer *jobs, unsigned bits)
{
    buffer_add_string(jobs, bits & JSON ? "{\"id\":\"fence\",\"t\":1772409600,\"size\":1,\"r\":9}\n"
                                        : "fence,1772409600,1,,,9,\n");
}

static struct text read_file(const char *name, struct buffer *buffer)
{
    const int fd = openat(directory_fd, name, O_RDONLY);
    char block[BUFSIZ];

    buffer_set(buffer, text_of(""));
    for (ssize_t got; (got = read(fd, block, sizeof block)) > 0;)
        buffer_add(buffer, (struct text){block, (size_t)got});
    close(fd);
    return buffer_text(buffer);
}

/* A line with the header's needed names may be a new header, which would move the fence's cells. */
static bool is_left_out(struct text line)
{
    size_t names = 0;

    for (struct text word, rest = line; (word = text_name_part(&rest)).length > 0;)
        names += text_among(word, HEADER);
    return names + 1 >= count_cells(text_of(HEADER), ',') || text_contains(line, "fence");
}

static bool may_be_no_request(struct text line)
{
    line = text_from(line, text_starts(line, "\xef\xbb\xbf") ? 3 : 0);
    line.length -= text_ends(line, text_of("\r"));
    return text_trim(line).length == 0 || starts_comment(line);
}

/* The word alone would not do, since an escape that ends in f may stand before "ence". */
static bool answers_fence(struct text answer)
{
    return text_starts(answer, "fence,") || text_starts(answer, "{\"id\":\"fence\"");
}

/* Takes the answers up to the next fence's, and counts them. */
static size_t take_answers(struct text *answers)
{
    for (size_t count = 0;; count++) {
        CHECK(answers->length > 0, "a fence has no answer");
        if (answers_fence(text_cut(answers, '\n')))
            return count;
    }
}

static void check_answers(struct text lines, struct text answers)
{
    take_answers(&answers);
    while (lines.at) {
        const struct text line = text_cut(&lines, '\n');
        if (is_left_out(line))
            continue;
        const size_t count = take_answers(&answers);
        CHECK(count == 1 || (count == 0 && may_be_no_request(line)), "%zu answers to '%s'", count,
              SHOW(line));
    }
    CHECK(answers.length == 0, "there are answers after the last fence");
}

/* A request with no id is new each time, so it alone may get another answer. */
static size_t count_without_id(struct text journal_lines)
{
    size_t count = 0;

    while (journal_lines.length > 0)
        count += text_field(text_cut(&journal_lines, '\n'), '\t', 1).length == 0;
    return count;
}

static size_t count_changes(struct text before, struct text after)
{
    size_t count = 0;

    while (before.length > 0 && after.length > 0)
        count += !text_equal(text_cut(&before, '\n'), text_cut(&after, '\n'));
    return count;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct buffer jobs, answers[2], journals[2];

    if (size < 1)
        return 0;
    const unsigned bits = data[0];
    const struct text lines = {(const char *)data + 1, size - 1};
    char *argv[] = {"om-assign",
                    "jobs",
                    "-Msheet",
                    "-fsize",
                    "--id=id",
                    "--time=t",
                    "--match=site",
                    "--user=u",
                    "--append",
                    "--retries",
                    "--journal=journal",
                    "--reserve=r",
                    "--skip-bad",
                    bits & GREEDY ? "-agreedy" : "-aplanned",
                    bits & EVENTS ? "--event=v" : "--contracts",
                    NULL};

    buffer_set(&jobs, text_of(bits & JSON ? "" : HEADER "\n"));
    add_fence(&jobs, bits);
    for (struct text rest = lines; rest.at;) {
        const struct text line = text_cut(&rest, '\n');
        if (is_left_out(line))
            continue;
        buffer_add(&jobs, line);
        buffer_add_byte(&jobs, '\n');
        add_fence(&jobs, bits);
    }
    prepare();
    write_file("sheet", text_of(SHEET));
    write_file("jobs", buffer_text(&jobs));
    for (size_t run = 0; run < 2; run++) {
        CHECK(is_accepted(COUNT(argv) - 1, argv), "run %zu has ended early", run + 1);
        check_answers(lines, read_file("answers", &answers[run]));
        read_file("journal", &journals[run]);
    }
    const struct text first = buffer_text(&journals[0]), second = buffer_text(&journals[1]);
    CHECK(second.length >= first.length && memcmp(first.at, second.at, first.length) == 0,
          "the restart has changed the journal");
    CHECK(count_changes(buffer_text(&answers[0]), buffer_text(&answers[1])) <=
              count_without_id(text_from(second, first.length)),
          "the restart has changed an answer");
    return 0;
}
