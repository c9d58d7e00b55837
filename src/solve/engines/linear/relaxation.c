#include "solve/engines/linear/relaxation.h"

#include "base/array.h"
#include "solve/problem/known_plan.h"

#include <string.h>

struct relaxation_builder {
    const struct subproblem *sub;
    const struct branch_candidate *candidates;
    int32_t candidate_count;
    struct relaxation *lp;
    int32_t *column;  /* per variable, or -1 */
    int32_t *cursor;  /* per column: its count of entries, then where the next one goes */
    int32_t *touches; /* per site: scratch, zeros between uses */
    int32_t others;   /* how many entries the cuts and the candidates have */
};

static void number_rows(struct relaxation_builder *builder)
{
    const struct cuts *cuts = &builder->sub->cuts;
    const int32_t points = builder->sub->problem.points;
    struct relaxation *lp = builder->lp;
    for (int32_t c = 0; c < cuts->count; c++)
        if (cuts->cut[c].point >= 0)
            lp->cut_row[c] = ++lp->point_row[cuts->cut[c].point + 1];
    for (int32_t j = 0; j < points; j++)
        lp->point_row[j + 1] += lp->point_row[j] + 1;
    int32_t next = lp->point_row[points];
    for (int32_t c = 0; c < cuts->count; c++) {
        const int32_t point = cuts->cut[c].point;
        lp->cut_row[c] = point >= 0 ? lp->point_row[point] + lp->cut_row[c] : next++;
    }
}

static void describe_rows(struct relaxation_builder *builder)
{
    const struct problem *problem = &builder->sub->problem;
    const struct cuts *cuts = &builder->sub->cuts;
    struct relaxation *lp = builder->lp;
    for (int32_t r = 0; r < lp->rows; r++) {
        lp->least[r] = 1;
        lp->cap[r] = 2 * (double)(problem->total - problem->secured);
    }
    for (int32_t j = 0; j < problem->points; j++)
        for (int32_t r = lp->point_row[j]; r < lp->point_row[j + 1]; r++)
            lp->cap[r] = (double)problem->weight[j];
    for (int32_t c = 0; c < cuts->count; c++) {
        const struct cut *cut = &cuts->cut[c];
        double *cap = &lp->cap[lp->cut_row[c]];
        lp->least[lp->cut_row[c]] = cut->least;
        FOR_TERMS (term, cuts, cut)
            if (term->variable >= problem->sites && cut->point < 0)
                *cap = MIN(*cap, (double)problem->weight[term->variable - problem->sites]);
    }
}

static void number_columns(struct relaxation_builder *builder)
{
    const struct problem *problem = &builder->sub->problem;
    const struct cuts *cuts = &builder->sub->cuts;
    struct relaxation *lp = builder->lp;
    for (int32_t t = 0; t < cuts->term_count; t++)
        builder->column[cuts->term[t].variable] = 1;
    for (int32_t v = 0; v < variables_of(problem); v++) {
        const int32_t j = v - problem->sites;
        const bool lost = j >= 0 && j < problem->points;
        if (j >= 0 && !builder->column[v] && !(lost && lp->point_row[j + 1] > lp->point_row[j] + 1))
            continue;
        lp->loss[lp->columns] = lost ? (double)problem->weight[j] : 0;
        lp->variable[lp->columns] = v;
        builder->column[v] = lp->columns++;
    }
}

/* Writes the runs, and the entries of the points' own rows. Leaves room for the other entries. */
static void fill_columns(struct relaxation_builder *builder)
{
    const struct problem *problem = &builder->sub->problem;
    struct relaxation *lp = builder->lp;
    const int32_t *row = lp->point_row;
    int32_t runs = 0, entries = 0;
    for (int32_t c = 0; c < lp->columns; c++) {
        lp->run_start[c] = runs;
        lp->entry_start[c] = entries;
        if (c >= lp->sites) {
            const int32_t j = lp->variable[c] - lp->sites;
            lp->runs[runs++] = j < problem->points ? (struct row_run){row[j], row[j + 1]}
                                                   : (struct row_run){row[j - problem->points + 1],
                                                                      row[j - problem->points]};
        } else {
            int32_t last = -2;
            FOR_LINKS (link, &problem->of_site, c) {
                const int32_t j = link->other;
                if (link->degree < problem->need[j]) {
                    lp->entries[entries++] = (struct coefficient){
                        row[j], ratio_rounded_up(link->degree, problem->need[j])};
                    continue;
                }
                lp->runs[runs].begin = row[j];
                runs += j != last + 1;
                lp->runs[runs - 1].end = row[j + 1];
                last = j;
            }
        }
        const int32_t others = builder->cursor[c];
        builder->cursor[c] = entries;
        entries += others;
    }
    lp->run_start[lp->columns] = runs;
    lp->entry_start[lp->columns] = entries;
}

