#include "table/detect/totals.h"

#include "number/cell.h"

#include <math.h>

#define T(string) LITERAL(string)

/* Each has at least four bytes. Only ASCII letters match in any case. */
static const struct text marks[] = {
    T("total"),          T("totals"),        T("grand total"),   T("overall total"),
    T("subtotal"),       T("total général"), T("total general"), T("total geral"),
    T("totales"),        T("totaux"),        T("totale"),        T("totale complessivo"),
    T("totali"),         T("totaal"),        T("eindtotaal"),    T("totalt"),
    T("i alt"),          T("gesamt"),        T("summe"),         T("gesamtsumme"),
    T("gesamtergebnis"), T("insgesamt"),     T("yhteensä"),      T("razem"),
    T("suma"),           T("Łącznie"),       T("celkem"),        T("celkovo"),
    T("spolu"),          T("Összesen"),      T("ukupno"),        T("skupaj"),
    T("toplam"),         T("jumlah"),        T("tổng cộng"),     T("tổng số"),
    T("Σύνολο"),         T("Итого"),         T("ИТОГО"),         T("итого"),
    T("Всего"),          T("ВСЕГО"),         T("Усього"),        T("Разом"),
    T("Общо"),           T("合計"),          T("総計"),          T("总计"),
    T("合计"),           T("總計"),          T("합계"),          T("총계"),
    T("전체"),           T("รวม"),           T("ทั้งหมด"),         T("कुल"),
    T("الإجمالي"),       T("المجموع"),       T("סה\"כ"),         T("סה״כ"),
};

uint64_t mark_filter[1 << (MARK_FILTER_BITS - 6)];

void totals_prepare(void)
{
    for (size_t i = 0; i < COUNT(marks); i++) {
        char start[8] = "";
        const uint32_t hash = mark_hash(memcpy(start, marks[i].at, 4));
        mark_filter[hash / 64] |= UINT64_C(1) << hash % 64;
    }
}

bool is_total_mark(struct text cell)
{
    cell = text_trim(cell);
    for (size_t i = 0; i < COUNT(marks) && cell.length > 0; i++) {
        if (ascii_lower(*cell.at) != ascii_lower(*marks[i].at) || cell.length < marks[i].length ||
            !text_equal_folded((struct text){cell.at, marks[i].length}, marks[i]))
            continue;
        struct text rest = text_trim(text_from(cell, marks[i].length));
        if (text_starts(rest, "\xc2\xa0")) /* as French has before a colon */
            rest = text_from(rest, 2);
        if (rest.length == 0 || text_starts(rest, ":") || text_starts(rest, "："))
            return true;
    }
    return false;
}

size_t find_total_mark(const struct fields *row)
{
    for (size_t i = 0; i < row->count; i++) {
        if (!is_total_mark(fields_raw(row, i)))
            continue;
        /* A mark in cell 2 is a subtotal. A later one counts only after numbers or empty cells. */
        for (size_t before = 0; i > 1 && before < i; before++) {
            const enum cell_kind kind = cell_kind(fields_raw(row, before));
            if (!cell_is_number(kind) && kind != CELL_MISSING)
                return NO_COLUMN;
        }
        return i;
    }
    return NO_COLUMN;
}

/* Whether the value is the sum of the rows, of which at least `fewest` must be above 0. */
static bool adds_up(struct run_of_rows rows, double value, uint64_t fewest)
{
    return rows.count >= fewest && fabs(value - rows.sum) <= TOTAL_TOLERANCE * value;
}

static void add(struct sums *sums, double value)
{
    sums->all = (struct run_of_rows){sums->all.sum + value, sums->all.count + (value > 0)};
    sums->section =
        (struct run_of_rows){sums->section.sum + value, sums->section.count + (value > 0)};
}

bool sums_match(struct sums *sums, double value)
{
    sums->last = false;
    if (++sums->rows <= 2 || adds_up(sums->all, value, 1) || adds_up(sums->section, value, 1))
        return true;
    add(sums, value);
    return false;
}

static bool has_total_word(struct text cell)
{
    for (struct text word; (word = text_word(&cell)).length > 0;)
        if (is_total_mark(word) || text_is(word, "Ergebnis"))
            return true;
    return false;
}

bool sums_judge(struct sums *sums, double value, const struct fields *row, size_t column)
{
    bool named = false, unlabelled = false;
    uint64_t labels = 0;

    /* Labels stand left of the numbers, or next to them if those come first. */
    for (size_t i = 0; i < row->count && i < 64; i++) {
        named |= has_total_word(fields_raw(row, i));
        if (i == column || (i > column && i > 1))
            continue;
        const bool missing = cell_kind(fields_raw(row, i)) == CELL_MISSING;
        labels |= (uint64_t)!missing << i;
        unlabelled |= missing && (sums->rows == 1 || sums->labels >> i & 1);
    }
    sums->labels |= labels;
    if (sums->rows == 1)
        sums->first = unlabelled ? value : 0;

    const uint64_t fewest = named ? 1 : 2;
    if ((named || unlabelled) &&
        (adds_up(sums->all, value, fewest) || adds_up(sums->section, value, fewest))) {
        sums->section = (struct run_of_rows){0};
        return true;
    }
    sums->last = adds_up(sums->all, value, 3) || adds_up(sums->section, value, 3);
    add(sums, value);
    return false;
}

bool sums_lead(const struct sums *sums)
{
    const struct run_of_rows rest = {sums->all.sum - sums->first, sums->all.count - 1};
    return sums->first > 0 && sums->rows < WATCHED_ROWS && adds_up(rest, sums->first, 2);
}
