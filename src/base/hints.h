/* Requests beyond POSIX. Where the system lacks them, nothing is lost but speed. */
#ifndef OM_BASE_HINTS_H
#define OM_BASE_HINTS_H

#include <stddef.h>

enum { LARGE_PAGE = 2 << 20 };

/* Asks for large pages, if that wastes little. The memory fills from `places` starting points. */
void pages_widen(void *bytes, size_t count, size_t places);

/* If `fd` is a pipe, asks for room for several blocks, so that both ends can work at once. */
void pipe_widen(int fd);

#endif
