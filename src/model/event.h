/*
 * What is known of jobs that are billed by their events (billing/windows.h). A journal that begins
 * after another takes both of these over, as texts in the terms of its machines.
 */
#ifndef OM_MODEL_EVENT_H
#define OM_MODEL_EVENT_H

#include "base/memory.h"

/* In the order in which they happen. A click is also a view. */
enum event { NO_EVENT, VIEW, CLICK };

/* A job that a machine has got, and that may still have events. */
struct open_job {
    int64_t time;
    uint64_t id, user; /* as hashes */
    double clicks;     /* that are expected */
    double view_price, click_price;
    enum event seen; /* the furthest so far */
};

/* Takes the first from a list of them. False at its end, or if it is not understood. */
bool open_job_take(struct text *list, struct open_job *job);
void open_job_add(struct buffer *list, const struct open_job *job);

/* What has come of the jobs whose windows have closed. Starts zeroed. */
struct response {
    double jobs, views;
    double expected, clicks; /* the expected clicks are those of all the jobs, viewed or not */
};

bool response_parse(struct text text, struct response *response);
void response_write(struct buffer *text, struct response response);
void response_join(struct response *response, struct response other);

#endif
