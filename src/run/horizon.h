/* The time up to which a run under --time is planned. NO_HORIZON stands for none. */
#ifndef OM_RUN_HORIZON_H
#define OM_RUN_HORIZON_H

#include "input/input.h"
#include "online/algorithm.h"

/* That of --until, which is read as the end of a machine is. */
int64_t horizon_given(const struct options *options, const struct input *input,
                      const struct targeting *targeting);

/* The last end of a machine. One that is years beyond the other dates only means "never". */
int64_t horizon_of(const struct fleet *fleet);

#endif
