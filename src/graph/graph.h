/* A weighted graph of jobs and machines, as it is read. */
#ifndef OM_GRAPH_GRAPH_H
#define OM_GRAPH_GRAPH_H

#include "base/error.h"
#include "model/fleet.h"
#include "number/cell.h"

enum { JOB_LIMIT = 100000000, EDGE_LIMIT = 1000000000 };

enum side { JOBS, MACHINES, SIDES };

/* Starts zeroed but for the first three members. */
struct graph {
    bool unweighted;   /* Settling makes every weight 1. */
    uint64_t capacity; /* of each machine, or UNLIMITED */
    bool has_budgets;
    bool sums_repeats; /* A reader sets this if the weights of a repeated edge add up. */

    /* Nodes have names, and are numbered as they first appear; or they are the numbers from 1. */
    struct nodes {
        struct names names;
        uint32_t count;
        bool numbered;
    } sides[SIDES];
    struct graph_edge {
        uint32_t nodes[SIDES];
        double weight;
    } * edges;
    size_t count, room;
    struct amount *budgets; /* by machine, once the graph is settled */
    size_t budget_count, budget_room;
    struct arena arena;
};

/* Makes a side the numbers from 1 to so many, or refuses that. It takes no memory. */
void graph_number(struct graph *graph, enum side side, uint64_t count, struct place place);

/* The node of this name, from 0; or NO_NAME. */
uint32_t graph_find(const struct graph *graph, enum side side, struct text name);

/* The same, but it is added if it is new and the side has names, and else refused. */
uint32_t graph_node(struct graph *graph, enum side side, struct text name, struct place place);

/* `room` has FORMAT_ROOM bytes. */
struct text graph_name(const struct graph *graph, enum side side, uint32_t node, char *room);

/* What a cell of this kind and value weighs, or 0 if it is 0 or missing. Refuses a bad one. */
double graph_weight(const struct graph *graph, struct text cell, enum cell_kind kind, double value,
                    struct place place);

/* The same of a word in a format that has plain numbers only. */
double graph_plain_weight(const struct graph *graph, struct text word, struct place place);

void graph_add(struct graph *graph, uint32_t job, uint32_t machine, double weight,
               struct place place);

/* Refuses a budget that differs from one that the machine has already. */
void graph_set_budget(struct graph *graph, uint32_t machine, double budget, struct place place);

/* After the last edge: sorts them by job and machine, and keeps the heaviest or sum of repeats. */
void graph_settle(struct graph *graph);

/* After graph_settle: the index of the first edge of this job, or else of a later job. */
size_t graph_first_edge(const struct graph *graph, uint32_t job);

#endif
