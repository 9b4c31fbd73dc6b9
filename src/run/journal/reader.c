#include "run/journal/reader.h"

#include "input/preamble.h"
#include "io/output.h"
#include "io/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

/* The next whole line. A torn last one ends the check as the end of the file does. */
bool journal_next_line(struct journal *journal, struct text *line)
{
    if (journal->checked || journal->file.whole >= journal->file.status.st_size ||
        !lines_next(&journal->lines, line) || journal->lines.torn) {
        journal->checked = true;
        return false;
    }
    journal->file.whole += (off_t)line->length + 1;
    if (lines_buffered(&journal->lines).at[-1] != '\n' || line->at[line->length] != '\n')
        die_at(journal->lines.place,
               "this line's end has been changed; go on from an unedited journal");
    return true;
}

/* This is the only time that the head is parsed. The reader is left at the first job. */
static void parse_head(struct journal *journal)
{
    struct rows *const rows = &journal->log.rows;

    rows_open(rows, &(struct input){.files = &journal->file.place.file, .file_count = 1},
              &journal->header, (struct purpose){.content = CONTENT_LOG, .whole_lines = true});
    for (struct text line; lines_next(&rows->lines, &line) && !rows->lines.torn;) {
        if ((off_t)journal->old_head.length >= journal->file.status.st_size)
            return;
        if (!text_starts(line, "#") || rows_is_event(rows, line)) {
            lines_unread(&rows->lines);
            journal->head_rule = journal->header.targeting.time ? HEAD_EDITABLE : HEAD_FIXED;
            return;
        }
        buffer_add(&journal->old_head, line);
        buffer_add_byte(&journal->old_head, '\n');
        rows_take(rows, line);
    }
}

void journal_open(struct journal *journal, const char *name, enum journal_access access)
{
    if (strcmp(name, "-") == 0 || out_is_file(name))
        die_usage("the journal cannot be standard output; om-assign writes it by itself");
    torn_open(&journal->torn, name);
    journal->file = (struct journal_file){
        {name, 0},
        .fd = open(name, access == ONLY_READ ? O_RDONLY | O_NONBLOCK : O_RDWR | O_APPEND)};
    journal->checked = journal->file.fd < 0 && errno == ENOENT;
    if (journal->checked)
        return;
    if (access == LOCK_AT_ONCE)
        journal_file_lock(&journal->file);
    else
        journal_file_inspect(&journal->file);
}

bool journal_read_head(struct journal *journal)
{
    struct text line;

    if (journal->file.fd < 0)
        return false;
    lines_open(&journal->lines, &journal->file.place.file, 1);
    if (!lines_next(&journal->lines, &line))
        return false;
    if (line.at != journal->lines.cursor.bytes || line.length == 0 ||
        memcmp(line.at, "#om\t", line.length < 4 ? line.length : 4) != 0 ||
        (journal->lines.torn && setting(line, "jobs").at))
        die_at(journal->file.place,
               "this is not a journal, and is left as it is; name another file");
    lines_unread(&journal->lines);
    if (journal->lines.torn)
        return false;
    header_take(&journal->header, line, journal->lines.place);
    if (journal->header.targeting.count > 0 || journal->header.targeting.time ||
        journal->header.targeting.contracts)
        parse_head(journal);
    return true;
}

static _Noreturn void refuse_options(const struct journal *journal, struct text logged,
                                     struct text own)
{
    die_at(journal->file.place,
           "the journal has '%s' where this run has '%s'; repeat its options, or " START_ANOTHER,
           SHOW_UP_TO(256, text_trim(logged)), SHOW_UP_TO(256, text_trim(own)));
}

struct jobs *journal_to_edit(struct journal *journal, const struct targeting *targeting)
{
    struct buffer logged = {0}, own = {0};

