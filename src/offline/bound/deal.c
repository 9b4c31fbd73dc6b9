#include "offline/bound/deal.h"

#include "base/hash.h"

#include <stdlib.h>

/* Of a time only the day counts, unless it decides which machines run, or under which terms. */
static uint64_t key_of(const struct held *held, const struct held_job *job)
{
    const bool by_time = held->market->rules.machines_changed || held_is_wide(held, job);
    const uint64_t words[] = {bits_of(job->size), bits_of(job->reserve),
                              (uint64_t)job->audience << 1 | by_time,
                              (uint64_t)(by_time ? job->time : day_of(job->clock))};

    return hash_text((struct text){(const char *)words, sizeof words}, 0);
}

struct deal deal_of(const struct held *held, enum joining joining)
{
    struct deal deal = {allocate(held->count, sizeof *deal.cards),
                        .firsts = allocate(2, sizeof *deal.firsts), .pieces = 1};
    struct counts places = {0}; /* by the key of a job: the index of its card, plus 1 */

    for (uint32_t i = 0; i < held->count; i++) {
        const struct held_job *const job = &held->jobs[i];

        if (joining == EQUAL_AS_ONE && job->user == NO_USER && job->page == NO_PAGE) {
            uint32_t *const place = counts_at(&places, key_of(held, job));
            if (*place > 0) {
                deal.cards[*place - 1].weight++;
                continue;
            }
            *place = (uint32_t)deal.count + 1;
        }
        deal.cards[deal.count++] = (struct card){i, 1};
        deal.pairs += job->machines;
    }
    counts_free(&places);
    deal.firsts[1] = deal.count;
    return deal;
}

/* Cards that must stay together form a group. Each points to an earlier one, up to their leader. */
static uint32_t leader_of(uint32_t *leaders, uint32_t card)
{
    while (leaders[card] != card)
        card = leaders[card] = leaders[leaders[card]];
    return card;
}

/* `firsts` has the first card of each user, or of each page, plus 1. */
static void join(uint32_t *leaders, uint32_t card, struct counts *firsts, uint64_t key)
{
    uint32_t *const first = counts_at(firsts, key);

    if (*first == 0)
        *first = card + 1;
    const uint32_t one = leader_of(leaders, card), other = leader_of(leaders, *first - 1);
    leaders[one > other ? one : other] = one > other ? other : one;
}

/* Returns the piece of each card. */
static uint32_t *choose_pieces(const struct deal *deal, const struct held *held, size_t pieces)
{
    uint32_t *const leaders = allocate(deal->count, sizeof *leaders);
    struct counts users = {0}, pages = {0};

    for (uint32_t i = 0; i < deal->count; i++) {
        const struct held_job *const job = &held->jobs[deal->cards[i].job];

        leaders[i] = i;
        if (job->user != NO_USER)
            join(leaders, i, &users, job->user);
        if (job->page != NO_PAGE)
            join(leaders, i, &pages, job->page);
    }
    counts_free(&users);
    counts_free(&pages);

    /* An earlier card already has its piece in place of its pointer. */
    for (uint32_t i = 0; i < deal->count; i++)
        leaders[i] = leaders[i] == i ? (uint32_t)multiply_high(hash_index(i, 0), pieces)
                                     : leaders[leaders[i]];
    return leaders;
}

void deal_out(struct deal *deal, const struct held *held, size_t pieces)
{
    uint32_t *const chosen = choose_pieces(deal, held, pieces);
    struct card *const cards = allocate(deal->count, sizeof *cards);
    size_t *const ends = allocate(pieces + 1, sizeof *ends);

    for (size_t i = 0; i < deal->count; i++)
        ends[chosen[i]]++;
    for (size_t piece = 0; piece < pieces; piece++)
        ends[piece + 1] += ends[piece];
    for (size_t i = deal->count; i-- > 0;)
        cards[--ends[chosen[i]]] = deal->cards[i];
    free(chosen);
    deal_free(deal);
    deal->cards = cards;
    deal->firsts = ends; /* each has been counted down to its piece's first */
    deal->pieces = pieces;
}

void deal_free(struct deal *deal)
{
    free(deal->cards);
    free(deal->firsts);
}
