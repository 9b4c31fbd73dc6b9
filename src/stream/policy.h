/* An algorithm with its parameters: from options, into the #om line, and back out of it. */
#ifndef OM_STREAM_POLICY_H
#define OM_STREAM_POLICY_H

#include "io/options.h"
#include "online/algorithm.h"
#include "stream/roster.h"

extern const struct flag tuning_flags[]; /* -s, -c, --guarantee, --gamma */

struct policy {
    const struct algorithm *algorithm;
    struct tuning tuning;
};

/* Refuses a name that is no algorithm's. */
const struct algorithm *policy_algorithm(struct text name);

/* `takes` is what the chosen algorithms take between them; any other parameter is refused. */
struct tuning policy_tuning(const struct options *options, unsigned takes);

/* The settings of an #om line. */
void policy_write(const struct policy *policy);
struct policy policy_read(const struct roster *roster, struct place place);

/* Refuses options that ask for another policy than this one. */
void policy_confirm(const struct policy *policy, const struct options *options);

/* The algorithms, for --help. */
void policy_help(void);

#endif
