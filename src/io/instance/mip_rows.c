/* The textbook model. With d_s the length of interval s, and y and z binary:
 *
 *     maximise    sum_s d_s sum_j w_sj z_s_j - C sum_s m_s
 *     open_s:     sum_i y_s_i = k_s
 *     cover_s_j:  z_s_j - sum_i a_sij y_s_i <= 0
 *
 * Under a fixed layout all intervals use y_1_i. Under a rule on changes, each interval s that
 * follows a layout adds these rows. That layout has r_s sites fewer than k_s, or else r_s = 0:
 *
 *     opens_s_i:  y_s_i - y_(s-1)_i - u_s_i <= 0
 *     moves_s:    sum_i u_s_i - m_s <= r_s         (m_s is limited, and costs C)
 *     switch_s:   m_s - k_s x_s <= 0               (only where the sizes are equal)
 *     switches:   sum_s x_s <= the limit, less the places where the sizes differ
 *
 * x is binary, and u and m are 0 or more. A start's sites are constants. */
#include "io/instance/mip.h"

#include "base/array.h"

#include <math.h>

#define NAME(stem, ...) ((struct mip_name){stem, __VA_ARGS__})

struct model {
    struct mip *mip;
    const struct instance *instance;
    const struct rules *rules;
    int32_t layouts;                   /* sets of y */
    int32_t first_joined;              /* the first interval with an m; past the last if none */
    int32_t first_z, first_x, first_u; /* the numbers of variables */
};

static int32_t y(const struct model *model, int32_t s, int32_t i)
{
    return (model->layouts > 1 ? s : 0) * model->rules->sites + i;
}

static int32_t z(const struct model *model, int32_t s, int32_t j)
{
    return model->first_z + s * model->instance->points + j;
}

static int32_t u(const struct model *model, int32_t s, int32_t i)
{
    return model->first_u + (s - model->first_joined) * (model->rules->sites + 1) + i;
}

static int32_t m(const struct model *model, int32_t s)
{
    return u(model, s, model->rules->sites);
}

#define FOR_JOINED(s, model)                                                                       \
    for (int32_t s = (model)->first_joined; s < (model)->rules->intervals; s++)

static bool follows_start(const struct rules *rules, int32_t s)
{
    return s == 0 && rules->start;
}

static int32_t before(const struct rules *rules, int32_t s)
{
    return (s > 0 ? s : rules->intervals) - 1;
}

static int32_t growth(const struct rules *rules, int32_t s)
{
    return rules->k[s] - (follows_start(rules, s) ? rules->start_size : rules->k[before(rules, s)]);
}

static bool has_x(const struct rules *rules, int32_t s)
{
    return rules->kinds & RULE_MAX_SWITCHES && growth(rules, s) == 0;
}

static void add_variables(struct model *model)
{
    struct mip *mip = model->mip;
    const struct rules *rules = model->rules;
    for (int32_t s = 0; s < model->layouts; s++)
        for (int32_t i = 0; i < rules->sites; i++)
            mip_variable(mip, NAME("y", s + 1, i + 1),
                         rules_on_site(rules, i) == SITE_FREE ? MIP_BINARY : MIP_FIXED,
                         rules_on_site(rules, i) != SITE_FORBIDDEN);
    model->first_z = mip->variable_count;
    for (int32_t s = 0; s < rules->intervals; s++)
        for (int32_t j = 0; j < model->instance->points; j++)
            mip_variable(mip, NAME("z", s + 1, j + 1), MIP_BINARY, 1);
    model->first_x = mip->variable_count;
    FOR_JOINED (s, model)
        if (has_x(rules, s))
            mip_variable(mip, NAME("x", s + 1, 0), MIP_BINARY, 1);
    model->first_u = mip->variable_count;
    FOR_JOINED (s, model) {
        for (int32_t i = 0; i < rules->sites; i++)
            mip_variable(mip, NAME("u", s + 1, i + 1), MIP_REAL, INFINITY);
        mip_variable(mip, NAME("m", s + 1, 0), MIP_REAL,
                     rules->kinds & RULE_MAX_MOVES ? (double)rules->max_moves : INFINITY);
    }
}

