/*
 * Writes random tables in every format, with hostile text in the other cells, and reads the same
 * jobs back: line by line, and with each sweep that this processor has.
 */
#include "check.h"
#include "input/jobs.h"
#include "number/number.h"

#include <unistd.h>

enum { MOST_ROWS = 1500, MOST_COLUMNS = 6, ID_ROOM = 200 };

enum style {
    CSV,
    SEMICOLONS,
    TSV,
    WORDS,
    FIELDS,
    BARS,
    MARKDOWN,
    ALIGNED,
    JSON,
    LOGFMT,
    WEBLOG,
    STYLES
};

struct document {
    enum style style;
    size_t rows, columns, size_column, id_column;
    unsigned mischief; /* one cell in so many is hostile */
    const char *end, *before, *after;
    bool quote_all, comma;
    struct buffer text;
    struct {
        double size;
        char id[ID_ROOM]; /* as om writes it */
    } jobs[MOST_ROWS];
};

static void add(struct document *document, const char *string)
{
    buffer_add_string(&document->text, string);
}

/* Starts and ends with a letter, which padding and the rules for totals leave alone. */
static void random_text(const struct document *document, char *text)
{
    static const char *const pieces[] = {
        ",",   ";",   "\"",    "\"\"", " ",       "|",         "\t",  "\n",   "\r\n", "\\",
        "#",   "=",   ":",     "{",    "}",       "[",         "]",   "'",    "é",    "😀",
        " 7 ", "1,5", "Total", "bid",  " bid=9 ", "\"bid\":9", "---", "null", "\\n"};
    static const char *const barred[STYLES] = {
        [TSV] = "\n",     [WORDS] = "\n",       [FIELDS] = "\n\t",
        [BARS] = "\n|\\", [MARKDOWN] = "\n|\\", [ALIGNED] = "\n\t\"\xc3\xf0",
        [WEBLOG] = "\n"};
    size_t length = (size_t)snprintf(text, 8, "x%u", (unsigned)random_below(1000));

    for (unsigned left = random_below(document->mischief) ? 0 : 1 + random_below(4); left > 0;
         left--) {
        const char *const piece = pieces[random_below(COUNT(pieces))];
        if (!barred[document->style] || !strpbrk(piece, barred[document->style]))
            length += (size_t)snprintf(text + length, 16, "%sy", piece);
    }
}

static void add_text(struct document *document, const char *text)
{
    const enum style style = document->style;
    static const char *const special[STYLES] = {
        [CSV] = ",\"\n", [SEMICOLONS] = ";\"\n", [TSV] = "\t",
        [WORDS] = " \t", [FIELDS] = " ",         [LOGFMT] = " \t\n\""};

    if (style == JSON || style == WEBLOG || (style == LOGFMT && strpbrk(text, special[style])))
        add_quoted(&document->text, text_of(text), ESCAPED);
    else if (style <= FIELDS && (document->quote_all || strpbrk(text, special[style])))
        add_quoted(&document->text, text_of(text), DOUBLED);
    else
        add(document, text);
}

static void add_size(struct document *document, size_t row)
{
    const int digits = 4 + (int)random_below(random_below(9) ? 3 : 30);
    char plain[64], cell[96];

    snprintf(plain, sizeof plain, random_below(8) ? "%.*f" : "%0*.0f", digits,
             random_between(0, 1) * random_between(0, 1) * random_below(300));
    CHECK(number_parse_scaled(text_of(plain), strchr(document->after, '%') ? -2 : 0,
                              &document->jobs[row].size),
          "%s", plain);
    if (document->comma && strchr(plain, '.'))
        *strchr(plain, '.') = ',';
    snprintf(cell, sizeof cell, "%s%s%s", document->before, plain, document->after);
    if (row > 0 && random_below(4 * document->mischief) == 0) {
        document->jobs[row].size = 0;
        add(document, document->style == JSON ? "null" : "-");
    } else if (document->style <= TSV || (document->style == JSON && strcmp(cell, plain) != 0)) {
        add_text(document, cell);
    } else {
        add(document, cell);
    }
}

