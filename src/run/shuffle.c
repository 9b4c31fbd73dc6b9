#include "run/shuffle.h"

#include "base/hash.h"

void deck_add(struct deck *deck, uint32_t market, struct offer job)
{
    deck->cards = grow(deck->cards, &deck->room, deck->count + 1, sizeof *deck->cards);
    deck->cards[deck->count++] = (struct card){job.size, audience_hold(job.audience), market};
}

static const struct card *shuffled(const struct deck *deck, uint64_t seed, struct arena *arena)
{
    struct card *const cards = arena_take(arena, deck->count, sizeof *cards);
    const uint64_t key = hash_key("om-compare order", seed);

    for (size_t i = 0; i < deck->count; i++) {
        const size_t place = (size_t)multiply_high(hash_index(i, key), i + 1);
        cards[i] = cards[place];
        cards[place] = deck->cards[i];
    }
    return cards;
}

void deck_play(const struct deck *deck, const struct fleet *fleet, struct series *series,
               size_t count, struct tuning tuning, size_t orders, bool worst)
{
    for (; orders > 0; orders--, tuning.seed++) {
        struct arena arena = {0};
        struct trials trials;
        const struct card *const cards = shuffled(deck, tuning.seed, &arena);

        trials_start(&trials, &arena, fleet, series, count, tuning, worst);
        for (size_t i = 0; i < deck->count; i++)
            trials_offer(&trials, cards[i].market,
                         (struct offer){cards[i].size, cards[i].audience, i + 1});
        trials_finish(&trials, series, count);
        arena_free(&arena);
    }
}
