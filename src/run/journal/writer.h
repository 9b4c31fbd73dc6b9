/*
 * Adds decisions to a journal. New lines wait in a buffer that is written before standard output
 * is, so no answer is ever given that the journal lacks.
 */
#ifndef OM_RUN_JOURNAL_WRITER_H
#define OM_RUN_JOURNAL_WRITER_H

#include "run/journal/reader.h"

struct journal_writer {
    struct journal_file *file;
    struct torn *torn;
    struct buffer pending;
    char failure[512]; /* empty until a write or a sync has failed; then nothing is written */
};

/*
 * Cuts the file to the lines that the reader has found sound, gives it this run's head, and starts
 * writing. A program has one writer, which lasts until it ends.
 */
void writer_start(struct journal_writer *writer, struct journal *journal);

/* Cuts the file to so many bytes of jobs. None may have been added since it was checked. */
void writer_cut(struct journal_writer *writer, uint64_t length);

/* For the current job, before its decision goes to standard output. Returns its line's length. */
size_t writer_add(struct journal_writer *writer, const struct jobs *jobs, const struct job *job,
                  struct outcome outcome);

/* Writes the rest, and waits until the disk has it. */
void writer_close(struct journal_writer *writer);

#endif