static void add_cell(struct document *document, size_t row, size_t column)
{
    char text[ID_ROOM / 2];
    struct buffer scratch = {0};

    if (column == document->size_column) {
        add_size(document, row);
        return;
    }
    random_text(document, text);
    add_text(document, text);
    if (column == document->id_column) {
        const struct text id = unquoted(text_of(text), BARE, false, &scratch);
        snprintf(document->jobs[row].id, ID_ROOM, "%.*s", (int)id.length, id.at);
    }
    buffer_free(&scratch);
}

static const char *name_of(const struct document *document, size_t column)
{
    static const char *const others[] = {"c0", "c1", "c2", "c3", "c4", "c5"};
    return column == document->size_column ? "bid"
           : column == document->id_column ? "who"
                                           : others[column];
}

/* The size is at a.0.b, among others of that name. */
static void add_member(struct document *document, size_t row, size_t column)
{
    if (column != document->size_column) {
        add_text(document, name_of(document, column));
        add(document, ":");
        add_cell(document, row, column);
        return;
    }
    add(document, random_below(document->mischief) ? "" : "\"n\":{\"b\":[]},");
    add(document, "\"a\":[{\"b\":");
    add_cell(document, row, column);
    add(document, "},{\"b\":9}]");
}

/* Row SIZE_MAX is the header. */
static void add_line(struct document *document, size_t row)
{
    static const char *const gaps[STYLES] = {",",   ";",   "\t", "  ", " ",
                                             " | ", " | ", " ",  ", ", " "};
    const enum style style = document->style;

    add(document, style == MARKDOWN ? "| " : style == JSON ? "{" : "");
    for (size_t column = 0; column < document->columns; column++) {
        add(document, column > 0 ? gaps[style] : "");
        const size_t start = document->text.length;
        if (style == LOGFMT || row == SIZE_MAX)
            add(document, name_of(document, column));
        add(document, style == LOGFMT ? "=" : "");
        if (row != SIZE_MAX)
            (style == JSON ? add_member : add_cell)(document, row, column);
        while (style == ALIGNED && document->text.length < start + 50)
            add(document, " ");
    }
    add(document, style == MARKDOWN ? " |" : style == JSON ? "}" : "");
    add(document, document->end);
}

static void add_weblog_line(struct document *document, size_t row)
{
    add(document, "host - - [17/May/2015:10:05:03 +0000] ");
    add_cell(document, row, document->id_column);
    add(document, " 200 ");
    add_size(document, row);
    for (int i = 0; i < 2; i++) {
        add(document, " ");
        add_cell(document, row, MOST_COLUMNS);
    }
    add(document, document->end);
}

static void add_header(struct document *document)
{
    const enum style style = document->style;

    if (style >= JSON)
        return;
    add(document, style == FIELDS   ? "#Version: 1.0\n#Fields: "
                  : random_below(2) ? "A report\n\n"
                                    : "");
    add_line(document, SIZE_MAX);
    for (size_t column = 0; style >= BARS && column < document->columns; column++)
        add(document,
            style == ALIGNED ? "-------------------------------------------------- " : "---|");
    add(document, style >= BARS ? document->end : "");
}

