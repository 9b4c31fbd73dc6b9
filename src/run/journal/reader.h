/*
 * --journal: a file that has the run's output, and from which the same command restarts.
 *
 * A restart checks the file's head, and then has its jobs replayed. All that changes nothing in the
 * file. It only counts the bytes that are sound, and gathers any lines that the head should get.
 * The writer (writer.h) then makes it so.
 */
#ifndef OM_RUN_JOURNAL_READER_H
#define OM_RUN_JOURNAL_READER_H

#include "input/jobs.h"
#include "run/journal/file.h"
#include "run/journal/torn.h"
#include "stream/write.h"

/* For a refusal that leaves no way to go on with this journal. */
#define START_ANOTHER "start another journal, with --after this one to carry on its contracts"

/* What happens if the journal's head is not the one that this run would write. */
enum head_rule {
    HEAD_FIXED,       /* the run is refused */
    HEAD_PROVISIONAL, /* the head is dropped if no job follows it, and else the run is refused */
    HEAD_DROPPED,     /* that has happened, and the file starts afresh */
    HEAD_EDITABLE,    /* the journal has times and jobs, so the new head replaces the old */
};

/* Starts zeroed. */
struct journal {
    struct journal_file file;
    struct torn torn;
    struct header header; /* its machines are read only under --match, --time or --contracts */

    struct lines lines; /* checks the file as text */
    bool checked;       /* to its end */
    struct jobs log;    /* parses it, if it has times, filters or contracts */
    enum head_rule head_rule;
    struct buffer old_head;
    struct buffer new_head; /* all of it if the head is editable, or else what the file lacks */
};

/* Opens the file, if it exists. */
void journal_open(struct journal *journal, const char *name, enum journal_access access);

/* True if the file has a run. Its `header` then says what the head does. */
bool journal_read_head(struct journal *journal);

/*
 * If the journal has times and jobs, its machines may be edited. Returns a reader that has those
 * machines and stands at the first job, or else NULL. Refuses other targeting than the journal's.
 */
struct jobs *journal_to_edit(struct journal *journal, const struct targeting *targeting);

/* Refuses a head that the journal cannot have. */
void journal_check_head(struct journal *journal, struct head head);

/* Then its jobs are checked: line by line, or all at once by a reader for these machines. */
bool journal_next_line(struct journal *journal, struct text *line);
struct jobs *journal_read_all(struct journal *journal,
                              struct header *borrowed); /* NULL if it has no jobs */

/* Takes only so many bytes of its jobs to be sound. */
static inline void journal_cut(struct journal *journal, uint64_t length)
{
    journal->file.whole = journal->file.head + (off_t)length;
}

/* Whether the file must be written anew, as its head has been edited. */
static inline bool journal_has_new_head(const struct journal *journal)
{
    return journal->head_rule == HEAD_EDITABLE &&
           !text_equal(buffer_text(&journal->new_head), buffer_text(&journal->old_head));
}

/* If the file must be made or written anew, refuses a directory that fails this test of access. */
void journal_check_directory(const struct journal *journal, int mode);

/* Hands over the lines of the head that the file lacks, which for a new journal are all. */
struct buffer journal_take_lacking_head(struct journal *journal);

/* Frees the readers, which would keep a replaced file on the disk. */
void journal_stop_reading(struct journal *journal);

#endif
