/*
 * Feedback, which corrects the price of today's supply between two plans.
 *
 * A plan's price is right only if the forecast is, and real traffic is never as forecast. So what
 * the machine gets is held against a line: its amount for the day, times the share of the day's
 * jobs that has come (rhythm.h). Each job that it gets raises the price by a step, and each job by
 * which the line moves on lowers it by a step. This is the dual mirror descent of Balseiro, Lu and
 * Mirrokni, against a curve.
 *
 * The steps since the last plan add up to the machine's lead over the line. So the correction needs
 * no memory of earlier prices, and a restart that has solved no earlier plan arrives at the same.
 */
#ifndef OM_ONLINE_PACING_LINE_H
#define OM_ONLINE_PACING_LINE_H

#include "billing/delivery.h"

/* One machine's day in one unit. */
struct line {
    enum unit unit;
    bool expires;        /* what it lacks of its amount at midnight is lost */
    double morning;      /* the machine's total when today began */
    double total, share; /* its total and the share of the day's jobs, when the plan fell due */
    double amount;       /* what it is to get today in all; infinite if it has no line */
};

/* What to add to the cost of the quote, when this share of the day's jobs has come. */
double line_correction(const struct line *line, const struct delivery *delivery,
                       const struct quote *quote, double share);

#endif
