/*
 * Hindsight for one market under contracts.
 *
 * With budgets, the best assignment is too hard to find. So jobs are allowed to be split between
 * machines, which makes it a linear programme (bound/programme.h), whose optimum no real assignment
 * can beat. Pacing counts only as the ceiling of the log's last day. All jobs are held until the
 * bound is wanted.
 *
 * The jobs of sponsorships are taken as given, and the programme has only the rest. They are those
 * that the decisions gave them, or without decisions, those that the rule of billing/shares.h
 * gives. But if a sponsorship has rivals on pages, that rule's jobs depend on the algorithm. Then
 * it is a machine like any other, with its share as one more limit, and the bound is less tight.
 *
 * If the only limits that the jobs can reach are capacities, the exact matching solves it.
 * Otherwise the price solver does, to within 0.1%: a small programme whole, a large one in pieces.
 */
#ifndef OM_OFFLINE_HINDSIGHT_H
#define OM_OFFLINE_HINDSIGHT_H

#include "billing/ledger.h"
#include "offline/bound/held.h"
#include "time/timeline.h"

struct hindsight {
    const struct market *market;
    struct timeline *times;                                /* of the jobs of all markets */
    const struct delivery *billed;                         /* by the run that is scored, or NULL */
    enum { BY_DECISIONS, BY_RULE, AS_OPTIONS } sponsoring; /* how sponsorships get their jobs */
    struct ledger ruled;                                   /* what the rule has given them */
    struct quote *quotes;                                  /* room for those of a job */
    struct sum sponsored; /* the value of the jobs that are given */
    struct held held;     /* the other jobs */
    uint64_t most_pairs;  /* of a job and a machine, in a programme that counts as small */
    struct hindsight_machine {
        double given;       /* the jobs of a sponsorship */
        double jobs, price; /* the results, if they were asked for in detail */
    } * machines;           /* by working rank */
};

/* True without contracts, or with only capacities and hours. Then no bound is needed. */
bool has_exact_optimum(const struct fleet *fleet);

/* Ends the program with a message about this option if there is no exact optimum. */
void need_exact_optimum(const struct fleet *fleet, const char *option);

/* For a program that has no decisions: notes it if sponsorships make the bound less tight. */
void note_loose_bound(const struct fleet *fleet);

/* The arena frees it. */
struct hindsight *hindsight_new(struct arena *arena, const struct market *market,
                                struct timeline *times);

void hindsight_add(struct hindsight *hindsight, struct offer job);

/* For a caller who has decisions. It must give the sponsorships' jobs. `billed` may be NULL. */
static inline void hindsight_follow(struct hindsight *hindsight, const struct delivery *billed)
{
    hindsight->sponsoring = BY_DECISIONS;
    hindsight->billed = billed;
}

/* After hindsight_follow: takes a sponsorship's job, in place of hindsight_add. */
void hindsight_give(struct hindsight *hindsight, struct offer job, struct decision decision);

/* In detail, it also finds each machine's jobs, and the price of a unit of its goal. */
enum detail { BOUND_ALONE, IN_DETAIL };
double hindsight_bound(struct hindsight *hindsight, enum detail detail);

#endif
