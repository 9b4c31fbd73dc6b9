/* Allocation that never returns NULL: running out of memory ends the program with a message. */
#ifndef OM_BASE_MEMORY_H
#define OM_BASE_MEMORY_H

#include "base/text.h"

/* That message ends with this advice, which a program may replace with a better one. */
extern const char *memory_advice;

/* Zeroed room for `count` items. */
void *allocate(size_t count, size_t size);

/* Returns `items`, moved if need be so that it holds `count` of them. Updates `room`. */
void *grow(void *items, size_t *room, size_t count, size_t size);

/* For a count of items that are to be held. Where size_t has 32 bits, they may be too many. */
size_t count_in_memory(uint64_t count);

/* Both are in bytes, and infinite if there is no limit or the system does not tell it. */
double address_space(void);
double physical_memory(void);

/* Text that grows. Starts zeroed; setting its length to 0 empties it. */
struct buffer {
    char *bytes;
    size_t length, room;
};

char *buffer_reserve(struct buffer *buffer, size_t most); /* room after its end */
void buffer_add(struct buffer *buffer, struct text text);
void buffer_add_string(struct buffer *buffer, const char *string);
void buffer_add_byte(struct buffer *buffer, char byte);
struct text buffer_set(struct buffer *buffer, struct text text);
void buffer_free(struct buffer *buffer);

static inline struct text buffer_text(const struct buffer *buffer)
{
    return (struct text){buffer->bytes ? buffer->bytes : "", buffer->length};
}

/*
 * Many allocations that are freed together. Starts zeroed. Small ones lie side by side with no
 * overhead, which keeps many small problems as cheap as one large one; large ones start on a cache
 * line, and their pages cost nothing until they are used.
 */
struct arena {
    struct chunk *chunks;
    char *next;
    size_t left;
    size_t taken; /* the bytes handed out */
    struct cleanup *cleanups;
};

/*
 * Zeroed room for `count` items, aligned for doubles. The caller will fill it from `places`
 * starting points, each of which may leave a large page partly unused.
 */
void *arena_take_filling(struct arena *arena, size_t count, size_t size, size_t places);
#define arena_take(arena, count, size) arena_take_filling(arena, count, size, SIZE_MAX)
struct text arena_copy(struct arena *arena, struct text text); /* a NUL follows it */
/* For memory that grows outside the arena: arena_free first calls `release` with the owner. */
void arena_adopt(struct arena *arena, void (*release)(void *owner), void *owner);
void arena_free(struct arena *arena);

#endif
