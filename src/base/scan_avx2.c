/* scan_portable, 64 bytes at a time: bit i of each mask stands for byte i of the block. */
#include "base/scan.h"

#if defined __x86_64__ && defined __GNUC__

#include <immintrin.h>

#define VECTOR __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define VECTOR_INLINE static inline __attribute__((always_inline)) VECTOR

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

        if (stops)
            stops &= ~equal_to(block + 1, '\n');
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

VECTOR_INLINE uint64_t key_of(struct text cell, bool point)
{
    /* Adding 0x46 takes the digits, and nothing else, to the top of the signed range. */
    const __m256i shifted = _mm256_add_epi8(load(cell.at), _mm256_set1_epi8(0x46));
    const uint32_t digits = mask_of(_mm256_cmpgt_epi8(shifted, _mm256_set1_epi8(0x75)));
    const uint32_t whole = _tzcnt_u32(~digits);
    const uint32_t with_point = digits | (uint32_t)(point & (cell.at[whole] == '.'))
                                             << (whole & 31);

    /* The byte after the cell is no digit or point, so a number ends where the cell does. */
    if (__builtin_expect(_tzcnt_u32(~with_point) != cell.length || whole == 0 ||
                             cell.length > SCAN_LONGEST_NUMBER,
                         0))
        return KEY_OTHER_CELL;
    return __builtin_bswap64(_bzhi_u64(load_word(cell.at), 8 * (unsigned)cell.length) << 8 | whole);
}

VECTOR_INLINE void scan_column(struct scan *scan, struct scan_layout layout, size_t length)
{
    layout.delimiter = DELIMITER_NONE;
    const size_t rows = find_cells(scan, &layout, length);
    const char *const text = scan->text;

    for (size_t row = 0; row < rows; row++) {
        struct text cell = {text + scan->starts[row],
                            scan->starts[row + 1] - scan->starts[row] - 1U};
        cell.length -= cell.length > 0 && cell.at[cell.length - 1] == '\r';
        scan->firsts[row + 1] = (uint16_t)(row + 1);
        scan->keys[row] = key_of(cell, layout.point);
    }
    scan->rows = rows;
}

VECTOR_INLINE void scan_table(struct scan *scan, struct scan_layout layout, size_t length)
{
    const size_t rows = find_cells(scan, &layout, length);

    for (size_t row = 0; row < rows; row++)
        scan->keys[row] = scan_is_odd(scan, &layout, row)
                              ? KEY_ODD_ROW
                              : key_of(scan_cell(scan, row, layout.column), layout.point);
    scan->rows = rows;
}

static VECTOR void scan_avx2(struct scan *scan, const struct scan_layout *layout, struct text text)
{
    const size_t length = text.length < SCAN_WINDOW ? text.length : SCAN_WINDOW;

    scan->text = text.at;
    scan->blanks = layout->delimiter == DELIMITER_BLANKS;
    scan->starts[0] = scan->firsts[0] = 0;
    if (layout->delimiter == DELIMITER_NONE)
        scan_column(scan, *layout, length);
    else
        scan_table(scan, *layout, length);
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
