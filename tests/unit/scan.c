/* Holds the vector scanner equal to the portable one, and the order of keys to that of numbers. */
#include "table/scan.h"
#include "check.h"
#include "number/number.h"

enum { ROOM = 2 * SCAN_WINDOW };

static size_t add(char *text, size_t length, const char *piece)
{
    return length + (size_t)snprintf(text + length, 64, "%s", piece);
}

static size_t add_number(char *text, size_t length)
{
    const uint32_t digits = 1 + random_below(random_below(10) ? 8 : 36), point = random_below(6);

    for (uint32_t i = 0; i < digits; i++) {
        text[length++] = (char)('0' + random_below(i % 2 ? 10 : 3));
        if (i == point)
            text[length++] = '.';
    }
    return length;
}

/* Rows that are mostly ordinary, with mischief at a rate that differs from text to text. */
static size_t random_text(char *text, char delimiter, size_t columns)
{
    static const char *const mischief[] = {"\n", "\r\n", "\r",   "\"", "\t", " ",     "  ",
                                           ",",  ";",    ".",    "#",  "x",  "Total", "grand",
                                           "-",  "\xef", "\xb5", "/",  ":",  "e5"};
    const size_t wanted = random_below(random_below(4) ? 600 : ROOM - 200);
    const uint32_t rate = 2U << random_below(12);
    const char *const end = random_below(4) ? "\n" : "\r\n";
    size_t length = 0;

    for (size_t cell = 1; length < wanted; cell++) {
        for (int side = 0; side < 2; side++) {
            if (random_below(rate) == 0)
                length = add(text, length, mischief[random_below(COUNT(mischief))]);
            if (side == 0 && random_below(rate) > 0)
                length = add_number(text, length);
        }
        length = add(text, length, cell % columns ? (char[]){delimiter, '\0'} : end);
    }
    return wanted;
}

static void check_keys(const struct scan *scan, size_t column)
{
    for (size_t row = 1; row < scan->rows; row++) {
        const size_t other = random_below(row);
        double a = 0, b = 0;

        if (scan->keys[row] >= KEY_OTHER_CELL || scan->keys[other] >= KEY_OTHER_CELL)
            continue;
        const struct text cell = scan_cell(scan, row, column);
        CHECK(number_parse(cell, &a) && number_parse(scan_cell(scan, other, column), &b),
              "'%s' has a key", SHOW(cell));
        CHECK(scan->keys[other] >= scan_key_bound(scan->keys[row], cell) || b <= a,
              "%g would be passed over for being below '%s'", b, SHOW(cell));
    }
}

static void check_same(const struct scan *a, const struct scan *b)
{
    CHECK(a->rows == b->rows, "%zu rows, not %zu", b->rows, a->rows);
    CHECK(memcmp(a->firsts, b->firsts, (a->rows + 1) * sizeof *a->firsts) == 0, "rows differ");
    CHECK(memcmp(a->starts, b->starts, (a->firsts[a->rows] + 1U) * sizeof *a->starts) == 0,
          "cells differ");
    for (size_t row = 0; row < a->rows; row++)
        CHECK(a->keys[row] == b->keys[row], "the key of row %zu differs", row);
}

int main(void)
{
    static const char delimiters[] = {DELIMITER_NONE, DELIMITER_BLANKS, '\t', ',', ';', '|', '!'};
    static char text[ROOM + LINES_PADDING];
    static struct scan portable, vector;

    for (size_t i = 0; i < cases(20000); i++) {
        const char delimiter = delimiters[i % COUNT(delimiters)];
        const size_t columns = delimiter == DELIMITER_NONE ? 1 : 1 + random_below(i % 5 ? 4 : 40);
        struct scan_layout layout = {.delimiter = delimiter, .fewest = columns, .most = columns};

        layout.quotes = is_csv(delimiter) || random_below(2);
        layout.totals = random_below(2);
        layout.point = random_below(4) > 0;
        layout.column = random_below(columns);
        layout.most += random_below(2);
        const struct text sample = {text, random_text(text, delimiter, columns)};

        scan_portable(&portable, &layout, sample);
        check_keys(&portable, layout.column);
        if (scan_vector()) {
            scan_vector()(&vector, &layout, sample);
            check_same(&portable, &vector);
        }
    }
    if (!scan_vector())
        puts("no vector scanner on this processor");
    return 0;
}
