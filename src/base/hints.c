#define _GNU_SOURCE /* NOLINT: this reserved name is how a program asks for them */

#include "base/hints.h"

#include <fcntl.h>
#include <stdint.h>
#include <sys/mman.h>

/* The most memory that large pages may waste in all: each costs its whole size once touched. */
enum { BUDGET = 256 << 20 };

void pages_widen(void *bytes, size_t count, size_t places)
{
#ifdef MADV_HUGEPAGE
    static size_t spent;
    const size_t lead = -(uintptr_t)bytes % LARGE_PAGE;

    const size_t waste = places < count / LARGE_PAGE ? places * LARGE_PAGE : count;

    if (count < 2 * LARGE_PAGE || waste > BUDGET - spent || (waste == count && count > BUDGET / 4))
        return;
    spent += waste;
    madvise((char *)bytes + lead, (count - lead) / LARGE_PAGE * LARGE_PAGE, MADV_HUGEPAGE);
#else
    (void)bytes, (void)count, (void)places;
#endif
}

void pipe_widen(int fd)
{
#ifdef F_SETPIPE_SZ
    fcntl(fd, F_SETPIPE_SZ, 1 << 20);
#else
    (void)fd;
#endif
}
