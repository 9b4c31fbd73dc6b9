#include "model/event.h"

#include "number/format.h"
#include "number/number.h"
#include "time/time.h"

static bool take_number(struct text *cells, double *number)
{
    return cells->at && number_parse(text_cut(cells, ','), number);
}

static bool take_count(struct text *cells, uint64_t *count)
{
    return cells->at && count_parse(text_cut(cells, ','), count);
}

static void add_number(struct buffer *text, const char *before, double number)
{
    char digits[FORMAT_ROOM];

    buffer_add_string(text, before);
    buffer_add(text, text_between(digits, format_exact(digits, number)));
}

static void add_count(struct buffer *text, uint64_t count)
{
    char digits[FORMAT_ROOM];

    buffer_add_byte(text, ',');
    buffer_add(text, text_between(digits, format_count(digits, count)));
}

bool open_job_take(struct text *list, struct open_job *job)
{
    struct text cells = list->length > 0 ? text_cut(list, ';') : text_of("");
    uint64_t seen = 0;
    const bool sound = stream_time_parse(text_cut(&cells, ','), &job->time) &&
                       take_count(&cells, &job->id) && take_count(&cells, &job->user) &&
                       take_count(&cells, &seen) && seen <= VIEW &&
                       take_number(&cells, &job->clicks) && take_number(&cells, &job->view_price) &&
                       take_number(&cells, &job->click_price);

    job->seen = seen == VIEW ? VIEW : NO_EVENT;
    return sound && !cells.at;
}

void open_job_add(struct buffer *list, const struct open_job *job)
{
    buffer_add_string(list, list->length > 0 ? ";" : "");
    buffer_add_string(list, SHOW_TIME(job->time));
    add_count(list, job->id);
    add_count(list, job->user);
    add_count(list, job->seen);
    add_number(list, ",", job->clicks);
    add_number(list, ",", job->view_price);
    add_number(list, ",", job->click_price);
}

bool response_parse(struct text text, struct response *response)
{
    return take_number(&text, &response->jobs) && take_number(&text, &response->views) &&
           take_number(&text, &response->expected) && take_number(&text, &response->clicks) &&
           !text.at;
}

void response_write(struct buffer *text, struct response response)
{
    add_number(text, "", response.jobs);
    add_number(text, ",", response.views);
    add_number(text, ",", response.expected);
    add_number(text, ",", response.clicks);
}

void response_join(struct response *response, struct response other)
{
    response->jobs += other.jobs;
    response->views += other.views;
    response->expected += other.expected;
    response->clicks += other.clicks;
}