    if (journal->head_rule != HEAD_EDITABLE)
        return NULL;
    struct place place = {journal->file.place.file, 1};
    for (struct text rest = buffer_text(&journal->old_head); rest.length > 0; place.line++)
        refuse_failure_in_log(text_cut(&rest, '\n'), place);
    preamble_read(&journal->log.rows); /* refuses a head that has lost machines */
    jobs_adopt(&journal->log, &journal->header);
    targeting_write(&journal->header.targeting, &logged);
    targeting_write(targeting, &own);
    if (!text_equal(buffer_text(&logged), buffer_text(&own)))
        refuse_options(journal, buffer_text(&logged), buffer_text(&own));
    buffer_free(&logged);
    buffer_free(&own);
    return &journal->log;
}

static void add_head_line(struct journal *journal, struct text line)
{
    buffer_add(&journal->new_head, line);
    refuse_long_line(&journal->new_head, journal->new_head.length - line.length,
                     journal->file.place);
}

static void check_head_line(struct journal *journal, struct text line)
{
    const struct text own = {line.at, line.length - 1};
    struct text logged;

    if (!journal_next_line(journal, &logged)) {
        add_head_line(journal, line);
    } else if (!text_equal(logged, own)) {
        const struct place place = journal->lines.place;
        const char *const shown = SHOW(logged);
        while (journal->head_rule == HEAD_PROVISIONAL && text_starts(logged, "#") &&
               journal_next_line(journal, &logged))
            continue;
        if (!journal->checked)
            die_at(place,
                   "the journal has '%s' where this run has '%s'; repeat its command and machines, "
                   "or " START_ANOTHER ", and with --time if its machines are to change",
                   shown, SHOW(own));
        journal->head_rule = HEAD_DROPPED;
    }
}

static void take_head(struct journal *journal, struct head head,
                      void (*take)(struct journal *journal, struct text line))
{
    struct buffer line = {0};

    for (size_t i = 0; head_line(head, i, &line); i++)
        take(journal, buffer_text(&line));
    buffer_free(&line);
}

static void replace_old_head(struct journal *journal, struct head head)
{
    const bool had_ids = header_setting(&journal->header, "id").at;
    struct text line;

    take_head(journal, head, add_head_line);
    if (had_ids != (setting(head.settings, "id").at != NULL))
        refuse_options(journal, text_of(had_ids ? "--id" : "no --id"),
                       text_of(had_ids ? "no --id" : "--id"));
    while ((size_t)journal->file.whole < journal->old_head.length &&
           journal_next_line(journal, &line))
        continue;
    journal->file.head = journal->file.whole;
}

void journal_check_head(struct journal *journal, struct head head)
{
    if (journal->head_rule == HEAD_EDITABLE) {
        replace_old_head(journal, head);
        return;
    }
    /* Machines from the input may have been half written, and those with times may change. */
    if (!head.header->overridden || journal->header.targeting.time)
        journal->head_rule = HEAD_PROVISIONAL;
    take_head(journal, head, check_head_line);
    if (journal->head_rule == HEAD_DROPPED) {
        journal->file.whole = 0;
        journal->new_head.length = 0;
        take_head(journal, head, add_head_line);
    }
    journal->file.head = journal->file.whole + (off_t)journal->new_head.length;
}

struct jobs *journal_read_all(struct journal *journal, struct header *borrowed)
{
    if (journal->head_rule != HEAD_EDITABLE)
        return NULL;
    char last = 0;
    for (journal->file.whole = journal->file.status.st_size;
         pread(journal->file.fd, &last, 1, journal->file.whole - 1) == 1 && last != '\n';)
        journal->file.whole--;
    jobs_adopt(&journal->log, borrowed);
    return &journal->log;
}

void journal_check_directory(const struct journal *journal, int mode)
{
    const char *const name = journal->file.place.file;

    if ((journal->file.fd < 0 || journal_has_new_head(journal)) && !directory_of_allows(name, mode))
        die_at(journal->file.place, "cannot write the journal in its directory: %s",
               strerror(errno));
}

struct buffer journal_take_lacking_head(struct journal *journal)
{
    const struct buffer lacking = journal->new_head;

    if (journal->head_rule == HEAD_EDITABLE)
        return (struct buffer){0};
    journal->new_head = (struct buffer){0};
    return lacking;
}

void journal_stop_reading(struct journal *journal)
{
    source_close(&journal->lines.source);
    source_close(&journal->log.rows.lines.source);
}