/* Counts an entry of a cut or a candidate; or, once there is room, writes it. */
static void put_entry(struct relaxation_builder *builder, int32_t column, int32_t row, float factor)
{
    const int32_t at = builder->cursor[column]++;
    builder->others++;
    if (builder->lp->entries)
        builder->lp->entries[at] = (struct coefficient){row, factor};
}

static void put_odd_sites(struct relaxation_builder *builder, const struct cut *cut, int32_t row)
{
    const struct problem *problem = &builder->sub->problem;
    FOR_TERMS (term, &builder->sub->cuts, cut)
        FOR_LINKS (link, &problem->of_point, term->variable - problem->sites)
            builder->touches[link->other]++;
    FOR_TERMS (term, &builder->sub->cuts, cut)
        FOR_LINKS (link, &problem->of_point, term->variable - problem->sites) {
            const int32_t factor = (builder->touches[link->other] + 1) / 2;
            if (factor > 0)
                put_entry(builder, link->other, row, (float)factor);
            builder->touches[link->other] = 0;
        }
}

static void put_other_entries(struct relaxation_builder *builder)
{
    const struct cuts *cuts = &builder->sub->cuts;
    const struct relaxation *lp = builder->lp;
    for (int32_t c = 0; c < cuts->count; c++) {
        FOR_TERMS (term, cuts, &cuts->cut[c])
            put_entry(builder, builder->column[term->variable], lp->cut_row[c], term->factor);
        if (cuts->cut[c].point == CUT_ODD)
            put_odd_sites(builder, &cuts->cut[c], lp->cut_row[c]);
    }
    for (int32_t t = 0; t < builder->candidate_count; t++)
        for (int32_t s = 0; s < builder->candidates[t].count; s++)
            put_entry(builder, builder->candidates[t].sites[s], lp->first_candidate_row + t, 1);
}

static double level_in_known_plan(const struct problem *problem, int32_t variable)
{
    if (variable < problem->sites)
        return problem->known->open[variable];
    const int32_t j = (variable - problem->sites) % problem->points;
    int64_t cover = 0, alone = 0;
    FOR_LINKS (link, &problem->of_point, j)
        if (problem->known->open[link->other]) {
            cover += link->degree;
            alone += link->degree == problem->need[j];
        }
    return variable == lost_variable(problem, j) ? cover < problem->need[j] : alone >= 2;
}

/* Every cut must hold for the known plan, up to the rounding of these sums. */
static void check_cuts(struct arena *arena, const struct subproblem *sub,
                       const struct relaxation *lp)
{
    double *level = TAKE(arena, double, lp->columns), *activity = TAKE(arena, double, lp->rows);
    double *scratch = TAKE(arena, double, lp->rows + 1);
    if (arena->failed)
        return;
    for (int32_t c = 0; c < lp->columns; c++)
        level[c] = level_in_known_plan(&sub->problem, lp->variable[c]);
    relaxation_activities(lp, WITH_SIGNS, level, scratch, activity);
    for (int32_t c = 0; c < sub->cuts.count; c++)
        CHECK(activity[lp->cut_row[c]] >= lp->least[lp->cut_row[c]] - 1e-12);
}

bool relaxation_build(struct arena *arena, const struct subproblem *sub,
                      const struct branch_candidate *candidates, int32_t candidate_count,
                      struct relaxation *lp)
{
    const struct problem *problem = &sub->problem;
    const int32_t variables = variables_of(problem);
    const int32_t rows = problem->points + sub->cuts.count + candidate_count;
    *lp = (struct relaxation){.sites = problem->sites,
                              .rows = rows,
                              .k = problem->k,
                              .first_entry_row = problem->fractional ? 0 : problem->points,
                              .first_candidate_row = rows - candidate_count,
                              .run_start = TAKE(arena, int32_t, variables + 1),
                              .entry_start = TAKE(arena, int32_t, variables + 1),
                              .loss = TAKE(arena, double, variables),
                              .variable = TAKE(arena, int32_t, variables),
                              .cap = TAKE(arena, double, rows),
                              .least = TAKE(arena, float, rows),
                              .point_row = TAKE_ZEROS(arena, int32_t, problem->points + 1),
                              .cut_row = TAKE(arena, int32_t, sub->cuts.count)};
    struct relaxation_builder builder = {.sub = sub,
                                         .candidates = candidates,
                                         .candidate_count = candidate_count,
                                         .lp = lp,
                                         .column = TAKE_ZEROS(arena, int32_t, variables),
                                         .cursor = TAKE_ZEROS(arena, int32_t, variables),
                                         .touches = TAKE_ZEROS(arena, int32_t, problem->sites)};
    if (arena->failed)
        return false;
    number_rows(&builder);
    describe_rows(&builder);
    number_columns(&builder);
    put_other_entries(&builder);
    const size_t others = builder.others;
    const size_t full_links = problem_links(problem) - problem->fractional;
    lp->runs = TAKE(arena, struct row_run, full_links + lp->columns + 1);
    lp->entries = TAKE(arena, struct coefficient, problem->fractional + others + 1);
    if (arena->failed)
        return false;
    fill_columns(&builder);
    put_other_entries(&builder);
    if (CHECKING && problem->known)
        check_cuts(arena, sub, lp);
    return !arena->failed;
}

