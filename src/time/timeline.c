#include "time/timeline.h"

#include "base/bits.h"
#include "base/compiler.h"

enum { LINES_PER_STRAY = 100 };

/* A gap is far at so many times the mean one. Chance makes one in 20,000 that wide. */
#define MEAN_GAPS_TO_FAR 10.0

/* Nights and weekends bring wide gaps again and again, so far is also twice the second widest. */
#define WIDE_GAPS_TO_FAR 2.0

/* One leap must not make all steps seem wide, so it counts as no longer than this. */
#define LONGEST_STEP DAY

/* A wrong month is further off than this, and a service is seldom down for longer. */
#define LONGEST_OUTAGE (14 * DAY)

/* Clocks that are unset or have overflowed, and most placeholders, show a year outside these. */
enum { FIRST_LIKELY_YEAR = 1990, LAST_LIKELY_YEAR = 2037 };

/* A shuffled log has detours by chance. They count only if it has so many lines for a step back. */
enum { LINES_PER_STEP_BACK = 20 };

/* Servers that log by the hour mix their lines by less than this, and no plan minds that. */
#define LATE (2 * HOUR)
enum { LINES_PER_LATE_ONE = 10 };

/* The middle one of nine times is right if four lines in a row are wrong, and lags little. */
enum { AGREEING_LINES = 9 };

/* Strays are always outnumbered. */
static uint64_t few_of(uint64_t lines)
{
    if (lines <= 2 * FEW_LINES)
        return lines > 0 ? (lines - 1) / 2 : 0;
    return lines / LINES_PER_STRAY > FEW_LINES ? lines / LINES_PER_STRAY : FEW_LINES;
}

static int64_t distance(int64_t a, int64_t b)
{
    return a > b ? a - b : b - a;
}

/* The index in the ring of the line that is so many after the oldest. */
static size_t in_ring(const struct timeline *timeline, size_t later)
{
    const size_t at = timeline->oldest + later;
    return at < COUNT(timeline->recent) ? at : at - COUNT(timeline->recent);
}

/* The time of a recent line, where the last has the age 0. */
static int64_t recent_time(const struct timeline *timeline, size_t age)
{
    return timeline->recent[in_ring(timeline, timeline->recent_count - 1 - age)];
}

static uint64_t course_length(const struct timeline *timeline)
{
    return timeline->count - timeline->detours - timeline->recent_count;
}

/* Whether so many of the last lines are a detour, given the time of the next. */
static bool is_detour(const struct timeline *timeline, size_t length, int64_t next)
{
    const int64_t before = recent_time(timeline, length);
    const double step = greater(timeline->travelled / greater((double)course_length(timeline), 1),
                                (double)distance(before, next));
    const double far = greater(MEAN_GAPS_TO_FAR * step, CLOSE_TOGETHER);

    for (size_t age = 0; age < length; age++)
        if ((double)distance(recent_time(timeline, age), before) <= far ||
            (double)distance(recent_time(timeline, age), next) <= far)
            return false;
    return timeline->count - timeline->detours >= 2 * length; /* or its start is the detour */
}

static void drop_detour(struct timeline *timeline, int64_t next)
{
    for (size_t length = 1; length < timeline->recent_count; length++)
        if (is_detour(timeline, length, next)) {
            if (timeline->detours == 0)
                timeline->first_detour = recent_time(timeline, length - 1);
            timeline->detours += length;
            timeline->recent_count -= length;
            return;
        }
}

static void extend_course(struct timeline *timeline, int64_t time)
{
    if (timeline->course.count == 0)
        timeline->last = timeline->latest = time;
    if (course_length(timeline) > FEW_LINES) /* the first lines may be strays that none precedes */
        timeline->travelled += lesser((double)distance(time, timeline->last), LONGEST_STEP);
    timeline->steps_back += time < timeline->last - CLOSE_TOGETHER;
    timeline->late += time < timeline->latest - LATE;
    timeline->last = time;
    timeline->latest = time > timeline->latest ? time : timeline->latest;
    stretches_add(&timeline->course, time);
}