static void write_document(struct document *document, enum style style)
{
    static const char *const signs[][2] = {{"", ""}, {"", ""}, {"$", ""}, {"", "%"}, {"", " €"}};
    const size_t sign = random_below(style <= TSV || style == JSON ? COUNT(signs) : 4);

    document->style = style;
    document->rows = 1 + random_below(random_below(4) ? 20 : MOST_ROWS);
    document->columns = 2 + random_below(MOST_COLUMNS - 1);
    document->size_column = random_below(document->columns);
    document->id_column =
        (document->size_column + 1 + random_below(document->columns - 1)) % document->columns;
    document->mischief = 1U << random_below(9);
    document->end = random_below(4) ? "\n" : "\r\n";
    document->before = signs[sign][0];
    document->after = signs[sign][1];
    document->quote_all = random_below(3) == 0;
    document->comma = style <= TSV && random_below(2);
    document->text.length = 0;

    add_header(document);
    for (size_t row = 0; row < document->rows; row++) {
        (style == WEBLOG ? add_weblog_line : add_line)(document, row);
        if (random_below(8 * document->mischief) == 0)
            add(document, random_below(2) ? "\n" : "# a note\n");
    }
}

static size_t passed_over;

static void count_passed(void *context, const struct skipped *skipped)
{
    (void)context;
    passed_over += skipped->to - skipped->from;
}

/* Returns how many jobs were read in full. Only those up to the threshold may be hidden. */
static size_t read_back(const struct document *document, const char *sweep, double threshold)
{
    static const char *const name = "table";
    const enum style style = document->style;
    const struct input input = {.files = &name,
                                .file_count = 1,
                                .size = style == JSON     ? "a.0.b"
                                        : style == WEBLOG ? "bytes"
                                                          : "bid",
                                .id = style == WEBLOG ? "request" : "who",
                                .dialect.keep_totals = threshold > 0,
                                .speeds = "1"};
    struct header header = {.overridden = true};
    struct jobs jobs;
    size_t next = passed_over = 0;

    setenv("OM_SCAN", sweep, 1);
    jobs_open(&jobs, &input, &header, (struct purpose){.on_skipped = count_passed});
    for (const struct job *job = jobs_next(&jobs); job; next++) {
        for (; next + 1 < job->offer.number; next++)
            CHECK(document->jobs[next].size <= threshold, "%s hides job %zu in style %d", sweep,
                  next + 1, style);
        CHECK(next < document->rows && job->offer.size == document->jobs[next].size &&
                  text_is(job->id, document->jobs[next].id),
              "%s reads job %zu in style %d as %g '%s'", sweep, next + 1, style, job->offer.size,
              SHOW(job->id));
        job = jobs_next_above(&jobs, threshold);
    }
    for (; next < document->rows; next++)
        CHECK(document->jobs[next].size <= threshold, "%s hides job %zu in style %d", sweep,
              next + 1, style);
    CHECK(jobs_count(&jobs) == document->rows &&
              jobs.rows.table.doubts.shifted.count + jobs.rows.table.doubts.skipped.count == 0,
          "%s finds fault with style %d", sweep, style);
    jobs_close(&jobs);
    header_free(&header);
    return document->rows - passed_over;
}

/* Works in the current directory. */
int main(void)
{
    static struct document document;
    size_t hidden[STYLES] = {0};

    for (size_t i = 0; i < cases(60 * STYLES); i++) {
        FILE *const file = fopen("table", "w");
        write_document(&document, (enum style)(i % STYLES));
        CHECK(file && fwrite(document.text.bytes, document.text.length, 1, file) == 1 &&
                  fclose(file) == 0,
              "cannot write the table");

        const double threshold =
            i % 3 ? random_between(0, strchr(document.after, '%') ? 1 : 100) : 0;
        CHECK(read_back(&document, "off", threshold) == document.rows,
              "a job is hidden without a sweep");
        const size_t shown = read_back(&document, "portable", threshold);
        CHECK(read_back(&document, "baseline", threshold) == shown &&
                  read_back(&document, "best", threshold) == shown,
              "the sweeps differ in style %d", document.style);
        hidden[document.style] += document.rows - shown;
    }
    for (enum style style = CSV; style < STYLES; style++)
        CHECK((hidden[style] > 0) == (style <= FIELDS || style == JSON || style == LOGFMT),
              "style %d has %zu jobs passed over", style, hidden[style]);
    return unlink("table");
}
