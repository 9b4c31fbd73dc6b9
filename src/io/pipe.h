/* A request beyond POSIX. Where the system lacks it, nothing is lost but speed. */
#ifndef OM_IO_PIPE_H
#define OM_IO_PIPE_H

/* If `fd` is a pipe, asks for room for several blocks, so that both ends can work at once. */
void pipe_widen(int fd);

#endif
