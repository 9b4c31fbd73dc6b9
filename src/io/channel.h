/* Bytes to and from a descriptor that never blocks. */
#ifndef OM_IO_CHANNEL_H
#define OM_IO_CHANNEL_H

#include "base/memory.h"

/* Makes the descriptor one that never blocks, and that no child inherits. */
void channel_prepare(int fd);

/* Makes a pipe that no child inherits. False, with errno set, if it cannot. */
bool channel_pipe(int ends[2]);

/* Closes the descriptor unless it is -1, and sets it to -1. */
void channel_close(int *fd);

/* Adds a block to the buffer, if one has come. False at the end of the input, or on an error. */
bool channel_read(int fd, struct buffer *buffer);

/* Writes and drops as much of the buffer as fits. False if the other end has gone. */
bool channel_write(int fd, struct buffer *buffer);

/* Drops so many bytes from the start of the buffer. */
void channel_drop(struct buffer *buffer, size_t count);

#endif
