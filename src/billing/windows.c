#include "billing/windows.h"

#include "base/hash.h"
#include "base/heap.h"
#include "time/timeline.h"

#include <stdlib.h>

/* The middle one of so many times is an ordinary one, even after the longest run of strays. */
enum { VOTING_JOBS = 2 * FEW_LINES + 1 };

/* A stray's work must be undone, so one job makes at most so many windows lapse. */
enum { MOST_LAPSING = 1000 };

/*
 * A closed one is kept for the length of one more window, to tell late events from unknown ones. A
 * job that no machine got has a closed one from the start.
 */
struct window {
    struct open_job job;
    uint32_t machine; /* its number in the fleet, or NO_MACHINE */
    enum { UNUSED, OPEN, LAPSED, CLOSED } state;
    bool over; /* its view was beyond a limit */
};

struct numbers {
    uint32_t *list;
    size_t count, room;
};

struct windows {
    const struct fleet *fleet;
    struct ledger **ledgers; /* by market */

    struct window *list;
    size_t count, room;
    struct counts by_id; /* the place in that list, from 1, of the latest job with each id */
    struct heap by_end;  /* the open ones, and the closed ones by when they are forgotten */
    struct numbers lapsed, unused;

    /* The times of the last jobs: as a ring, and sorted. */
    int64_t recent[VOTING_JOBS], sorted[VOTING_JOBS];
    size_t oldest;
};

static void release(void *owner)
{
    struct windows *const windows = owner;

    free(windows->list);
    counts_free(&windows->by_id);
    free(windows->by_end.entries);
    free(windows->lapsed.list);
    free(windows->unused.list);
}

struct windows *windows_new(struct arena *arena, const struct fleet *fleet)
{
    if (fleet->rules.window == 0)
        return NULL;
    struct windows *const windows = arena_take(arena, 1, sizeof *windows);

    windows->fleet = fleet;
    windows->ledgers = arena_take(arena, fleet->market_count, sizeof(struct ledger *));
    for (size_t i = 0; i < VOTING_JOBS; i++)
        windows->recent[i] = windows->sorted[i] = INT64_MIN;
    arena_adopt(arena, release, windows);
    return windows;
}

static void push(struct numbers *numbers, uint32_t number)
{
    if (numbers->count == numbers->room)
        numbers->list = grow(numbers->list, &numbers->room, numbers->count + 1, sizeof number);
    numbers->list[numbers->count++] = number;
}

static int64_t end_of(const struct windows *windows, const struct window *window)
{
    return window->job.time + windows->fleet->rules.window;
}

static struct ledger *ledger_of(const struct windows *windows, const struct window *window)
{
    return windows->ledgers[windows->fleet->machines[window->machine].market];
}

/* Holds what is expected of the job's events after `seen` up to `last`, or gives that back. */
enum direction { GIVE_BACK = -1, HOLD = 1 };

static void hold(const struct windows *windows, const struct window *window, enum event last,
                 enum direction direction)
{
    const struct open_job *const job = &window->job;
    const double views = job->seen < VIEW ? direction : 0;
    const double clicks = job->seen < CLICK && last == CLICK ? (double)direction * job->clicks : 0;

    if (views == 0 && clicks == 0)
        return;
    delivery_hold(ledger_of(windows, window)->delivery, fleet_rank(windows->fleet, window->machine),
                  (double[]){views, clicks, views * job->view_price + clicks * job->click_price},
                  zone_clock(windows->fleet->rules.zone, job->time), job->user);
}

static void open_window(struct windows *windows, uint32_t number)
{
    struct window *const window = &windows->list[number];

    window->state = OPEN;
    hold(windows, window, CLICK, HOLD);
    heap_add(&windows->by_end, (double)end_of(windows, window), number);
}

/* A click where none was expected says nothing of how good the estimates are. */
static void close_window(struct windows *windows, uint32_t number)
{
    struct window *const window = &windows->list[number];
    const struct open_job *const job = &window->job;
    struct response *const responses = ledger_of(windows, window)->delivery->responses;

    response_join(&responses[fleet_rank(windows->fleet, window->machine)],
                  (struct response){1, job->seen >= VIEW, job->clicks,
                                    job->seen == CLICK && job->clicks > 0});
    window->state = CLOSED;
    heap_add(&windows->by_end, (double)(end_of(windows, window) + windows->fleet->rules.window),
             number);
}

