#include "stream/write.h"

#include "io/output.h"

void write_failures(void)
{
    out_mark_failure("#error");
}

void write_key(const char *key)
{
    out_raw(key);
    out_raw("=");
}

void write_provenance(uint64_t machines)
{
    out_string("#om");
    out_count(STREAM_FORMAT);
    write_key("machines");
    out_count(machines);
}

void write_machine_end(uint64_t capacity, struct text market)
{
    if (capacity != 1 || market.length > 0)
        out_count(capacity);
    if (market.length > 0)
        out_text(market);
    out_end_line();
}

void write_fleet(const struct fleet *fleet)
{
    for (size_t i = 0; i < fleet->count; i++) {
        const struct machine_entry entry = fleet_entry(fleet, i);
        out_string("#machine");
        out_text(entry.name);
        out_exact(entry.speed);
        write_machine_end(entry.capacity, entry.market);
    }
    out_raw(fleet->has_markets ? "#size\tjob\tmarket\tmachine\tgain\n"
                               : "#size\tjob\tmachine\tgain\n");
}

void write_assignment(const struct job *job, const struct market *market, struct decision decision)
{
    out_text(job->size_text);
    if (job->id.at)
        out_text(job->id);
    else
        out_count(job->number);
    if (job->market_name.at)
        out_text(job->market_name);
    out_text(decision.machine == NO_MACHINE ? text_of("-")
                                            : market->machines[decision.machine].name);
    out_value(decision.gain);
    out_end_line();
}

/* A copy of fixed length is one or two instructions, and both buffers have room to overshoot. */
enum { STRIDE = 32 };
static const char discarded[8] = "\t-\t0\n";

static inline char *put_cell(char *out, struct text cell)
{
    memcpy(out, cell.at, STRIDE);
    if (cell.length > STRIDE)
        memcpy(out, cell.at, cell.length);
    return out + cell.length;
}

static char *put_any_rows(char *out, const struct passed *passed)
{
    const struct scan *const scan = passed->scan;
    const size_t size = passed->columns[JOB_SIZE], id = passed->columns[JOB_ID];
    const size_t market = passed->columns[JOB_MARKET], to = passed->to;
    uint64_t number = passed->number;

    for (size_t row = passed->from; row < to; row++, number++) {
        out = put_cell(out, scan_cell(scan, row, size));
        *out++ = '\t';
        out = id == NO_COLUMN ? format_count(out, number) : put_cell(out, scan_cell(scan, row, id));
        if (market != NO_COLUMN) {
            *out++ = '\t';
            out = put_cell(out, scan_cell(scan, row, market));
        }
        memcpy(out, discarded, sizeof discarded);
        out += strlen(discarded);
    }
    return out;
}

/* Within one hundred, all that follows the size is the same but for two digits. */
static char *put_numbered_rows(char *out, const struct passed *passed)
{
    const struct scan *const scan = passed->scan;
    const size_t size = passed->columns[JOB_SIZE], to = passed->to;
    size_t last_two = passed->number % 100;
    char tail[1 + FORMAT_ROOM];

    tail[0] = '\t';
    const size_t digits_end = (size_t)(format_count(tail + 1, passed->number) - tail);
    memcpy(tail + digits_end, discarded, sizeof discarded);
    for (size_t row = passed->from; row < to; row++, last_two++) {
        out = put_cell(out, scan_cell(scan, row, size));
        memcpy(out, tail, STRIDE);
        memcpy(out + digits_end - 2, three_digits[last_two] + 1, 2);
        out += digits_end + strlen(discarded);
    }
    return out;
}

void write_discards(const struct passed *passed)
{
    const bool numbered =
        passed->columns[JOB_ID] == NO_COLUMN && passed->columns[JOB_MARKET] == NO_COLUMN;

    for (struct passed part = *passed; part.from < passed->to; part.from = part.to) {
        const size_t in_hundred = 100 - part.number % 100;
        part.to = passed->to - part.from < in_hundred ? passed->to : part.from + in_hundred;

        /* One cell can be picked as size, id and market at once. */
        const size_t read = (size_t)(scan_row(part.scan, part.to) - scan_row(part.scan, part.from));
        char *const out = out_reserve(3 * read + STRIDE * in_hundred + FORMAT_ROOM);
        out_commit(numbered && part.number >= 10 ? put_numbered_rows(out, &part)
                                                 : put_any_rows(out, &part));
        part.number += part.to - part.from;
    }
}
