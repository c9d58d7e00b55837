#include "solve/schedule/draft.h"

#include "base/array.h"

static void start_interval(struct draft *draft, int32_t s)
{
    const struct problem *interval = &draft->schedule->interval[s];
    double *gain = draft_gain(draft, s);
    draft->covered += interval->secured;
    for (int32_t j = 0; j < interval->points; j++) {
        draft->lack[s][j] = interval->need[j];
        FOR_LINKS (link, &interval->of_point, j)
            gain[link->other] +=
                link->degree == interval->need[j] ? (double)interval->weight[j] : 0;
    }
}

bool draft_start(struct draft *draft, const struct schedule_problem *schedule, struct arena *arena)
{
    const size_t intervals = schedule->intervals, sites = schedule->sites;
    *draft = (struct draft){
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
        draft->lack[s] = TAKE(arena, int64_t, schedule->interval[s].points);
    if (arena->failed)
        return false;
    for (int32_t t = 0; t < schedule->start_count; t++)
        draft->open[schedule->start[t]] = true;
    draft->open += sites;
    *draft->count++ = schedule->start_count;
    for (int32_t s = 0; s < schedule->intervals; s++)
        start_interval(draft, s);
    return true;
}

static int32_t moves_into(const struct draft *draft, int32_t s)
{
    if (s < 0)
        return 0;
    const int32_t units = MIN(draft->count[s], draft->count[interval_before(draft->schedule, s)]);
    return units - draft->common[s];
}

static void change_cover(struct draft *draft, int32_t s, int32_t site, int32_t sign)
{
    const struct problem *interval = &draft->schedule->interval[s];
    double *gain = draft_gain(draft, s);
    FOR_LINKS (link, &interval->of_site, site) {
        const int32_t j = link->other;
        const int64_t old = draft->lack[s][j];
        const int64_t lack = draft->lack[s][j] = old - (int64_t)sign * link->degree;
        if (old <= 0 && lack <= 0)
            continue;
        const double weight = (double)interval->weight[j];
        const int64_t old_least = old > 0 ? old : INT64_MAX, least = lack > 0 ? lack : INT64_MAX;
        draft->covered += interval->weight[j] * ((lack <= 0) - (old <= 0));
        FOR_LINKS (other, &interval->of_point, j)
            gain[other->other] +=
                weight * ((other->degree >= least) - (other->degree >= old_least));
        draft->work += 6 + list_length(&interval->of_point, j);
    }
}

void draft_toggle(struct draft *draft, int32_t s, int32_t site)
{
    const int32_t after = interval_after(draft->schedule, s);
    const int32_t sign = draft_open(draft, s)[site] ? -1 : 1;
    int32_t *sites = draft_sites(draft, s), at = draft->count[s] - 1;
    draft->moves -= moves_into(draft, s) + moves_into(draft, after);
    if (sign > 0) {
        sites[draft->count[s]++] = site;
    } else {
        while (sites[at] != site)
            at--;
        sites[at] = sites[--draft->count[s]];
    }
    draft_open(draft, s)[site] = sign > 0;
    draft->common[s] += sign * draft_open(draft, interval_before(draft->schedule, s))[site];
    if (after >= 0)
        draft->common[after] += sign * draft_open(draft, after)[site];
    draft->moves += moves_into(draft, s) + moves_into(draft, after);
    change_cover(draft, s, site, sign);
    draft->work += 40;
}

void draft_set_layout(struct draft *draft, int32_t s, const int32_t *layout)
{
    const int32_t k = draft->schedule->interval[s].k;
    int32_t *sites = draft_sites(draft, s);
    sort_layout(sites, draft->count[s]);
    for (int32_t t = draft->count[s] - 1, at = k - 1; t >= 0; t--) {
        while (at > 0 && layout[at] > sites[t])
            at--;
        if (layout[at] != sites[t])
            draft_toggle(draft, s, sites[t]);
    }
    for (int32_t t = 0; t < k; t++)
        if (!draft_open(draft, s)[layout[t]])
            draft_toggle(draft, s, layout[t]);
}

void draft_set_plan(struct draft *draft, const int32_t *plan)
{
    for (int32_t s = 0; s < draft->schedule->intervals; s++)
        draft_set_layout(draft, s, plan + draft->schedule->offset[s]);
}

void draft_offer(struct draft *draft, struct plan *best)
{
    const struct schedule_problem *schedule = draft->schedule;
    if (!plan_offer(best, draft->sites, schedule->outline.k, draft_value(draft)))
        return;
    for (int32_t s = 0; s < schedule->intervals; s++)
        sort_layout(best->sites + schedule->offset[s], draft->count[s]);
    draft->work += 10 * (int64_t)schedule->outline.k;
}
