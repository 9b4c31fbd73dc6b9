#define _GNU_SOURCE /* NOLINT: this reserved name is how a program asks for MADV_HUGEPAGE */

#include "base/pages.h"

#include <stdint.h>
#include <sys/mman.h>

/* A large page costs its whole size once it is touched, and few jobs may touch many. */
enum { BUDGET = 256 << 20 };

void pages_widen(char *bytes, size_t count)
{
#ifdef MADV_HUGEPAGE
    static size_t spent;
    const size_t lead = -(uintptr_t)bytes % LARGE_PAGE;

    if (count < 2 * LARGE_PAGE || count > BUDGET - spent)
        return;
    spent += count;
    madvise(bytes + lead, (count - lead) / LARGE_PAGE * LARGE_PAGE, MADV_HUGEPAGE);
#else
    (void)bytes;
    (void)count;
#endif
}
