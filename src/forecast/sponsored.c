#include "forecast/sponsored.h"

#include "billing/shares.h"

/* A sponsorship on one day. */
struct claim {
    double share;        /* or 0, if its limits allow it no job */
    double most, wanted; /* the jobs that those allow, and that its share comes to after a cut */
};

static double cut_for(const struct claim *claims, const struct audience *audience)
{
    double sum = 0;

    for (uint32_t i = 0; i < audience->count; i++)
        sum += claims[audience->ranks[i]].share;
    return shares_cut(sum);
}

/* If the day is paid for already, no limit on money counts. */
static struct claim claim_of(const struct prospect *prospect, size_t day, bool paid)
{
    double allowed[UNITS];

    for (enum unit unit = IN_JOBS; unit < UNITS; unit++)
        allowed[unit] = lesser(prospect->most[unit], prospect->days[day].most[unit]);
    if (paid)
        allowed[IN_MONEY] = HUGE_VAL;
    const double most = prospect_jobs_within(prospect, allowed);
    return (struct claim){most > 0 ? prospect->contract->share : 0, most, 0};
}

static void take_day(struct traffic *traffic, size_t day, struct claim *claims)
{
    struct example *const first = traffic->examples + traffic->first_examples[day];
    struct example *const end = traffic->examples + traffic->first_examples[day + 1];

    for (const struct example *example = first; example < end; example++) {
        const struct audience *const audience = traffic->batches[example->batch].audience;
        const double jobs = example->jobs * cut_for(claims, audience);

        for (uint32_t i = 0; i < audience->count; i++)
            claims[audience->ranks[i]].wanted += jobs * claims[audience->ranks[i]].share;
        traffic->batches[example->batch].jobs = 0;
    }
    for (struct example *example = first; example < end; example++) {
        const struct audience *const audience = traffic->batches[example->batch].audience;
        double taken = 0;

        for (uint32_t i = 0; i < audience->count; i++) {
            const struct claim claim = claims[audience->ranks[i]];
            taken +=
                claim.wanted > claim.most ? claim.share * claim.most / claim.wanted : claim.share;
        }
        example->jobs *= greater(1 - taken * cut_for(claims, audience), 0);
        traffic->batches[example->batch].jobs += example->jobs;
    }
}

static void receive(struct prospect *prospect, double jobs, double day_price)
{
    prospect->expected += jobs;
    for (enum unit unit = IN_JOBS; unit < UNITS; unit++)
        prospect->most[unit] -= jobs * prospect->usual[unit];
    if (jobs > 0)
        prospect->most[IN_MONEY] -= day_price;
}

struct prospect *find_sponsored(const struct situation *situation, struct traffic *traffic,
                                struct arena *arena)
{
    const struct market *const market = situation->market;
    struct prospect *const prospects = prospects_of(situation, arena);
    struct claim *const claims = arena_take(arena, market->count, sizeof *claims);

    for (size_t day = 0; day < traffic_days(traffic); day++) {
        const int64_t clock = (traffic->days.start + (int64_t)day) * DAY;

        for (uint32_t rank = 0; rank < market->count; rank++)
            claims[rank] = claim_of(&prospects[rank], day,
                                    delivery_has_paid(situation->delivery, rank, clock));
        take_day(traffic, day, claims);
        for (uint32_t rank = 0; rank < market->count; rank++) {
            const struct terms *const terms = market->machines[rank].terms;
            const bool pays =
                terms->flat == PER_DAY && !delivery_has_paid(situation->delivery, rank, clock);

            receive(&prospects[rank], lesser(claims[rank].wanted, claims[rank].most),
                    pays ? terms->cpm : 0);
        }
    }
    return prospects;
}

struct prospect sponsored_result(struct prospect sponsored, const struct prospect *rest,
                                 const struct traffic *traffic)
{
    double most = 0;

    for (size_t day = 0; day < traffic_days(traffic); day++)
        most += lesser(sponsored.days[day].eligible,
                       prospect_jobs_within(&sponsored, sponsored.days[day].most));
    sponsored.left = round(lesser(sponsored.left, sponsored.contract->share * sponsored.eligible));
    sponsored.lack = greater(sponsored.left - round(sponsored.expected), 0);
    sponsored.room = lesser(sponsored.expected + rest->room, most);
    return sponsored;
}
