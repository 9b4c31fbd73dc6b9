/* A request beyond POSIX. Where the system lacks it, nothing is lost but speed. */
#ifndef OM_BASE_PAGES_H
#define OM_BASE_PAGES_H

#include <stddef.h>

enum { LARGE_PAGE = 2 << 20 };

/* Asks for large pages under memory that fills up from so many places, if that wastes little. */
void pages_widen(void *bytes, size_t count, size_t places);

#endif
