#include "stream/write.h"

#include "io/output.h"

void write_failures(void)
{
    out_mark_failure("#error");
}

void start_provenance(struct buffer *line, const struct targeting *targeting, uint64_t machines)
{
    buffer_set(line, text_of("#om\t"));
    buffer_add_byte(line,
                    (char)('0' + (targeting_is_on(targeting) ? TARGETED_FORMAT : PLAIN_FORMAT)));
    set_count(line, "machines", machines);
    targeting_write(targeting, line);
}

static void add_field(struct buffer *line, struct text field)
{
    buffer_add_byte(line, '\t');
    buffer_add(line, field);
}

void set_machine_line(struct buffer *line, struct machine_entry entry, struct text speed)
{
    char digits[FORMAT_ROOM];

    buffer_set(line, text_of("#machine"));
    add_field(line, entry.name);
    add_field(line, speed);
    if (entry.capacity != 1 || entry.market.length > 0 || entry.filters.length > 0)
        add_field(line, text_between(digits, format_count(digits, entry.capacity)));
    if (entry.market.length > 0)
        add_field(line, entry.market);
    if (entry.filters.length > 0)
        add_field(line, entry.filters);
    buffer_add_byte(line, '\n');
}

void add_column_names(struct buffer *line, const struct header *header)
{
    buffer_add_string(line, header->fleet.has_markets ? "#size\tjob\tmarket" : "#size\tjob");
    for (size_t i = 0; i < header->targeting.count; i++) {
        buffer_add_byte(line, '\t');
        add_encoded(line, text_of(header->targeting.matches[i].sheet));
    }
    buffer_add_string(line, header->targeting.eligible ? "\teligible" : "");
}

void write_header(const struct header *header, struct text settings, void (*emit)(struct text line))
{
    struct buffer line = {0};
    char speed[FORMAT_ROOM];

    start_provenance(&line, &header->targeting, header->fleet.count);
    buffer_add(&line, settings);
    buffer_add_byte(&line, '\n');
    emit(buffer_text(&line));

    for (size_t i = 0; i < header->fleet.count; i++) {
        struct machine_entry entry = fleet_entry(&header->fleet, i);
        entry.filters.length *= header->targeting.count > 0;
        set_machine_line(&line, entry, text_between(speed, format_exact(speed, entry.speed)));
        emit(buffer_text(&line));
    }
    line.length = 0;
    add_column_names(&line, header);
    buffer_add_string(&line, "\tmachine\tgain\n");
    emit(buffer_text(&line));
    buffer_free(&line);
}

static inline char *put_field(char *out, struct text field)
{
    memcpy(out, field.at, field.length);
    out[field.length] = '\t';
    return out + field.length + 1;
}

static size_t job_room(const struct job *job)
{
    return job->size_text.length + job->id.length + job->market_name.length + job->targets.length +
           3 * FORMAT_ROOM;
}

/* With a tab after each field. */
static inline char *put_job(char *out, const struct job *job)
{
    out = put_field(out, job->size_text);
    if (job->id.at) {
        out = put_field(out, job->id);
    } else {
        out = format_count(out, job->offer.number);
        *out++ = '\t';
    }
    if (job->market_name.at)
        out = put_field(out, job->market_name);
    return job->targets.at ? put_field(out, job->targets) : out;
}

static inline char *put_assignment(char *out, const struct job *job, struct outcome outcome)
{
    out = put_field(put_job(out, job), outcome.machine.at ? outcome.machine : text_of("-"));
    out = format_general(out, outcome.gain, VALUE_DIGITS);
    *out = '\n';
    return out + 1;
}

static char *reserve(struct buffer *buffer, size_t most)
{
    buffer->bytes = grow(buffer->bytes, &buffer->room, buffer->length + most, 1);
    return buffer->bytes + buffer->length;
}

void add_job(struct buffer *line, const struct job *job)
{
    const char *const end = put_job(reserve(line, job_room(job)), job);
    line->length = (size_t)(end - line->bytes) - 1;
}

void add_assignment(struct buffer *lines, const struct job *job, struct outcome outcome)
{
    const char *const end =
        put_assignment(reserve(lines, job_room(job) + outcome.machine.length), job, outcome);
    lines->length = (size_t)(end - lines->bytes);
}

void write_assignment(const struct job *job, struct outcome outcome)
{
    out_commit(put_assignment(out_reserve(job_room(job) + outcome.machine.length), job, outcome));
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
    const struct sweep *const sweep = passed->sweep;
    const size_t size = sweep->plan.columns[JOB_SIZE], id = sweep->plan.columns[JOB_ID];
    const size_t market = sweep->plan.columns[JOB_MARKET], to = passed->to;
    uint64_t number = passed->number;

    for (size_t row = passed->from; row < to; row++, number++) {
        out = put_cell(out, sweep_cell(sweep, row, size));
        *out++ = '\t';
        out =
            id == NO_COLUMN ? format_count(out, number) : put_cell(out, sweep_cell(sweep, row, id));
        if (market != NO_COLUMN) {
            *out++ = '\t';
            out = put_cell(out, sweep_cell(sweep, row, market));
        }
        memcpy(out, discarded, sizeof discarded);
        out += strlen(discarded);
    }
    return out;
}

/* Within one hundred, all that follows the size is the same but for two digits. */
static char *put_numbered_rows(char *out, const struct passed *passed)
{
    const struct sweep *const sweep = passed->sweep;
    const size_t size = passed->sweep->plan.columns[JOB_SIZE], to = passed->to;
    size_t last_two = passed->number % 100;
    char tail[1 + FORMAT_ROOM];

    tail[0] = '\t';
    const size_t digits_end = (size_t)(format_count(tail + 1, passed->number) - tail);
    memcpy(tail + digits_end, discarded, sizeof discarded);
    for (size_t row = passed->from; row < to; row++, last_two++) {
        out = put_cell(out, sweep_cell(sweep, row, size));
        memcpy(out, tail, STRIDE);
        memcpy(out + digits_end - 2, three_digits[last_two] + 1, 2);
        out += digits_end + strlen(discarded);
    }
    return out;
}

void write_discards(const struct passed *passed)
{
    const bool numbered = passed->sweep->plan.columns[JOB_ID] == NO_COLUMN &&
                          passed->sweep->plan.columns[JOB_MARKET] == NO_COLUMN;

    for (struct passed part = *passed; part.from < passed->to; part.from = part.to) {
        const size_t in_hundred = 100 - part.number % 100;
        part.to = passed->to - part.from < in_hundred ? passed->to : part.from + in_hundred;

        /* One cell can be picked as size, id and market at once. */
        const size_t read =
            (size_t)(sweep_row(part.sweep, part.to) - sweep_row(part.sweep, part.from));
        char *const out = out_reserve(3 * read + STRIDE * in_hundred + FORMAT_ROOM);
        out_commit(numbered && part.number >= 10 ? put_numbered_rows(out, &part)
                                                 : put_any_rows(out, &part));
        part.number += part.to - part.from;
    }
}
