#include "model/fleet.h"

#include "model/pages.h"

#include <stdlib.h>

struct machine_entry fleet_entry(const struct fleet *fleet, size_t index)
{
    const struct machine *const machine = &fleet->machines[index];
    return (struct machine_entry){machine->name, fleet->market_names.list[machine->market],
                                  machine->terms->flat ? machine->terms->cpm : machine->speed,
                                  machine->capacity, *machine->terms};
}

static const struct terms no_terms;

static uint64_t slots_of(uint64_t capacity)
{
    return capacity == UNLIMITED ? 0 : capacity;
}

static uint32_t within_limit(uint64_t slots)
{
    return slots < SLOT_LIMIT ? (uint32_t)slots : SLOT_LIMIT;
}

static bool has_machine(const struct fleet *fleet, struct machine_entry entry)
{
    const uint32_t number = names_find(&fleet->machine_names, entry.name);
    if (number == NO_NAME)
        return false;
    const struct machine_entry own = fleet_entry(fleet, number);
    return own.speed == entry.speed && own.capacity == entry.capacity &&
           text_equal(own.market, entry.market) && terms_equal(&own.terms, &entry.terms);
}

bool fleet_equal(const struct fleet *a, const struct fleet *b)
{
    for (size_t i = 0; i < a->count; i++)
        if (!has_machine(b, fleet_entry(a, i)))
            return false;
    return a->count == b->count;
}

static const char *objection(const struct fleet *fleet, struct machine_entry entry)
{
    if (names_find(&fleet->machine_names, entry.name) != NO_NAME)
        return "was given before with other values; names must be unique, across markets too";
    if (fleet->sealed)
        return "is new, but work has begun; give all machines before the first job";
    if (entry.name.length == 0 || text_is(entry.name, "-"))
        return "has no name; give it one other than -, which stands for a discarded job";
    if (slots_of(entry.capacity) > BOOKING_LIMIT - fleet->slots)
        return TOO_MANY_SLOTS;
    if (fleet->count == MACHINE_LIMIT)
        return "passes the limit of 10000000 machines; split the markets over several runs";
    if (fleet->count > 0 && fleet->has_markets != (entry.market.length > 0))
        return "mixes machines with and without a market; give a market to all or none";
    return NULL;
}

const char *fleet_add(struct fleet *fleet, struct machine_entry entry)
{
    if (has_machine(fleet, entry))
        return NULL;
    const char *const problem = objection(fleet, entry);
    if (problem)
        return problem;

    uint32_t market = names_find(&fleet->market_names, entry.market);
    if (market == NO_NAME)
        market = names_add(&fleet->market_names, arena_copy(&fleet->arena, entry.market));
    const struct text name = arena_copy(&fleet->arena, entry.name);
    const struct terms *terms = &no_terms;
    names_add(&fleet->machine_names, name);
    if (!terms_equal(&entry.terms, terms)) {
        entry.terms.cpm = entry.speed;
        terms = terms_copy(&fleet->arena, &entry.terms);
    }

    fleet->machines = grow(fleet->machines, &fleet->room, fleet->count + 1, sizeof(struct machine));
    fleet->machines[fleet->count++] = (struct machine){
        name, terms->flat ? entry.speed / 1000 : entry.speed, entry.capacity, market, 0, terms};
    fleet->slots += slots_of(entry.capacity);
    fleet->has_markets = entry.market.length > 0;
    fleet->has_odd_names |= text_has_any(name, "=;,|");
    fleet->has_shares |= terms_have_share(terms);
    fleet->has_orders |=
        terms->flat || terms->paused || terms->earlier || entry.capacity == UNLIMITED;
    return NULL;
}

/* Machines with no terms share theirs, so any that are to change are copied first. */
static struct terms *own_terms(struct fleet *fleet, size_t index)
{
    struct terms *const terms = arena_take(&fleet->arena, 1, sizeof *terms);

    *terms = *fleet->machines[index].terms;
    fleet->machines[index].terms = terms;
    return terms;
}

void fleet_set_dates(struct fleet *fleet, size_t index, struct period dates)
{
    own_terms(fleet, index)->dates = dates;
}

void machine_had_before(const struct machine *machine, double had[UNITS])
{
    had[IN_JOBS] = had[IN_CLICKS] = 0;
    had[IN_MONEY] = machine->terms->spent.value;
    had[goal_unit_of(machine->terms, machine->capacity)] = machine->terms->delivered.value;
}

void fleet_set_past(struct fleet *fleet, size_t index, const double had[UNITS],
                    struct past_texts past)
{
    struct terms *const terms = own_terms(fleet, index);

    terms->delivered =
        (struct amount){had[goal_unit_of(terms, fleet->machines[index].capacity)], true};
    terms->spent = (struct amount){had[IN_MONEY], true};
    terms->past = past_texts_copy(&fleet->arena, past);
}

void fleet_copy_past(struct fleet *fleet, const struct fleet *other)
{
    for (size_t i = 0; i < other->count; i++) {
        const struct machine *const machine = &other->machines[i];
        const uint32_t index = names_find(&fleet->machine_names, machine->name);
        double had[UNITS];

        machine_had_before(machine, had);
        if (index != NO_NAME && machine->terms->spent.set)
            fleet_set_past(fleet, index, had, machine->terms->past);
    }
}

