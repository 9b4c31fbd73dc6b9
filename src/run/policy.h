/* An algorithm, with its parameters and what it plans for, as the options choose them. */
#ifndef OM_RUN_POLICY_H
#define OM_RUN_POLICY_H

#include "input/options/input.h"
#include "online/algorithms.h"
#include "run/history.h"
#include "run/parameters.h"

extern const struct flag plan_flags[];

struct policy {
    const struct algorithm *algorithm; /* NULL while the default is yet to be known */
    struct tuning tuning;
    uint64_t expect;        /* --expect, from the user or a log; or 0 */
    int64_t until;          /* --until likewise; or NO_HORIZON */
    bool on_clock;          /* the plan goes by the times of the jobs, not by their count */
    bool must_plan;         /* the user or a log has named planned */
    bool logged, amendable; /* it was read from a log; its history and horizon may change */
    struct history_file history;
};

/* Refuses a name that is no algorithm's. */
const struct algorithm *policy_algorithm(struct text name);

/* `takes` has the TAKES_ bits of all algorithms that may be chosen. Other options are refused. */
struct policy policy_from(const struct options *options, unsigned takes);

/* Once the input is open: takes --until. Returns whether there is anything to plan for. */
bool policy_aim(struct policy *policy, const struct options *options, const struct input *input,
                const struct header *header);

/* After that: whether it is a plan whose horizon is the last end of a machine. */
bool policy_plans_to_last_end(const struct policy *policy, const struct algorithm *algorithm);

/* After that: refuses an algorithm that does not suit the problem or the parameters. */
void policy_check(const struct policy *policy, const struct algorithm *algorithm,
                  const struct header *header);

/* For om-assign. Without -a the algorithm may stay NULL, as the default depends on the input. */
struct policy policy_choose(const struct options *options, const struct header *header);

/* Once the input is open: settles and checks the policy, and starts a run for each market. */
struct run *policy_start(struct policy *policy, const struct options *options,
                         const struct input *input, const struct header *header,
                         struct arena *arena);

/* Reads the history, if there is one, with the options of the input. */
void policy_read_history(struct policy *policy, const struct input *input,
                         const struct header *header, struct arena *arena);

/* Refuses the option of this name, unless it agrees with the run that is resumed. */
void confirm_option(bool agrees, const char *name);

/* The algorithms, for --help. */
void policy_help(void);

#endif
