/* A stream's #machine line, read and written. */
#ifndef OM_STREAM_MACHINE_H
#define OM_STREAM_MACHINE_H

#include "base/error.h"
#include "model/fleet.h"
#include "stream/targeting.h"

struct machine_line {
    bool contracts; /* the caller says whether the format may have their terms */
    struct machine_entry entry;
    bool marked;          /* it has filters or terms */
    struct text odd_term; /* the first that is unknown or of a contract, if that cannot be read */
};

/* Reads what follows the word #machine. Texts go in the arena. */
void machine_read(struct machine_line *line, struct text rest, struct arena *arena,
                  struct place place);

/* Makes the whole line, with those of the machine's terms that count under the targeting. */
void machine_write(struct buffer *line, struct machine_entry entry, struct text speed,
                   const struct targeting *targeting);

#endif
