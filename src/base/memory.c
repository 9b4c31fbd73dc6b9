#define _GNU_SOURCE /* NOLINT: this reserved name is how a program asks for MADV_HUGEPAGE */

#include "base/memory.h"

#include "base/error.h"

#include <math.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { LARGE_ITEMS = 1 << 15, ALIGNMENT = 8, CACHE_LINE = 64, LARGE_PAGE = 2 << 20 };

/* The most memory that large pages may waste in all: each costs its whole size once touched. */
enum { BUDGET = 256 << 20 };

struct chunk {
    struct chunk *next;
    _Alignas(ALIGNMENT) char bytes[];
};

struct cleanup {
    struct cleanup *next;
    void (*release)(void *owner);
    void *owner;
};

const char *memory_advice = "make the problem smaller";

static _Noreturn void out_of_memory(void)
{
    die("out of memory; raise any limit such as ulimit -v, or %s", memory_advice);
}

/* Leaves headroom, so that callers can double the result or add to it. */
static size_t bytes_for(size_t count, size_t size)
{
    if (count > SIZE_MAX / 4 / size)
        out_of_memory();
    return count > 0 ? count * size : size;
}

size_t count_in_memory(uint64_t count)
{
    if ((size_t)count != count)
        out_of_memory();
    return (size_t)count;
}

void *allocate(size_t count, size_t size)
{
    void *items = calloc(1, bytes_for(count, size));
    if (!items)
        out_of_memory();
    return items;
}

void *grow(void *items, size_t *room, size_t count, size_t size)
{
    if (items && count <= *room)
        return items;
    if (count < 2 * *room)
        count = 2 * *room;
    void *moved = realloc(items, bytes_for(count, size));
    if (!moved)
        out_of_memory();
    *room = count;
    return moved;
}

double address_space(void)
{
    struct rlimit limit;
    const bool limited = getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;

    return limited ? (double)limit.rlim_cur : HUGE_VAL;
}

double physical_memory(void)
{
#ifdef _SC_PHYS_PAGES
    const long pages = sysconf(_SC_PHYS_PAGES);
    if (pages > 0)
        return (double)pages * (double)sysconf(_SC_PAGESIZE);
#endif
    return HUGE_VAL;
}

char *buffer_reserve(struct buffer *buffer, size_t most)
{
    buffer->bytes = grow(buffer->bytes, &buffer->room, buffer->length + most, 1);
    return buffer->bytes + buffer->length;
}

void buffer_add(struct buffer *buffer, struct text text)
{
    if (text.length > 0)
        memcpy(buffer_reserve(buffer, text.length), text.at, text.length);
    buffer->length += text.length;
}

void buffer_add_string(struct buffer *buffer, const char *string)
{
    buffer_add(buffer, text_of(string));
}

void buffer_add_byte(struct buffer *buffer, char byte)
{
    buffer_add(buffer, (struct text){&byte, 1});
}

struct text buffer_set(struct buffer *buffer, struct text text)
{
    buffer->length = 0;
    buffer_add(buffer, text);
    return buffer_text(buffer);
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (struct buffer){0};
}

/* Asks for large pages, if that wastes little memory. They only make the program faster. */
static void pages_widen(void *bytes, size_t count, size_t places)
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

static char *add_chunk(struct arena *arena, size_t bytes, size_t places)
{
    struct chunk *chunk = allocate(sizeof *chunk + bytes, 1);
    pages_widen(chunk->bytes, bytes, places);
    chunk->next = arena->chunks;
    arena->chunks = chunk;
    return chunk->bytes;
}

void *arena_take_filling(struct arena *arena, size_t count, size_t size, size_t places)
{
    const size_t bytes = (bytes_for(count, size) + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;

    arena->taken += bytes;
    if (bytes > LARGE_ITEMS) {
        char *const items = add_chunk(arena, bytes + CACHE_LINE, places);
        return items + -(uintptr_t)items % CACHE_LINE;
    }
    if (bytes > arena->left) {
        /* Chunks grow with the arena, so that many small arenas are cheap too. */
        arena->left = arena->taken < 4 * LARGE_PAGE ? arena->taken + 256 : 4 * LARGE_PAGE;
        arena->next = add_chunk(arena, arena->left, SIZE_MAX);
    }
    char *const items = arena->next;
    arena->next += bytes;
    arena->left -= bytes;
    return items;
}

struct text arena_copy(struct arena *arena, struct text text)
{
    char *const copy = arena_take(arena, text.length + 1, 1);
    if (text.length > 0)
        memcpy(copy, text.at, text.length);
    return (struct text){copy, text.length};
}

void arena_adopt(struct arena *arena, void (*release)(void *owner), void *owner)
{
    struct cleanup *const cleanup = arena_take(arena, 1, sizeof *cleanup);

    *cleanup = (struct cleanup){arena->cleanups, release, owner};
    arena->cleanups = cleanup;
}

void arena_free(struct arena *arena)
{
    for (const struct cleanup *cleanup = arena->cleanups; cleanup; cleanup = cleanup->next)
        cleanup->release(cleanup->owner);
    while (arena->chunks) {
        struct chunk *const next = arena->chunks->next;
        free(arena->chunks);
        arena->chunks = next;
    }
    *arena = (struct arena){0};
}
