/* A stream's #machine line, read and written. */
#ifndef OM_STREAM_MACHINE_H
#define OM_STREAM_MACHINE_H

#include "base/error.h"
#include "model/fleet.h"
#include "stream/targeting.h"

struct machine_line {
    bool contracts; /* set by the caller: the format may have the terms of contracts */
    struct machine_entry entry;
    bool marked;          /* it has filters or terms */
    struct text odd_term; /* the first term:... field that could not be read */
};

/* Reads what follows the word #machine. Texts go in the arena. */
void machine_read(struct machine_line *line, struct text rest, struct arena *arena,
                  struct place place);

/* Makes the whole line, with those of the machine's terms that count under the targeting. */
void machine_write(struct buffer *line, struct machine_entry entry, struct text speed,
                   const struct targeting *targeting);

#endif
