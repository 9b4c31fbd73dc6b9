/* Turns a file into UTF-8 where a byte-order mark says it is UTF-16, and refuses archives. */
#ifndef OM_IO_DECODE_H
#define OM_IO_DECODE_H

#include "io/source.h"

/* Starts zeroed for each file. */
struct decoder {
    enum { ENCODING_UNSEEN, ENCODING_BYTES, ENCODING_UTF16_LITTLE, ENCODING_UTF16_BIG } encoding;
    unsigned char held[4]; /* the start of a character whose end is yet to be read */
    size_t held_count;
};

/* As source_read, with room for at least 32 bytes. A byte-order mark comes out in UTF-8. */
size_t decode_read(struct decoder *decoder, struct source *source, char *bytes, size_t room);

#endif
