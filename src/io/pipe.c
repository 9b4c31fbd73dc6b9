#define _GNU_SOURCE /* NOLINT: this reserved name is how a program asks for F_SETPIPE_SZ */

#include "io/pipe.h"

#include <fcntl.h>

enum { PIPE_BYTES = 1 << 20 };

void pipe_widen(int fd)
{
#ifdef F_SETPIPE_SZ
    fcntl(fd, F_SETPIPE_SZ, PIPE_BYTES);
#else
    (void)fd;
#endif
}
