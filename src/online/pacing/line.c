#include "online/pacing/line.h"

/*
 * Chance alone puts a count about its root off. Traffic is also rough, which puts a large count off
 * by some part of it, however large. The two together are the count's usual error.
 */
#define ROUGHNESS 0.04

/*
 * A lead of one such error raises the price by this part of what a job usually earns. More would
 * keep closer to the line, but at worse prices.
 */
#define STEP 0.22

/* An amount that expires is due this much sooner, lest a quiet last hour leave some of it. */
#define FINAL_HASTE 1.04

/* Its steps go by the error of so many times what is still due, so they grow as its end nears. */
#define FINAL_SLACK 4

static double usual_error(double jobs, double grain)
{
    return sqrt(jobs * (grain + ROUGHNESS * ROUGHNESS * jobs));
}

/* For how many jobs one step of the line's count stands. Real clicks come only now and then. */
static double grain_of(const struct line *line, const struct delivery *delivery,
                       const struct quote *quote)
{
    if (!delivery_counts_clicks(delivery, quote->rank, line->unit))
        return 1;
    return greater((delivery_likely_total(delivery, quote->rank, IN_JOBS) + 1) /
                       (delivery_likely_total(delivery, quote->rank, IN_CLICKS) + 1),
                   1);
}

/*
 * A new plan allows for what the machine has had, so only the lead since then counts. But an amount
 * that expires cannot rely on a later plan, and is held to its line of the whole day.
 */
double line_correction(const struct line *line, const struct delivery *delivery,
                       const struct quote *quote, double share)
{
    const double total = delivery_likely_total(delivery, quote->rank, line->unit);
    const double jobs = delivery_likely_total(delivery, quote->rank, IN_JOBS) + 1;
    const double money =
        delivery_likely_total(delivery, quote->rank, IN_MONEY) + quote->uses[IN_MONEY];
    const double usual_gain = money / jobs + quote->contract->penalty;
    const double usual_use = (total + quote->uses[line->unit]) / jobs;
    double lead = total - line->total - line->amount * (share - line->share), due = line->amount;

    if (usual_use == 0)
        return 0;
    if (line->expires) {
        const double gone = lesser(FINAL_HASTE * share, 1);
        lead = total - line->morning - line->amount * gone;
        due = FINAL_SLACK * line->amount * (1 - gone);
    }
    /* With nothing more due, a step is all that a job usually earns. */
    const double step =
        usual_gain / (usual_error(due / usual_use, grain_of(line, delivery, quote)) / STEP + 1);
    return step * (lead / usual_use) * (quote->uses[line->unit] / usual_use);
}