void timeline_add(struct timeline *timeline, int64_t time)
{
    if (timeline->count > 0 && distance(time, recent_time(timeline, 0)) > CLOSE_TOGETHER)
        drop_detour(timeline, time);
    const size_t at = in_ring(timeline, timeline->recent_count);
    if (timeline->recent_count < COUNT(timeline->recent)) {
        timeline->recent_count++;
    } else {
        extend_course(timeline, timeline->recent[at]);
        timeline->oldest = in_ring(timeline, 1);
    }
    timeline->recent[at] = time;
    timeline->count++;
    stretches_add(&timeline->all, time);
}

/* Some neighbouring stretches: those from `from` up to, but without, `end`. */
struct part {
    size_t from, end;
    uint64_t lines;
};

static struct stretch_of_time whole_of(const struct stretches *times, struct part part)
{
    return (struct stretch_of_time){times->list[part.from].first, times->list[part.end - 1].last,
                                    part.lines};
}

/* The stretches from this one on, up to the first gap that is wider than `gap`. */
static struct part part_from(const struct stretches *times, size_t from, double gap)
{
    struct part part = {from, from, 0};

    do
        part.lines += times->list[part.end++].count;
    while (part.end < times->count && (double)gap_before(times, part.end) <= gap);
    return part;
}

/* Placeholders may outnumber the real times of a short log, so likely years weigh far more. */
static double weight_of(struct stretch_of_time body)
{
    const bool likely = body.last >= time_of_date(FIRST_LIKELY_YEAR, 1, 1) &&
                        body.first < time_of_date(LAST_LIKELY_YEAR + 1, 1, 1);
    return (double)body.count * (likely ? LINES_PER_STRAY : 1);
}

/* The body that has the time `within`, if that has more than `few` lines, or else the main one. */
static struct part body_of(const struct stretches *times, int64_t within, uint64_t few)
{
    struct part main = {0};

    for (struct part body = {0}; body.end < times->count;) {
        body = part_from(times, body.end, BETWEEN_BODIES);
        const struct stretch_of_time whole = whole_of(times, body);
        if (body.lines > few && within >= whole.first && within <= whole.last)
            return body;
        if (main.lines == 0 || weight_of(whole) > weight_of(whole_of(times, main)))
            main = body;
    }
    return main;
}

/* The body without the stretches of its few earliest lines, and of its few latest. */
static struct part core_of(const struct stretches *times, struct part body)
{
    const uint64_t few = few_of(body.lines);
    uint64_t early = 0, late = 0;

    while (early + times->list[body.from].count <= few)
        early += times->list[body.from++].count;
    while (late + times->list[body.end - 1].count <= few)
        late += times->list[--body.end].count;
    body.lines -= early + late;
    return body;
}

/* The widest gap that is usual in the core. Its very widest may be an outage, and is left out. */
static double far_by(const struct stretches *times, struct part core)
{
    const struct stretch_of_time whole = whole_of(times, core);
    double widest = 0, second = 0;

    for (size_t i = core.from + 1; i < core.end; i++) {
        const double gap = (double)gap_before(times, i);
        second = greater(second, lesser(gap, widest));
        widest = greater(widest, gap);
    }
    const double length = (double)(whole.last - whole.first);
    if (core.lines < FEW_LINES) /* so few gaps say little */
        return greater(MEAN_GAPS_TO_FAR * length, LONGEST_OUTAGE);
    return greater(MEAN_GAPS_TO_FAR * (length - widest) / (double)core.lines,
                   WIDE_GAPS_TO_FAR * second);
}

