/* A request beyond POSIX. Where the system lacks it, nothing is lost but speed. */
#ifndef OM_BASE_PAGES_H
#define OM_BASE_PAGES_H

#include <stddef.h>

enum { LARGE_PAGE = 2 << 20 };

/* Asks for large pages under memory that is about to be used all over. */
void pages_widen(char *bytes, size_t count);

#endif
