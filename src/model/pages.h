/*
 * The meters of --page. Each counts for every page, and has the limit 1. A machine has one of its
 * own, or shares one with all machines of its category.
 */
#ifndef OM_MODEL_PAGES_H
#define OM_MODEL_PAGES_H

#include "base/counts.h"
#include "model/contract.h"

/* Gives the meters their numbers, from 1. Starts zeroed, and its table is the caller's to free. */
struct page_meters {
    struct counts by_category; /* by category_hash */
    uint32_t count;
};

/* Sets the meters in the contracts of these terms, and of all earlier ones. */
void page_meters_assign(struct page_meters *meters, const struct terms *terms);

/* Capitals make no other category. */
uint64_t category_hash(struct text category);

/* A key for what one page has, of a meter or of whatever else the caller numbers. */
uint64_t page_key(uint32_t number, uint64_t page);

#endif