static bool is_latest(const struct windows *windows, uint32_t number)
{
    return counts_get(&windows->by_id, windows->list[number].job.id) == number + 1;
}

static void forget_window(struct windows *windows, uint32_t number)
{
    if (is_latest(windows, number))
        counts_remove(&windows->by_id, windows->list[number].job.id);
    windows->list[number].state = UNUSED;
    push(&windows->unused, number);
}

/* A job that no machine got does not hide an open one with the same id. */
static void add_window(struct windows *windows, struct open_job job, uint32_t machine)
{
    uint32_t *const place = counts_at(&windows->by_id, job.id);

    if (machine == NO_MACHINE && *place > 0 && windows->list[*place - 1].state != CLOSED)
        return;
    if (windows->unused.count == 0) {
        windows->list =
            grow(windows->list, &windows->room, windows->count + 1, sizeof(struct window));
        push(&windows->unused, (uint32_t)windows->count++);
    }
    const uint32_t number = windows->unused.list[--windows->unused.count];

    *place = number + 1;
    windows->list[number] = (struct window){job, machine, CLOSED, false};
    if (machine == NO_MACHINE)
        heap_add(&windows->by_end, (double)end_of(windows, &windows->list[number]), number);
    else
        open_window(windows, number);
}

void windows_attach(struct windows *windows, struct ledger *ledger)
{
    const struct market *const market = ledger->market;

    ledger->windows = windows;
    windows->ledgers[market - windows->fleet->markets] = ledger;
    for (uint32_t rank = 0; rank < market->count; rank++) {
        struct past_texts past = market->machines[rank].terms->past;

        if (past.response.length > 0)
            response_parse(past.response, &ledger->delivery->responses[rank]);
        for (struct open_job job; open_job_take(&past.open, &job);)
            add_window(windows, job, fleet_first_of(windows->fleet, market) + rank);
    }
}

/* Takes a job's time, and returns the middle one of the last. */
static int64_t vote(struct windows *windows, int64_t time)
{
    int64_t *const sorted = windows->sorted;
    size_t at = 0;

    while (sorted[at] != windows->recent[windows->oldest])
        at++;
    for (; at + 1 < VOTING_JOBS && sorted[at + 1] < time; at++)
        sorted[at] = sorted[at + 1];
    for (; at > 0 && sorted[at - 1] > time; at--)
        sorted[at] = sorted[at - 1];
    sorted[at] = windows->recent[windows->oldest] = time;
    windows->oldest = (windows->oldest + 1) % VOTING_JOBS;
    return sorted[VOTING_JOBS / 2];
}

/* Windows that end by `reached` lapse, and those that end by `sure` close. */
static void move_to(struct windows *windows, int64_t reached, int64_t sure)
{
    struct heap *const heap = &windows->by_end;
    struct numbers *const lapsed = &windows->lapsed;
    size_t kept = 0;

    for (size_t left = MOST_LAPSING; heap->count > 0;) {
        if (heap->entries[0].key > (double)(left > 0 ? reached : sure))
            break;
        const uint32_t number = heap_take(heap).number;

        if (windows->list[number].state == CLOSED) {
            forget_window(windows, number);
            continue;
        }
        hold(windows, &windows->list[number], CLICK, GIVE_BACK);
        windows->list[number].state = LAPSED;
        push(lapsed, number);
        left -= left > 0;
    }
    for (size_t i = 0; i < lapsed->count; i++) {
        const int64_t end = end_of(windows, &windows->list[lapsed->list[i]]);

        if (end <= sure)
            close_window(windows, lapsed->list[i]);
        else if (end > reached)
            open_window(windows, lapsed->list[i]);
        else
            lapsed->list[kept++] = lapsed->list[i];
    }
    lapsed->count = kept;
}