/* Cuts the body at its far gaps, and keeps the core's pieces and those beyond an outage. */
static struct stretch_of_time without_outliers(const struct stretches *times, struct part body)
{
    const struct part core = core_of(times, body);
    const struct stretch_of_time middle = whole_of(times, core);
    const double far = lesser(far_by(times, core), BETWEEN_BODIES);
    struct stretch_of_time kept = {0};
    uint64_t passed = 0; /* the lines since the last piece that was kept */

    for (struct part piece = {.end = body.from}; piece.end < body.end;) {
        piece = part_from(times, piece.end, far);
        const struct stretch_of_time own = whole_of(times, piece);
        const int64_t reach = own.count > FEW_LINES ? LONGEST_OUTAGE : 0;

        passed += own.count;
        if (own.last < middle.first - reach || own.first > middle.last + reach)
            continue;
        kept = kept.count == 0
                   ? own
                   : (struct stretch_of_time){kept.first, own.last, kept.count + passed};
        passed = 0;
    }
    return kept;
}

static bool detours_count(const struct timeline *timeline)
{
    return timeline->detours > 0 && timeline->detours <= few_of(timeline->count) &&
           (timeline->steps_back + 1) * LINES_PER_STEP_BACK <= timeline->count;
}

struct stretch_of_time timeline_around(const struct timeline *timeline, int64_t time)
{
    struct stretches course = {0};
    const struct stretches *times = &timeline->all;

    if (timeline->count == 0)
        return (struct stretch_of_time){0};
    if (detours_count(timeline)) {
        stretches_copy(&course, &timeline->course);
        for (size_t age = 0; age < timeline->recent_count; age++)
            stretches_add(&course, recent_time(timeline, age));
        times = &course;
    }
    const struct stretch_of_time ordinary =
        without_outliers(times, body_of(times, time, few_of(timeline->count)));
    stretches_free(&course);
    return ordinary;
}

struct stretch_of_time timeline_ordinary(const struct timeline *timeline)
{
    return timeline_around(timeline, INT64_MIN);
}

int64_t timeline_a_stray(const struct timeline *timeline, struct stretch_of_time ordinary)
{
    const int64_t first = timeline->all.list[0].first;
    const int64_t last = timeline->all.list[timeline->all.count - 1].last;

    return last > ordinary.last ? last : first < ordinary.first ? first : timeline->first_detour;
}

/* After a stray of a later time, all lines would seem late. */
bool timeline_is_disordered(const struct timeline *timeline, struct stretch_of_time ordinary)
{
    const uint64_t misplaced = timeline->late + (detours_count(timeline) ? 0 : timeline->detours);

    return timeline->latest <= ordinary.last && misplaced > FEW_LINES &&
           misplaced > timeline->count / LINES_PER_LATE_ONE;
}

int64_t timeline_recent(const struct timeline *timeline, int64_t shown)
{
    const size_t count =
        timeline->recent_count < AGREEING_LINES ? timeline->recent_count : AGREEING_LINES;
    int64_t sorted[AGREEING_LINES] = {0}, latest = INT64_MIN;

    for (size_t age = 0, at; age < count; age++) {
        for (at = age; at > 0 && sorted[at - 1] > recent_time(timeline, age); at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = recent_time(timeline, age);
    }
    if (sorted[count / 2] >= shown - CLOSE_TOGETHER || timeline->count <= 2 * FEW_LINES)
        return sorted[count / 2];
    for (size_t age = 0; age < timeline->recent_count; age++)
        latest = recent_time(timeline, age) > latest ? recent_time(timeline, age) : latest;
    return latest < shown ? latest : shown;
}

void timeline_copy(struct timeline *timeline, const struct timeline *other)
{
    timeline_free(timeline);
    *timeline = *other;
    timeline->all = timeline->course = (struct stretches){0};
    stretches_copy(&timeline->all, &other->all);
    stretches_copy(&timeline->course, &other->course);
}

void timeline_free(struct timeline *timeline)
{
    stretches_free(&timeline->all);
    stretches_free(&timeline->course);
    *timeline = (struct timeline){0};
}
