/* scan_portable, 64 bytes at a time: bit i of each mask stands for byte i of the block. */
#include "table/scan.h"

#if defined __x86_64__ && defined __GNUC__

#include <immintrin.h>

#define VECTOR __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define VECTOR_INLINE static ALWAYS_INLINE VECTOR

VECTOR_INLINE __m256i load(const char *at)
{
    return _mm256_loadu_si256((const __m256i *)(const void *)at);
}

VECTOR_INLINE uint32_t mask_of(__m256i bytes)
{
    return (uint32_t)_mm256_movemask_epi8(bytes);
}

VECTOR_INLINE uint64_t equal_to(const char *block, char byte)
{
    const __m256i wanted = _mm256_set1_epi8(byte);
    return mask_of(_mm256_cmpeq_epi8(load(block), wanted)) |
           (uint64_t)mask_of(_mm256_cmpeq_epi8(load(block + 32), wanted)) << 32;
}

/* Lists base + i for each bit. Writing in fours, past the end if need be, spares the branches. */
VECTOR_INLINE size_t list_bits(uint16_t *list, uint64_t bits, size_t base)
{
    const size_t count = (size_t)__builtin_popcountll(bits);
    size_t i = 0;

    do {
#pragma GCC unroll 4
        for (int j = 0; j < 4; j++, bits = _blsr_u64(bits))
            list[i++] = (uint16_t)(base + _tzcnt_u64(bits));
    } while (i < count);
    return count;
}

/* Fills starts and firsts, and returns the number of rows. */
VECTOR_INLINE size_t find_cells(struct scan *scan, const struct scan_layout *layout, size_t length)
{
    const char *const text = scan->text;
    const char delimiter = layout->delimiter;
    size_t rows = 0, cells = 0;
    uint64_t after_gap = 1;

    for (size_t base = 0; base < length; base += 64) {
        const char *const block = text + base;
        uint64_t ends = equal_to(block, '\n'), cuts = 0;
        uint64_t stops = equal_to(block, '\r');

        if (stops) {
            stops &= ~equal_to(block + 1, '\n');
            scan->tidy = false;
        }
        if (layout->quotes)
            stops |= equal_to(block, '"');
        if (is_csv(delimiter))
            stops |= equal_to(block, '\t');
        if (length - base < 64)
            stops |= UINT64_C(1) << (length - base);

        if (delimiter == DELIMITER_BLANKS) {
            const uint64_t blanks = equal_to(block, ' ') | equal_to(block, '\t');
            cuts = blanks & ~((blanks | ends) << 1 | after_gap);
            after_gap = (blanks | ends) >> 63;
        } else if (delimiter != DELIMITER_NONE) {
            cuts = equal_to(block, delimiter);
        }
        const uint64_t before_stop = ~stops & (stops - 1);
        ends &= before_stop;
        cuts = (cuts | ends) & before_stop;

        if (delimiter != DELIMITER_NONE)
            rows += list_bits(scan->firsts + rows + 1, _pext_u64(ends, cuts), cells + 1);
        cells += list_bits(scan->starts + cells + 1, cuts, base + 1);
        if (stops)
            break;
    }
    return delimiter == DELIMITER_NONE ? cells : rows;
}

VECTOR_INLINE uint64_t key_of(struct text cell, unsigned point)
{
    /* Adding 0x46 takes the digits, and nothing else, to the top of the signed range. */
    const __m256i bytes = load(cell.at), shifted = _mm256_add_epi8(bytes, _mm256_set1_epi8(0x46));
    const uint32_t others = mask_of(_mm256_cmpgt_epi8(_mm256_set1_epi8(0x76), shifted));
    const uint32_t points = mask_of(_mm256_cmpeq_epi8(bytes, _mm256_set1_epi8((char)point)));
    const uint32_t whole = _tzcnt_u32(others);

    /* The byte after the cell is no digit or point, so a number ends where the cell does. */
    const uint32_t end = _tzcnt_u32(others ^ (_blsi_u32(others) & points));
    if (__builtin_expect(end != cell.length || whole == 0 || end > SCAN_LONGEST_NUMBER, 0))
        return KEY_OTHER_CELL;
    return __builtin_bswap64(_bzhi_u64(load_word(cell.at), 8 * end) << 8 | whole);
}

/* What counts as a point: where none does, a digit, as that is never among the others. */
static unsigned point_of(const struct scan_layout *layout)
{
    return layout->point ? '.' : '0';
}

VECTOR_INLINE void key_column(struct scan *scan, size_t rows, unsigned point, bool tidy)
{
    const char *const text = scan->text;

    for (size_t row = 0, start = 0; row < rows; row++) {
        const size_t next = scan->starts[row + 1];
        struct text cell = {text + start, next - start - 1};
        cell.length -= !tidy && cell.length > 0 && cell.at[cell.length - 1] == '\r';
        scan->keys[row] = key_of(cell, point);
        start = next;
    }
    /* Each row is its own first cell. */
    __m256i firsts = _mm256_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    for (size_t row = 0; row <= rows; row += 16) {
        _mm256_storeu_si256((__m256i *)(void *)(scan->firsts + row), firsts);
        firsts = _mm256_add_epi16(firsts, _mm256_set1_epi16(16));
    }
}

VECTOR_INLINE void key_table(struct scan *scan, size_t rows, struct scan_layout layout)
{
    const unsigned point = point_of(&layout);

    for (size_t row = 0; row < rows; row++)
        scan->keys[row] = __builtin_expect(scan_is_odd(scan, &layout, row), 0)
                              ? KEY_ODD_ROW
                              : key_of(scan_cell(scan, row, layout.column), point);
}

/* Each call below compiles to a loop of its own, without the tests that its case rules out. */
static VECTOR void scan_avx2(struct scan *scan, const struct scan_layout *layout, struct text text)
{
    const size_t length = text.length < SCAN_WINDOW ? text.length : SCAN_WINDOW;
    struct scan_layout own = *layout;

    scan->text = text.at;
    scan->blanks = own.delimiter == DELIMITER_BLANKS;
    scan->tidy = !scan->blanks;
    scan->starts[0] = scan->firsts[0] = 0;
    if (own.delimiter == DELIMITER_NONE) {
        scan->rows = find_cells(scan, &own, length);
        if (scan->tidy)
            key_column(scan, scan->rows, point_of(&own), true);
        else
            key_column(scan, scan->rows, point_of(&own), false);
        return;
    }
    scan->rows = find_cells(scan, &own, length);
    if (scan->tidy && !own.totals) /* NOLINT(bugprone-branch-clone) */
        key_table(scan, scan->rows, own);
    else
        key_table(scan, scan->rows, own);
}

scanner *scan_vector(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") ? scan_avx2 : NULL;
}

#else

scanner *scan_vector(void)
{
    return NULL;
}

#endif
