#include "stream/write.h"

#include "io/output.h"

void start_provenance(struct buffer *line, const struct targeting *targeting, uint64_t machines)
{
    buffer_set(line, text_of("#om\t"));
    buffer_add_byte(line, (char)('0' + targeting_format(targeting)));
    set_count(line, "machines", machines);
    targeting_write(targeting, line);
}

bool head_line(struct head head, size_t index, struct buffer *line)
{
    const struct header *const header = head.header;
    char speed[FORMAT_ROOM];

    if (index == 0) {
        start_provenance(line, &header->targeting, header->fleet.count);
        buffer_add(line, head.settings);
        buffer_add_byte(line, '\n');
    } else if (index <= header->fleet.count) {
        const struct machine_entry entry = fleet_entry(&header->fleet, index - 1);
        machine_write(line, entry, text_between(speed, format_exact(speed, entry.speed)),
                      &header->targeting);
    } else {
        buffer_set(line, head.column_names);
        buffer_add_string(line, "\tmachine\tgain\n");
    }
    return index <= header->fleet.count + 1;
}

void head_write(struct head head)
{
    struct buffer line = {0};

    for (size_t i = 0; head_line(head, i, &line); i++)
        out_raw_text(buffer_text(&line));
    buffer_free(&line);
}

struct hundred hundred = {.first = UINT64_MAX / 2};

char *put_other_hundred(char *out, uint64_t number)
{
    char *const end = format_count(out, number);

    *end = '\t';
    if (number >= 100 && end < out + STRIDE) {
        hundred.first = number - number % 100;
        hundred.length = (size_t)(end - out) + 1;
        memcpy(hundred.digits, out, STRIDE);
    }
    return end + 1;
}

void add_job(struct buffer *line, const struct job *job)
{
    const char *const end =
        put_job(buffer_reserve(line, assignment_room(job, (struct outcome){0})), job, false);
    line->length = (size_t)(end - line->bytes) - 1;
}

void add_assignment(struct buffer *lines, const struct job *job, struct outcome outcome)
{
    const char *const end =
        put_assignment(buffer_reserve(lines, assignment_room(job, outcome)), job, outcome, false);
    lines->length = (size_t)(end - lines->bytes);
}
