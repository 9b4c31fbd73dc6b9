/*
 * Takes any bytes for a time, for a zone file, and for a format and a time with a bar between them.
 * Whatever is read must be read to its end, and om must read back how it writes that time.
 */
#include "../unit/check.h"
#include "time/time_format.h"
#include "time/zone.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_written(struct text text, struct moment moment)
{
    const int64_t time = zone_time(&(struct zone){0}, moment);
    const struct text plain = text_of(SHOW_TIME(time));
    struct moment again;

    CHECK(time_parse(plain, ORDER_UNSET, &again) && again.standard && again.clock == time, "'%s'",
          SHOW(text));
    CHECK(!moment.standard || text_equal(plain, text), "'%s' is not standard", SHOW(text));
}

/* `longer` is the text and one more sign, with which no time ends. */
static void check_time(struct text text, struct text longer, enum date_order order)
{
    struct moment moment;

    if (!time_parse(text, order, &moment)) {
        time_complaint(text, "");
        return;
    }
    check_written(text, moment);
    if (moment.counted)
        time_format_suspected(text, moment.clock);
    CHECK(!time_parse(longer, order, &moment), "'%s' is read", SHOW(longer));
}

static void check_format(const char *format, struct text text, struct text longer)
{
    struct moment moment;

    if (time_format_flaw(format) || !time_format_parse(text, format, &moment))
        return;
    check_written(text, moment);
    CHECK(!time_format_parse(longer, format, &moment), "'%s' is read", SHOW(longer));
}

static void check_zone_file(struct text file)
{
    CHECK(!zone_file_is_sound(file) || !zone_file_is_sound((struct text){file.at, file.length - 1}),
          "a zone file is sound without its last byte");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct text all = {(const char *)data, size};
    char *const copy = malloc(size + 1);

    CHECK(copy, "no memory");
    memcpy(copy, data, size);
    copy[size] = '#';
    check_time(all, (struct text){copy, size + 1}, DAY_FIRST);
    check_time(all, (struct text){copy, size + 1}, MONTH_FIRST);
    check_zone_file(all);

    struct text text = all;
    const size_t bar = text_cut(&text, '|').length;
    copy[bar] = '\0';
    if (text.at)
        check_format(copy, text, (struct text){copy + bar + 1, text.length + 1});
    free(copy);
    return 0;
}
