/* Holds the number parser against strtod, and any number against its plain spelling. */
#include "number/number.h"
#include "../unit/check.h"
#include "number/cell.h"
#include "number/format.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_parser(struct text text)
{
    char *const string = calloc(text.length + 1, 1), *end;
    double value = 0;

    CHECK(string, "no memory");
    memcpy(string, text.at, text.length);
    const double expected = strtod(string, &end);
    const bool is_decimal = text.length > 0 && end == string + text.length && string[0] != '-' &&
                            strspn(string, "0123456789.eE+-") == text.length;

    CHECK(number_parse_scaled(text, 0, &value) == is_decimal, "'%s'", SHOW(text));
    CHECK(!is_decimal || value == expected, "'%s' gives %a, not %a", SHOW(text), value, expected);
    free(string);
}

static void check_cell(struct text text, struct notation notation)
{
    char plain[FORMAT_ROOM];
    double value = 0, again = 0;
    const enum cell_kind kind = cell_read(&notation, text, &value);

    if (!cell_is_number(kind))
        return;
    if (kind == CELL_SPELLED)
        text = text_between(plain, format_exact_plain(plain, value));
    CHECK(number_parse(text, &again) && again == value, "'%s' is not %a", SHOW(text), value);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct text text = {(const char *)data, size};

    check_parser(text);
    for (int mark = MARK_UNSET; mark <= MARK_COMMA; mark++)
        check_cell(text,
                   (struct notation){.mark = (enum mark)mark, .delimiter = ",;\t "[size % 4]});
    return 0;
}
