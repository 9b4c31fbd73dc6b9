/*
 * Takes any bytes for a machine file, a sheet or a stream, in a run with contracts. They may be
 * refused. Otherwise each machine's line in a stream must read back to the same terms, and its
 * contract must have limits and a ceiling that are numbers.
 */
#include "../unit/check.h"
#include "input/sheet/sheet.h"
#include "stream/machine.h"

#include <setjmp.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static jmp_buf refused;
static struct header header;
static bool may_refuse;

static void on_refusal(const char *message)
{
    CHECK(may_refuse, "om refuses its own line: %s", message);
    longjmp(refused, 1);
}

/* The name and the market are no terms, and other tests have those that are odd. */
static void check_line(struct machine_entry entry)
{
    struct machine_line read = {.contracts = true};
    struct buffer line = {0}, again = {0};
    struct arena arena = {0};

    entry.name = text_of("a");
    entry.market = text_of("");
    machine_write(&line, entry, text_of("1"), &header.targeting);
    const struct text fields = {line.bytes, line.length - 1};
    machine_read(&read, text_from(fields, strlen("#machine\t")), &arena, (struct place){0});
    machine_write(&again, read.entry, text_of("1"), &header.targeting);
    CHECK(!read.odd_term.at && text_equal(buffer_text(&line), buffer_text(&again)),
          "'%s' is read otherwise", SHOW_UP_TO(1024, fields));
    buffer_free(&line);
    buffer_free(&again);
    arena_free(&arena);
}

static void check_contract(const struct contract *contract)
{
    const int64_t day = day_of(time_of_date(2026, 4, 7));

    for (size_t i = 0; i < contract->limit_count; i++) {
        CHECK(!isnan(contract->limits[i].most), "limit %zu is no number", i);
        meter_key(contract->limits[i].meter, 0, day * DAY, 1);
    }
    CHECK(contract->flight.day_count >= 1, "it has %g days", contract->flight.day_count);
    CHECK(contract_ceiling(contract, day) <= contract_ceiling(contract, day + 1),
          "its ceiling falls");
}

static void read_all(void)
{
    header.targeting = (struct targeting){.time = "t",
                                          .user = "u",
                                          .from_options = true,
                                          .capped = true,
                                          .contracts = true,
                                          .orders = true};
    may_refuse = true;
    sheet_read(&(struct sheet){"-", .date_order = DAY_FIRST}, &header);
    header_seal(&header);

    may_refuse = false;
    for (size_t i = 0; i < header.fleet.count; i++) {
        check_line(fleet_entry(&header.fleet, i));
        for (const struct terms *terms = header.fleet.machines[i].terms; terms;
             terms = terms->earlier)
            check_contract(terms->contract);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static FILE *file;

    if (!file) {
        file = tmpfile();
        CHECK(file && dup2(fileno(file), STDIN_FILENO) >= 0, "no temporary file");
        on_failure = on_refusal;
    }
    CHECK(pwrite(STDIN_FILENO, data, size, 0) >= 0 && ftruncate(STDIN_FILENO, (off_t)size) == 0 &&
              lseek(STDIN_FILENO, 0, SEEK_SET) == 0,
          "cannot write the input");
    if (setjmp(refused) == 0)
        read_all();
    header_free(&header);
    return 0;
}
