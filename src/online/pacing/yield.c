#include "online/pacing/yield.h"

/*
 * What is assumed counts as much as so many jobs, or so many expected clicks. After ten clicks,
 * chance puts a count off by a third, which is about how much the machines of a market differ.
 */
#define ASSUMED_JOBS 50.0
#define ASSUMED_CLICKS 10.0

/*
 * A machine that has been unlucky would get no more jobs, and so never show its worth. So it bids
 * as if its count of clicks were higher by this many standard errors.
 */
#define OPTIMISM 1.0

struct response response_of_all(const struct delivery *delivery)
{
    struct response all = {0};

    for (uint32_t rank = 0; delivery->responses && rank < delivery->market->count; rank++)
        response_join(&all, delivery->responses[rank]);
    return all;
}

/* If all views are clicks, the site does not report views, and then their share is unknown. */
static bool reports_views(struct response all)
{
    return all.views > all.clicks;
}

double yield_of_all(struct response all)
{
    return reports_views(all) ? all.views / all.jobs : 1;
}

struct yield yield_of(const struct delivery *delivery, uint32_t rank, struct response all)
{
    if (all.jobs == 0)
        return (struct yield){1, 1, 1};
    const struct response own = delivery->responses[rank];
    const double usual_views = yield_of_all(all);
    const double views = reports_views(all)
                             ? (own.views + ASSUMED_JOBS * usual_views) / (own.jobs + ASSUMED_JOBS)
                             : 1;
    const double all_expected = usual_views * all.expected + ASSUMED_CLICKS;
    const double clicks =
        own.clicks + ASSUMED_CLICKS * (all.clicks + ASSUMED_CLICKS) / all_expected;
    const double expected = views * own.expected + ASSUMED_CLICKS;

    /* Before any machine could have been unlucky, the estimates are taken as they are. */
    const double optimism = OPTIMISM * (1 - ASSUMED_CLICKS / all_expected);
    return (struct yield){views, clicks / expected, (clicks + optimism * sqrt(clicks)) / expected};
}
