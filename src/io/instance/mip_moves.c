#include "io/instance/mip_moves.h"

#include "base/array.h"
#include "base/number.h"
#include "model/rules.h"

/* The first interval that follows a layout under some rule; past the last if there is none. */
static int32_t first_joined(const struct mip_moves *model)
{
    const struct options *options = model->options;
    if (!options->max_moves.is_set && options->move_cost == 0 && !options->max_switches.is_set)
        return model->instance->intervals;
    return model->instance->start || (options->cyclic && model->instance->intervals > 1) ? 0 : 1;
}

#define FOR_JOINED(s, model)                                                                       \
    for (int32_t s = first_joined(model); s < (model)->instance->intervals; s++)

static bool follows_start(const struct mip_moves *model, int32_t s)
{
    return s == 0 && model->instance->start;
}

static int32_t before(const struct mip_moves *model, int32_t s)
{
    return (s > 0 ? s : model->instance->intervals) - 1;
}

static int32_t growth(const struct mip_moves *model, int32_t s)
{
    const struct instance *instance = model->instance;
    return instance->k[s] - (follows_start(model, s) ? rules_of(instance, NULL).start_size
                                                     : instance->k[before(model, s)]);
}

static bool may_switch(const struct mip_moves *model, int32_t s)
{
    return model->options->max_switches.is_set && growth(model, s) == 0;
}

/* The limit on the sum of x, or -1 if there is no x. */
static int32_t free_switches(const struct mip_moves *model)
{
    int32_t left = model->options->max_switches.most;
    bool any = false;
    FOR_JOINED (s, model) {
        any |= may_switch(model, s);
        left -= !may_switch(model, s);
    }
    return any ? left : -1;
}

void lp_move_costs(const struct mip_moves *model)
{
    FOR_JOINED (s, model)
        fprintf(model->out, " - %s m_%d\n", number_text(model->options->move_cost).text, s + 1);
}

static void lp_transition(const struct mip_moves *model, int32_t s)
{
    const struct instance *instance = model->instance;
    for (int32_t i = 1; i <= instance->sites; i++) {
        fprintf(model->out, " opens_%d_%d: y_%d_%d - u_%d_%d", s + 1, i, s + 1, i, s + 1, i);
        if (follows_start(model, s))
            fprintf(model->out, " <= %d\n", instance->start[i - 1]);
        else
            fprintf(model->out, " - y_%d_%d <= 0\n", before(model, s) + 1, i);
    }
    fprintf(model->out, " moves_%d: - m_%d", s + 1, s + 1);
    for (int32_t i = 1; i <= instance->sites; i++)
        fprintf(model->out, "%s+ u_%d_%d", i % 8 ? " " : "\n   ", s + 1, i);
    fprintf(model->out, " <= %d\n", MAX(growth(model, s), 0));
    if (may_switch(model, s))
        fprintf(model->out, " switch_%d: m_%d - %d x_%d <= 0\n", s + 1, s + 1, instance->k[s],
                s + 1);
}

void lp_move_rows(const struct mip_moves *model)
{
    FOR_JOINED (s, model)
        lp_transition(model, s);
    if (free_switches(model) < 0)
        return;
    fputs(" switches:\n", model->out);
    FOR_JOINED (s, model)
        if (may_switch(model, s))
            fprintf(model->out, "   + x_%d\n", s + 1);
    fprintf(model->out, "   <= %d\n", free_switches(model));
}

void lp_move_bounds(const struct mip_moves *model)
{
    FOR_JOINED (s, model)
        if (model->options->max_moves.is_set)
            fprintf(model->out, " m_%d <= %d\n", s + 1, model->options->max_moves.most);
}

void lp_move_binaries(const struct mip_moves *model)
{
    FOR_JOINED (s, model)
        if (may_switch(model, s))
            fprintf(model->out, " x_%d\n", s + 1);
}

void mps_move_rows(const struct mip_moves *model)
{
    FOR_JOINED (s, model) {
        for (int32_t i = 1; i <= model->instance->sites; i++)
            fprintf(model->out, " L opens_%d_%d\n", s + 1, i);
        fprintf(model->out, " L moves_%d\n", s + 1);
        if (may_switch(model, s))
            fprintf(model->out, " L switch_%d\n", s + 1);
    }
    if (free_switches(model) >= 0)
        fputs(" L switches\n", model->out);
}

void mps_move_site(const struct mip_moves *model, int32_t interval, int32_t site)
{
    const int32_t s = interval + 1, i = site + 1, after = s % model->instance->intervals;
    if (interval >= first_joined(model))
        fprintf(model->out, " y_%d_%d opens_%d_%d 1\n", s, i, s, i);
    if (after >= first_joined(model) && !follows_start(model, after))
        fprintf(model->out, " y_%d_%d opens_%d_%d -1\n", s, i, after + 1, i);
}

void mps_move_binaries(const struct mip_moves *model)
{
    FOR_JOINED (s, model)
        if (may_switch(model, s))
            fprintf(model->out, " x_%d switch_%d %d switches 1\n", s + 1, s + 1,
                    -model->instance->k[s]);
}

void mps_move_columns(const struct mip_moves *model)
{
    FOR_JOINED (s, model) {
        for (int32_t i = 1; i <= model->instance->sites; i++)
            fprintf(model->out, " u_%d_%d opens_%d_%d -1 moves_%d 1\n", s + 1, i, s + 1, i, s + 1);
        fprintf(model->out, " m_%d negated_integral %s moves_%d -1\n", s + 1,
                number_text(model->options->move_cost).text, s + 1);
        if (may_switch(model, s))
            fprintf(model->out, " m_%d switch_%d 1\n", s + 1, s + 1);
    }
}

void mps_move_limits(const struct mip_moves *model)
{
    FOR_JOINED (s, model) {
        for (int32_t i = 0; follows_start(model, s) && i < model->instance->sites; i++)
            if (model->instance->start[i])
                fprintf(model->out, " k opens_1_%d 1\n", i + 1);
        if (growth(model, s) > 0)
            fprintf(model->out, " k moves_%d %d\n", s + 1, growth(model, s));
    }
    if (free_switches(model) >= 0)
        fprintf(model->out, " k switches %d\n", free_switches(model));
}

void mps_move_bounds(const struct mip_moves *model)
{
    FOR_JOINED (s, model) {
        if (model->options->max_moves.is_set)
            fprintf(model->out, " UP bound m_%d %d\n", s + 1, model->options->max_moves.most);
        if (may_switch(model, s))
            fprintf(model->out, " UP bound x_%d 1\n", s + 1);
    }
}
