#include "run/assign/check.h"

#include <unistd.h>

static void note_journal(const struct journal *journal)
{
    const struct journal_file *const file = &journal->file;

    if (file->whole == 0) {
        note_at(file->place, "the check has passed; a start would begin this journal%s",
                file->fd < 0 ? "" : " afresh, as it has no jobs");
        return;
    }
    note_at(file->place, "the check has passed; a restart would go on from this journal%s%s",
            journal_has_new_head(journal) ? ", and record the new sheet or plan in its head"
                                          : ", with the same machines and options",
            file->whole < file->status.st_size ? "; it would cut off the unfinished last line"
                                               : "");
}

void check_restart(struct service *service)
{
    service_recover(service);
    if (service->past == NO_PAST) {
        note("the check has passed; there is no --journal, so a run would start afresh");
        return;
    }
    journal_check_directory(&service->journal, F_OK);
    note_journal(&service->journal);
}
