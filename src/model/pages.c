#include "model/pages.h"

#include "base/hash.h"

static uint32_t meter_of_category(struct page_meters *meters, struct text category)
{
    uint32_t *const number = counts_at(&meters->by_category, category_hash(category));

    if (*number == 0)
        *number = ++meters->count;
    return *number;
}

/* An edit may come between two slots, so an edited machine needs its own meter in any category. */
void page_meters_assign(struct page_meters *meters, const struct terms *terms)
{
    const uint32_t own = terms->earlier || terms->category.length == 0 ? ++meters->count : 0;

    for (; terms; terms = terms->earlier) {
        struct contract *const contract = terms->contract;

        if (own > 0)
            contract->page_meters[contract->page_meter_count++] = own;
        if (terms->category.length > 0)
            contract->page_meters[contract->page_meter_count++] =
                meter_of_category(meters, terms->category);
    }
}

uint64_t category_hash(struct text category)
{
    uint64_t hash = hash_key("category", 0);
    bool owes_s = false;

    for (uint32_t code; (code = text_take_folded(&category, &owes_s)) != UINT32_MAX;)
        hash = hash_index(code, hash);
    return hash;
}

uint64_t page_key(uint32_t number, uint64_t page)
{
    return hash_index(number, page);
}