struct iterate iterate_new(struct arena *arena, const struct relaxation *lp)
{
    return (struct iterate){TAKE_ZEROS(arena, double, lp->columns),
                            TAKE_ZEROS(arena, double, lp->rows), 0};
}

void iterate_load(const struct relaxation *lp, const struct subproblem *sub, struct iterate *at)
{
    for (int32_t c = 0; c < lp->columns; c++)
        at->level[c] = sub->level[lp->variable[c]];
    for (int32_t j = 0; j < sub->problem.points; j++)
        at->price[lp->point_row[j]] = sub->price[j];
    for (int32_t c = 0; c < sub->cuts.count; c++)
        at->price[lp->cut_row[c]] = sub->cuts.cut[c].price;
    at->budget_price = sub->budget_price;
}

/* Sets each priced point's u to the least that its own row allows, and clears the other u and t.
 * Few sites have a level, so the cover is added up from their side. */
static void store_shortfalls(struct subproblem *sub)
{
    const struct problem *problem = &sub->problem;
    float *lost = &sub->level[lost_variable(problem, 0)];
    memset(lost, 0, (variables_of(problem) - problem->sites) * sizeof *lost);
    for (int32_t i = 0; i < problem->sites; i++) {
        const float level = sub->level[i];
        if (level != 0)
            FOR_LINKS (link, &problem->of_site, i)
                lost[link->other] -= level * (float)link->degree;
    }
    for (int32_t j = 0; j < problem->points; j++)
        lost[j] = sub->price[j] > 0 ? MAX(1 + lost[j] / (float)problem->need[j], 0) : 0;
}

void iterate_store(const struct relaxation *lp, const struct iterate *at, struct subproblem *sub)
{
    for (int32_t c = 0; c < lp->sites; c++)
        sub->level[c] = (float)at->level[c];
    for (int32_t j = 0; j < sub->problem.points; j++)
        sub->price[j] = at->price[lp->point_row[j]];
    store_shortfalls(sub);
    for (int32_t c = lp->sites; c < lp->columns; c++)
        sub->level[lp->variable[c]] = (float)at->level[c];
    for (int32_t c = 0; c < sub->cuts.count; c++)
        sub->cuts.cut[c].price = at->price[lp->cut_row[c]];
    sub->budget_price = at->budget_price;
}

static struct row_run run_at(const struct relaxation *lp, int32_t r, enum signs signs)
{
    const struct row_run run = lp->runs[r];
    return signs == WITHOUT_SIGNS && run.begin > run.end ? (struct row_run){run.end, run.begin}
                                                         : run;
}

void relaxation_activities(const struct relaxation *lp, enum signs signs, const double *level,
                           double *scratch, double *activity)
{
    memset(scratch, 0, (lp->rows + 1) * sizeof *scratch);
    memset(activity, 0, lp->rows * sizeof *activity);
    for (int32_t c = 0; c < lp->columns; c++) {
        const double x = level[c];
        if (x == 0)
            continue;
        for (int32_t r = lp->run_start[c]; r < lp->run_start[c + 1]; r++) {
            const struct row_run run = run_at(lp, r, signs);
            scratch[run.begin] += x;
            scratch[run.end] -= x;
        }
        for (int32_t e = lp->entry_start[c]; e < lp->entry_start[c + 1]; e++)
            activity[lp->entries[e].row] += x * lp->entries[e].factor;
    }
    double running = 0;
    for (int32_t r = 0; r < lp->rows; r++) {
        running += scratch[r];
        activity[r] += running;
    }
}

void relaxation_scores(const struct relaxation *lp, enum signs signs, const double *price,
                       double *scratch, double *score)
{
    scratch[0] = 0;
    for (int32_t r = 0; r < lp->rows; r++)
        scratch[r + 1] = scratch[r] + price[r];
    for (int32_t c = 0; c < lp->columns; c++) {
        double sum = 0;
        for (int32_t r = lp->run_start[c]; r < lp->run_start[c + 1]; r++) {
            const struct row_run run = run_at(lp, r, signs);
            sum += scratch[run.end] - scratch[run.begin];
        }
        for (int32_t e = lp->entry_start[c]; e < lp->entry_start[c + 1]; e++)
            sum += price[lp->entries[e].row] * lp->entries[e].factor;
        score[c] = sum;
    }
}
