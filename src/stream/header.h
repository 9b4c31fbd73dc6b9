/* A problem's machines and targeting, as the # lines of a stream give them, or options do. */
#ifndef OM_STREAM_HEADER_H
#define OM_STREAM_HEADER_H

#include "io/lines.h"
#include "model/fleet.h"
#include "stream/targeting.h"

#define FAILURE_MARK "#error"

/* Starts zeroed. */
struct header {
    struct fleet fleet;
    struct targeting targeting; /* of options, or else of the first #om line that has any */
    bool overridden;            /* the machines are given, so #machine lines count for nothing */
    bool has_provenance;        /* an #om line has been read */
    bool needs_provenance;      /* a #machine line has filters or terms */
    bool edited;                /* some decisions were made for other machines */
    bool passes_events;         /* the program goes by expected gains, though there be events */
    bool looked_ahead;          /* see header_look_ahead */
    uint64_t declared;          /* the most machines that an #om line has promised */
    struct buffer provenance;   /* the settings of the first #om line */
    struct place overbooked;    /* where the slots passed SLOT_LIMIT, at machine `culprit` */
    struct text culprit;
    struct place odd_at; /* where `odd_term` stood: the first term that format 4 refuses */
    struct text odd_term;
    struct header *replaced; /* the machines of a journal of --after, if they are overridden */
    struct arena arena;
};

/* Options take precedence over any stream. If they give the machines, those are added later. */
static inline void header_override(struct header *header, struct targeting targeting, bool machines)
{
    header->targeting = targeting;
    header->overridden = machines;
}

/* The value of a key in the first #om line. Its `at` is NULL if there is none. */
static inline struct text header_setting(const struct header *header, const char *key)
{
    return setting(buffer_text(&header->provenance), key);
}

/* Whether it has all the machines that an #om line has promised. */
static inline bool header_is_complete(const struct header *header)
{
    return header->declared > 0 && header->fleet.count >= header->declared;
}

/* Makes this a run with orders, which writes format 3. With `capped` it is under --cap too. */
static inline void header_use_orders(struct header *header, bool capped)
{
    header->targeting.orders = true;
    header->targeting.capped |= capped;
}

/* For reports. A cap is a contract with only a capacity, so they bill every run as contracts. */
static inline void header_use_contracts(struct header *header)
{
    header->targeting.contracts = header->targeting.capped = true;
}

/* Call this once all machines are added. Refuses too many slots, unless the run has orders. */
void header_seal(struct header *header);

/*
 * Replaces the header's machines by the other's. If the header has no targeting, it takes the
 * other's too. Unless `all` is set, that leaves out --eligible, --reserve and --event, which
 * concern only the jobs.
 */
void header_adopt(struct header *header, const struct header *other, bool all);

/* Names the next machine m1, m2, ... if its name.at is NULL. `room` has 1 + FORMAT_ROOM bytes. */
void header_name_machine(const struct header *header, struct machine_entry *entry, char *room);

/* Adds a machine, which it names if need be, or refuses it. */
void header_add(struct header *header, struct machine_entry entry, struct place place);

/* Adds a machine for each number in a list, and returns their count: see number_list. */
size_t header_add_speeds(struct header *header, struct text list);

/* For a reader of other jobs on the same machines. It shares the sealed fleet: never free it. */
struct header header_borrow(const struct header *header);

/* Takes a #machine or #om line and fails on an #error line. */
enum directive { NO_DIRECTIVE, DIRECTIVE_MACHINE, DIRECTIVE_PROVENANCE };
enum directive header_take(struct header *header, struct text line, struct place place);

/* Fails if the run has contracts, and a #machine line had a term that could not be read. */
void header_refuse_odd_term(const struct header *header, const struct targeting *run);

/* Like header_take for the current line, and then calls header_look_ahead. */
enum directive header_take_from(struct header *header, struct lines *lines, struct text line);

/*
 * To call after each machine is read. Once there are many it counts the lines ahead, #machine lines
 * or else rows, so as to refuse too many before they are stored. The current line is then invalid.
 */
void header_look_ahead(struct header *header, struct lines *lines, bool directives);

/* Fails if the line is the #error line of an earlier stage. */
void pass_on_failure(struct text line, struct place place);

/* Whether the line starts with this word, as in is_directive(line, "#error"). */
bool is_directive(struct text line, const char *word);

void header_free(struct header *header);

#endif
