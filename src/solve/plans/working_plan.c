#include "solve/plans/working_plan.h"

#include "base/array.h"

static void start_interval(struct working_plan *working, int32_t s)
{
    const struct problem *interval = &working->schedule->interval[s];
    double *gain = working_gain(working, s);
    working->covered += interval->secured;
    for (int32_t j = 0; j < interval->points; j++) {
        working->lack[s][j] = interval->need[j];
        FOR_LINKS (link, &interval->of_point, j)
            gain[link->other] +=
                link->degree == interval->need[j] ? (double)interval->weight[j] : 0;
    }
}

bool working_start(struct working_plan *working, const struct schedule_problem *schedule,
                   struct arena *arena)
{
    const size_t intervals = schedule->intervals, sites = schedule->sites;
    *working = (struct working_plan){
        .schedule = schedule,
        .open = TAKE_ZEROS(arena, bool, (intervals + 1) * sites),
        .count = TAKE_ZEROS(arena, int32_t, intervals + 1),
        .sites = TAKE(arena, int32_t, schedule->outline.k),
        .common = TAKE_ZEROS(arena, int32_t, intervals),
        .lack = TAKE(arena, int64_t *, intervals),
        .gain = TAKE_ZEROS(arena, double, intervals *sites),
        .work = 2 * schedule->links,
    };
    for (size_t s = 0; s < intervals && !arena->failed; s++)
        working->lack[s] = TAKE(arena, int64_t, schedule->interval[s].points);
    if (arena->failed)
        return false;
    for (int32_t t = 0; t < schedule->start_count; t++)
        working->open[schedule->start[t]] = true;
    working->open += sites;
    *working->count++ = schedule->start_count;
    for (int32_t s = 0; s < schedule->intervals; s++)
        start_interval(working, s);
    return true;
}

static int32_t moves_into(const struct working_plan *working, int32_t s)
{
    if (s < 0)
        return 0;
    const int32_t units =
        MIN(working->count[s], working->count[interval_before(working->schedule, s)]);
    return units - working->common[s];
}

static void change_cover(struct working_plan *working, int32_t s, int32_t site, int32_t sign)
{
    const struct problem *interval = &working->schedule->interval[s];
    double *gain = working_gain(working, s);
    FOR_LINKS (link, &interval->of_site, site) {
        const int32_t j = link->other;
        const int64_t old = working->lack[s][j];
        const int64_t lack = working->lack[s][j] = old - (int64_t)sign * link->degree;
        if (old <= 0 && lack <= 0)
            continue;
        const double weight = (double)interval->weight[j];
        const int64_t old_least = old > 0 ? old : INT64_MAX, least = lack > 0 ? lack : INT64_MAX;
        working->covered += interval->weight[j] * ((lack <= 0) - (old <= 0));
        FOR_LINKS (other, &interval->of_point, j)
            gain[other->other] +=
                weight * ((other->degree >= least) - (other->degree >= old_least));
        working->work += 6 + list_length(&interval->of_point, j);
    }
}

void working_toggle(struct working_plan *working, int32_t s, int32_t site)
{
    const int32_t after = interval_after(working->schedule, s);
    const int32_t sign = working_open(working, s)[site] ? -1 : 1;
    int32_t *sites = working_sites(working, s), at = working->count[s] - 1;
    working->moves -= moves_into(working, s) + moves_into(working, after);
    if (sign > 0) {
        sites[working->count[s]++] = site;
    } else {
        while (sites[at] != site)
            at--;
        sites[at] = sites[--working->count[s]];
    }
    working_open(working, s)[site] = sign > 0;
    working->common[s] += sign * working_open(working, interval_before(working->schedule, s))[site];
    if (after >= 0)
        working->common[after] += sign * working_open(working, after)[site];
    working->moves += moves_into(working, s) + moves_into(working, after);
    change_cover(working, s, site, sign);
    working->work += 40;
}

void working_set_layout(struct working_plan *working, int32_t s, const int32_t *layout)
{
    const int32_t k = working->schedule->interval[s].k;
    int32_t *sites = working_sites(working, s);
    sort_layout(sites, working->count[s]);
    for (int32_t t = working->count[s] - 1, at = k - 1; t >= 0; t--) {
        while (at > 0 && layout[at] > sites[t])
            at--;
        if (layout[at] != sites[t])
            working_toggle(working, s, sites[t]);
    }
    for (int32_t t = 0; t < k; t++)
        if (!working_open(working, s)[layout[t]])
            working_toggle(working, s, layout[t]);
}

void working_set_plan(struct working_plan *working, const int32_t *plan)
{
    for (int32_t s = 0; s < working->schedule->intervals; s++)
        working_set_layout(working, s, plan + working->schedule->offset[s]);
}

void working_offer(struct working_plan *working, struct plan *best)
{
    const struct schedule_problem *schedule = working->schedule;
    if (!plan_offer(best, working->sites, schedule->outline.k, working_value(working)))
        return;
    for (int32_t s = 0; s < schedule->intervals; s++)
        sort_layout(best->sites + schedule->offset[s], working->count[s]);
    working->work += 10 * (int64_t)schedule->outline.k;
}
