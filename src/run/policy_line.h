/* A policy as the settings of an #om line, so that a run can be resumed with the same one. */
#ifndef OM_RUN_POLICY_LINE_H
#define OM_RUN_POLICY_LINE_H

#include "run/policy.h"

void policy_write(const struct policy *policy, struct buffer *settings);

/* Refuses options that ask for another policy than the header's. */
struct policy policy_read(struct header *header, struct place place, const struct options *options,
                          bool amendable);

#endif
