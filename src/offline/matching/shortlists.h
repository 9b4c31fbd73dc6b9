/*
 * Where a job may go to hundreds of machines, nearly all of its edges are of no use, and looking at
 * them is nearly all of the work. So for a while each such job of a network gets a shortlist in
 * place of its audience: a few machines on which its surplus is about the best at current prices.
 *
 * An optimum on the shortlists is the true one if no job would rather go to a machine that its list
 * lacks. Any such machines are added, and the network is solved again, until there are none.
 */
#ifndef OM_OFFLINE_MATCHING_SHORTLISTS_H
#define OM_OFFLINE_MATCHING_SHORTLISTS_H

#include "offline/matching/network.h"

struct shortlists {
    struct network *network;
    struct listed_job *jobs; /* those that get a list, by audience and then by time */
    size_t count;
    struct candidate *candidates; /* the machines that the jobs at hand choose from */
    size_t candidate_count;
    double *luck;       /* random numbers, twice as many as there are machines */
    uint64_t turns;     /* how often a job has picked a place to read those from */
    struct edge *edges; /* the list that is being made */
    size_t edge_count;
};

/* Each job with more edges than this gets a list, once the lists are first drawn. */
void shortlists_start(struct shortlists *shortlists, struct network *network, uint32_t most_edges);

/*
 * Draws all lists anew, and keeps each job's home on its list. Each surplus gets a random bonus of
 * about `blur` times the job's worth, so the lists differ and include near-best machines.
 */
void shortlists_draw(struct shortlists *shortlists, double blur);

/*
 * For a solved network. If jobs would rather go to machines that their lists lack, this adds those
 * machines, raises their prices to what the jobs would pay, and returns true.
 */
bool shortlists_extend(struct shortlists *shortlists);

/* Gives the jobs their audiences back. They stay where they are. */
void shortlists_end(struct shortlists *shortlists);

#endif