static void add_objective(const struct model *model)
{
    const struct instance *instance = model->instance;
    mip_row(model->mip, NAME("integral", 0, 0), MIP_OBJECTIVE, 0);
    for (int32_t s = 0; s < instance->intervals; s++) {
        const double length = instance->times[s + 1] - instance->times[s];
        for (int32_t j = 0; j < instance->points; j++)
            mip_term(model->mip, length * instance_weights(instance, s)[j] + 0.0, z(model, s, j));
    }
    FOR_JOINED (s, model)
        mip_term(model->mip, -model->rules->move_cost, m(model, s));
}

static void add_open(const struct model *model, int32_t s)
{
    mip_row(model->mip, NAME("open", s + 1, 0), MIP_EQUAL, model->rules->k[s]);
    for (int32_t i = 0; i < model->rules->sites; i++)
        mip_term(model->mip, 1, y(model, s, i));
}

/* The coefficient of z: the threshold of the coverage rule, or plain 1 where the degrees are so
 * round that no sum lies between the two. */
static int32_t needed_cover(struct row row)
{
    for (int32_t index = 0; index < row.count; index++)
        if (row.entries[index].degree % (10 * (DEGREE_FULL - COVER_THRESHOLD)) != 0)
            return COVER_THRESHOLD;
    return DEGREE_FULL;
}

static void add_cover(const struct model *model, int32_t s, int32_t j)
{
    const struct row row = matrix_point(instance_matrix(model->instance, s), j);
    mip_row(model->mip, NAME("cover", s + 1, j + 1), MIP_AT_MOST, 0);
    mip_term(model->mip, (double)needed_cover(row) / DEGREE_FULL, z(model, s, j));
    for (const struct entry *entry = row.entries; entry < row.entries + row.count; entry++)
        mip_term(model->mip, -(double)entry->degree / DEGREE_FULL, y(model, s, entry->site));
}

static void add_moves(const struct model *model, int32_t s)
{
    struct mip *mip = model->mip;
    const struct rules *rules = model->rules;
    for (int32_t i = 0; i < rules->sites; i++) {
        mip_row(mip, NAME("opens", s + 1, i + 1), MIP_AT_MOST,
                follows_start(rules, s) && rules->start[i]);
        mip_term(mip, 1, y(model, s, i));
        mip_term(mip, -1, u(model, s, i));
        if (!follows_start(rules, s))
            mip_term(mip, -1, y(model, before(rules, s), i));
    }
    mip_row(mip, NAME("moves", s + 1, 0), MIP_AT_MOST, MAX(growth(rules, s), 0));
    mip_term(mip, -1, m(model, s));
    for (int32_t i = 0; i < rules->sites; i++)
        mip_term(mip, 1, u(model, s, i));
}

static void add_changes(const struct model *model)
{
    struct mip *mip = model->mip;
    const struct rules *rules = model->rules;
    int32_t x = model->first_x, forced_switches = 0;
    FOR_JOINED (s, model) {
        add_moves(model, s);
        forced_switches += !has_x(rules, s);
        if (has_x(rules, s)) {
            mip_row(mip, NAME("switch", s + 1, 0), MIP_AT_MOST, 0);
            mip_term(mip, 1, m(model, s));
            mip_term(mip, -(double)rules->k[s], x++);
        }
    }
    if (x > model->first_x)
        mip_row(mip, NAME("switches", 0, 0), MIP_AT_MOST, rules->max_switches - forced_switches);
    for (x = model->first_x; x < model->first_u; x++)
        mip_term(mip, 1, x);
}

dmclp_status mip_of_instance(struct mip *mip, const struct instance *instance,
                             const struct rules *rules, struct error *error)
{
    *mip = (struct mip){.error = error};
    const bool has_lead_in = rules->start || (rules->kinds & RULE_CYCLIC && rules->intervals > 1);
    struct model model = {
        mip, instance, rules, .layouts = rules->kinds & RULE_FIXED ? 1 : rules->intervals,
        .first_joined = rules->kinds & RULES_ON_CHANGES ? !has_lead_in : rules->intervals};
    add_variables(&model);
    TRY(mip->status);
    add_objective(&model);
    for (int32_t s = 0; s < model.layouts; s++)
        add_open(&model, s);
    for (int32_t s = 0; s < rules->intervals; s++)
        for (int32_t j = 0; j < instance->points; j++)
            add_cover(&model, s, j);
    add_changes(&model);
    return mip->status;
}
