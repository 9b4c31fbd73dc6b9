/*
 * The fields of a line of decision or of an event, as om-assign wrote it. This is for callers that
 * need a field or two, and would lose too much time in parsing the whole job.
 */
#ifndef OM_STREAM_LOGGED_H
#define OM_STREAM_LOGGED_H

#include "number/number.h"
#include "stream/event.h"
#include "stream/write.h"
#include "time/time.h"

/* Takes the size off the start of the line. A bad job's size counts as 0. */
static inline double logged_cut_size(struct text *line)
{
    double size;
    return number_parse(text_cut(line, '\t'), &size) ? size : 0;
}

static inline struct text logged_id(struct text line)
{
    return text_field(line, '\t', 1);
}

/* Where the lines under this header have their times, counted from 0. */
static inline size_t logged_time_field(const struct header *header)
{
    return 2 + header->fleet.has_markets + header->targeting.count;
}

/* False for a bad job, which has no time. */
static inline bool logged_time(struct text line, size_t time_field, int64_t *time)
{
    struct moment moment;

    if (!time_parse(text_field(line, '\t', event_in(line) ? EVENT_TIME_FIELD : time_field),
                    ORDER_UNSET, &moment))
        return false;
    *time = moment.clock;
    return true;
}

/* The machine's name, or - for a discarded job. */
static inline struct text logged_machine(struct text line)
{
    text_cut_last(&line, '\t');
    return text_cut_last(&line, '\t');
}

/* As it is spelled. */
static inline struct text logged_gain(struct text line)
{
    return text_cut_last(&line, '\t');
}

static inline struct outcome logged_outcome(struct text line)
{
    const struct text machine = logged_machine(line);
    struct outcome outcome = {text_is(machine, "-") ? (struct text){0} : machine, 0};

    number_parse(logged_gain(line), &outcome.gain);
    return outcome;
}

/* Whether the line is that of a job with these fields. */
static inline bool is_logged_as(struct text fields, struct text line)
{
    return line.length > fields.length && memcmp(line.at, fields.at, fields.length) == 0 &&
           line.at[fields.length] == '\t';
}

#endif
