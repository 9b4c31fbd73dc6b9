/* A stream's #machine line, read and written. */
#ifndef OM_STREAM_MACHINE_H
#define OM_STREAM_MACHINE_H

#include "base/error.h"
#include "model/fleet.h"
#include "stream/targeting.h"

/* Reads what follows the word #machine. True if it has filters or terms, which go in the arena. */
bool machine_read(struct machine_entry *entry, struct text rest, struct arena *arena,
                  struct place place);

/* Makes the whole line, with those of the machine's terms that count under the targeting. */
void machine_write(struct buffer *line, struct machine_entry entry, struct text speed,
                   const struct targeting *targeting);

#endif