void windows_advance(struct windows *windows, const struct job *job)
{
    if (job->bad)
        return;
    const int64_t sure = vote(windows, job->offer.time);

    move_to(windows, job->offer.time > sure ? job->offer.time : sure, sure);
}

void windows_close_all(struct windows *windows)
{
    move_to(windows, INT64_MAX, INT64_MAX);
}

static uint64_t id_of(const struct job *job)
{
    char digits[FORMAT_ROOM];

    return hash_text(text_trim(job_id(job, digits)), 0);
}

/* A job holds its full price even if less is left, as those before it may yet be given back. */
void windows_open(struct windows *windows, const struct job *job, uint32_t rank)
{
    const struct market *const market = &windows->fleet->markets[job->market];
    struct open_job open = {job->offer.time, id_of(job), .user = job->offer.user};

    if (job->bad)
        return;
    if (rank == NO_MACHINE) {
        add_window(windows, open, NO_MACHINE);
        return;
    }
    const struct machine *const machine = &market->machines[rank];
    const struct quote quote = quote_as_given(market, job->offer, rank);

    open.clicks = quote.uses[IN_CLICKS];
    open.view_price = machine->terms->flat == PER_THOUSAND ? quote.uses[IN_MONEY] : 0;
    open.click_price = machine->terms->flat ? 0 : machine->speed;
    add_window(windows, open, fleet_first_of(windows->fleet, market) + rank);
}

/* The limits are those that hold at the event, since an edit may have lowered one meanwhile. */
static bool bill(const struct windows *windows, const struct window *window, enum event event,
                 int64_t time, struct posting *posting)
{
    const struct open_job *const job = &window->job;
    const struct terms *const terms = terms_at(windows->fleet->machines[window->machine].terms,
                                               time > job->time ? time : job->time);
    struct quote quote = {
        fleet_rank(windows->fleet, window->machine),
        terms->contract,
        {event == VIEW, event == CLICK, event == VIEW ? job->view_price : job->click_price},
        .state = QUOTE_OPEN};

    ledger_settle(ledger_of(windows, window), &quote,
                  zone_clock(windows->fleet->rules.zone, job->time), job->user);
    for (enum unit unit = IN_JOBS; unit < UNITS && quote_is_billed(&quote); unit++)
        posting->uses[unit] += quote.uses[unit];
    return quote_is_billed(&quote);
}

static enum effect settle(const struct windows *windows, struct window *window,
                          const struct job *event, struct posting *posting)
{
    const enum event seen = window->job.seen;

    if (window->machine == NO_MACHINE)
        return UNSERVED;
    if (window->state == CLOSED || event->offer.time >= end_of(windows, window))
        return LATE;
    if (seen >= event->event)
        return REPEATED;
    if (window->state == OPEN)
        hold(windows, window, event->event, GIVE_BACK);
    window->job.seen = event->event;
    if (seen < VIEW)
        window->over = !bill(windows, window, VIEW, event->offer.time, posting);
    if (window->over)
        return seen < VIEW ? OVER : UNPAID;
    if (event->event == VIEW)
        return BILLED;
    bill(windows, window, CLICK, event->offer.time, posting);
    posting->clicked = true;
    return window->job.click_price > 0 && posting->uses[IN_MONEY] == 0 ? UNPAID : BILLED;
}

struct posting windows_settle(struct windows *windows, const struct job *event)
{
    const uint32_t place = counts_get(&windows->by_id, id_of(event));

    if (place == 0)
        return (struct posting){UNKNOWN, .machine = NO_MACHINE};
    struct window *const window = &windows->list[place - 1];
    struct posting posting = {
        .machine = window->machine, .time = window->job.time, .user = window->job.user};

    posting.effect = settle(windows, window, event, &posting);
    posting.gain = posting.uses[IN_MONEY];
    return posting;
}

void windows_list_open(const struct windows *windows, struct buffer *lists)
{
    for (uint32_t number = 0; number < windows->count; number++) {
        const struct window *const window = &windows->list[number];

        if ((window->state == OPEN || window->state == LAPSED) && window->job.seen < CLICK &&
            !window->over && is_latest(windows, number))
            open_job_add(&lists[window->machine], &window->job);
    }
}