/* A machine that pays nothing is still worth filling if it has a penalty or a share. */
static inline bool works(const struct machine *machine)
{
    const struct terms *const terms = machine->terms;
    return (machine->speed > 0 ||
            (terms->contract && (terms->contract->penalty > 0 || terms_have_share(terms)))) &&
           machine->capacity > 0 && !terms_idle(terms);
}

/* Idle machines rank after all others. */
static inline double working_speed(const struct machine *machine)
{
    return works(machine) ? machine->speed : -1;
}

static int compare_markets(const void *left, const void *right)
{
    const struct market *const a = left, *const b = right;
    return text_order(a->name, b->name);
}

static int compare_machines(const void *left, const void *right)
{
    const struct machine *const a = left, *const b = right;

    if (a->market != b->market)
        return a->market < b->market ? -1 : 1;
    const double first = working_speed(a), second = working_speed(b);
    if (first != second)
        return first > second ? -1 : 1;
    return text_order(a->name, b->name);
}

static void order_markets(struct fleet *fleet)
{
    struct names *const names = &fleet->market_names;

    fleet->market_count = (uint32_t)names->count;
    fleet->markets = arena_take(&fleet->arena, names->count, sizeof *fleet->markets);
    for (size_t i = 0; i < names->count; i++)
        fleet->markets[i].name = names->list[i];
    qsort(fleet->markets, names->count, sizeof *fleet->markets, compare_markets);

    uint32_t *const new_number = arena_take(&fleet->arena, names->count, sizeof *new_number);
    for (uint32_t i = 0; i < fleet->market_count; i++)
        new_number[names_find(names, fleet->markets[i].name)] = i;
    for (size_t i = 0; i < fleet->count; i++)
        fleet->machines[i].market = new_number[fleet->machines[i].market];

    names_free(names);
    for (uint32_t i = 0; i < fleet->market_count; i++)
        names_add(names, fleet->markets[i].name);
}

static bool is_paced_over_short_days(const struct machine *machine)
{
    for (const struct terms *terms = machine->terms; terms; terms = terms->earlier)
        if (contract_is_paced(terms->contract) && terms->contract->flight.has_short_days)
            return true;
    return false;
}

static void assign_page_meters(const struct fleet *fleet)
{
    struct page_meters meters = {0};

    for (size_t i = 0; i < fleet->count; i++)
        page_meters_assign(&meters, fleet->machines[i].terms);
    counts_free(&meters.by_category);
}

void fleet_seal(struct fleet *fleet, struct rules rules)
{
    for (size_t i = 0; rules.contracts && i < fleet->count; i++) {
        struct terms *const terms = terms_copy(&fleet->arena, fleet->machines[i].terms);
        contract_attach(terms, fleet->machines[i].capacity, rules.zone, &fleet->arena);
        fleet->machines[i].terms = terms;
    }
    order_markets(fleet);
    names_free(&fleet->machine_names);
    qsort(fleet->machines, fleet->count, sizeof *fleet->machines, compare_machines);

    for (size_t i = 0; i < fleet->count; i++) {
        struct machine *const machine = &fleet->machines[i];
        struct market *const market = &fleet->markets[machine->market];

        names_add(&fleet->machine_names, machine->name);
        market->rules = rules;
        market->has_shares |= rules.contracts && terms_have_share(machine->terms);
        market->has_short_days |= rules.contracts && is_paced_over_short_days(machine);
        if (market->count++ == 0)
            market->machines = machine;
        else
            machine->first_slot = machine[-1].first_slot + within_limit(machine[-1].capacity);
        if (works(machine)) {
            const bool same = market->working++ == 0 || market->capacity == machine->capacity;
            market->capacity = same ? within_limit(machine->capacity) : 0;
            market->working_slots =
                within_limit(market->working_slots + slots_of(machine->capacity));
        }
    }
    if (rules.pages)
        assign_page_meters(fleet);
    fleet->rules = rules;
    fleet->sealed = true;
}

void fleet_free(struct fleet *fleet)
{
    free(fleet->machines);
    names_free(&fleet->machine_names);
    names_free(&fleet->market_names);
    arena_free(&fleet->arena);
    *fleet = (struct fleet){0};
}

uint32_t least_capacity(const struct machine *machines, size_t count)
{
    uint64_t least = 0;

    for (size_t i = 0; i < count; i++)
        if (works(&machines[i]) && (least == 0 || machines[i].capacity < least))
            least = machines[i].capacity;
    return least > 0 ? within_limit(least) : 1;
}

uint32_t market_owner(const struct market *market, uint32_t slot)
{
    if (market->capacity > 0)
        return slot / market->capacity;

    const struct machine *owner = market->machines;
    for (uint32_t left = market->working; left > 1; left -= left / 2)
        owner += owner[left / 2].first_slot <= slot ? left / 2 : 0;
    return (uint32_t)(owner - market->machines);
}
