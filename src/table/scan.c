#include "table/scan.h"

#include <stdlib.h>

static uint64_t key_of(struct text cell, bool point)
{
    size_t whole = 0, end;

    while (whole < cell.length && is_digit(cell.at[whole]))
        whole++;
    end = whole + (point && whole < cell.length && cell.at[whole] == '.');
    while (end < cell.length && is_digit(cell.at[end]))
        end++;
    if (whole == 0 || end < cell.length || cell.length > SCAN_LONGEST_NUMBER)
        return KEY_OTHER_CELL;

    uint64_t key = whole;
    for (size_t i = 0; i < 7; i++)
        key = key << 8 | (i < cell.length ? (unsigned char)cell.at[i] : 0U);
    return key;
}

void scan_portable(struct scan *scan, const struct scan_layout *layout, struct text text)
{
    const size_t length = text.length < SCAN_WINDOW ? text.length : SCAN_WINDOW;
    const bool blanks = layout->delimiter == DELIMITER_BLANKS, csv = is_csv(layout->delimiter);
    size_t rows = 0;
    uint16_t cells = 0;

    scan->text = text.at;
    scan->blanks = blanks;
    scan->tidy = !blanks;
    scan->starts[0] = scan->firsts[0] = 0;
    for (size_t i = 0; i < length; i++) {
        const char byte = text.at[i];
        if (byte > '"' && byte != layout->delimiter)
            continue;
        if ((byte == '\r' && text.at[i + 1] != '\n') || (byte == '"' && layout->quotes) ||
            (byte == '\t' && csv))
            break;
        scan->tidy &= byte != '\r';
        const bool ends_word = i > 0 && !is_blank(text.at[i - 1]) && text.at[i - 1] != '\n';
        if (byte == '\n' || (blanks ? is_blank(byte) && ends_word : byte == layout->delimiter))
            scan->starts[++cells] = (uint16_t)(i + 1);
        if (byte == '\n')
            scan->firsts[++rows] = cells;
    }

    /* With no delimiter, whatever would make a row odd also keeps it from being a number. */
    for (size_t row = 0; row < rows; row++)
        scan->keys[row] = layout->delimiter != DELIMITER_NONE && scan_is_odd(scan, layout, row)
                              ? KEY_ODD_ROW
                              : key_of(scan_cell(scan, row, layout->column), layout->point);
    scan->rows = rows;
}

scanner *scan_choose(void)
{
    const char *const choice = getenv("OM_SCAN");

    if (choice && strcmp(choice, "off") == 0)
        return NULL;
    if ((choice && strcmp(choice, "portable") == 0) || !scan_vector())
        return scan_portable;
    return scan_vector();
}
