#include "io/instance/mip.h"

#include "base/array.h"
#include "base/number.h"
#include "io/instance/mip_moves.h"
#include "model/size.h"

#include <stdlib.h>

/* Some readers limit a line to 255 characters. */
enum { TERMS_PER_LINE = 4 };

struct model {
    FILE *out;
    const struct instance *instance;
    int32_t layouts; /* sets of y variables */
    struct mip_moves moves;
};

static struct model model_of(FILE *out, const struct instance *instance,
                             const struct options *options)
{
    return (struct model){
        out, instance, options->fixed ? 1 : instance->intervals, {out, instance, options}};
}

static int32_t layout_of(const struct model *model, int32_t interval)
{
    return model->layouts > 1 ? interval : 0;
}

static struct number_text degree_text(int32_t degree)
{
    return number_text((double)degree / DEGREE_FULL);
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

static double reward(const struct instance *instance, int32_t s, int32_t j)
{
    return (instance->times[s + 1] - instance->times[s]) * instance_weights(instance, s)[j] + 0.0;
}

static void write_legend(const struct model *model, const char *comment)
{
    fprintf(model->out,
            "%s dmclp %s: y_s_i opens site i, and z_s_j covers point j, in interval s.\n", comment,
            DMCLP_VERSION);
}

static void lp_space(FILE *out, int32_t term)
{
    fputs(term > 0 && term % TERMS_PER_LINE == 0 ? "\n   " : " ", out);
}

static void lp_objective(const struct model *model)
{
    const struct instance *instance = model->instance;
    fputs("Maximize\n integral:", model->out);
    for (int32_t s = 0; s < instance->intervals; s++) {
        for (int32_t j = 0; j < instance->points; j++) {
            lp_space(model->out, j);
            fprintf(model->out, "+ %s z_%d_%d", number_text(reward(instance, s, j)).text, s + 1,
                    j + 1);
        }
        fputc('\n', model->out);
    }
}

static void lp_open(const struct model *model, int32_t layout)
{
    fprintf(model->out, " open_%d:", layout + 1);
    for (int32_t i = 0; i < model->instance->sites; i++) {
        lp_space(model->out, i);
        fprintf(model->out, "+ y_%d_%d", layout + 1, i + 1);
    }
    fprintf(model->out, " = %d\n", model->instance->k[layout]);
}

static void lp_cover(const struct model *model, int32_t s, int32_t j)
{
    const struct row row = matrix_point(instance_matrix(model->instance, s), j);
    fprintf(model->out, " cover_%d_%d: %s z_%d_%d", s + 1, j + 1,
            degree_text(needed_cover(row)).text, s + 1, j + 1);
    for (int32_t index = 0; index < row.count; index++) {
        lp_space(model->out, index + 1);
        fprintf(model->out, "- %s y_%d_%d", degree_text(row.entries[index].degree).text,
                layout_of(model, s) + 1, row.entries[index].site + 1);
    }
    fputs(" <= 0\n", model->out);
}

/* A variable that a rule fixes is not declared binary, which would reset its bounds. */
static void lp_variables(const struct model *model)
{
    const struct instance *instance = model->instance;
    fputs("Bounds\n", model->out);
    for (int32_t layout = 0; layout < model->layouts; layout++)
        for (int32_t i = 0; i < instance->sites; i++)
            if (instance_site_rule(instance, i) != SITE_FREE)
                fprintf(model->out, " y_%d_%d = %d\n", layout + 1, i + 1,
                        instance_site_rule(instance, i) == SITE_REQUIRED);
    lp_move_bounds(&model->moves);
    fputs("Binaries\n", model->out);
    lp_move_binaries(&model->moves);
    for (int32_t layout = 0; layout < model->layouts; layout++)
        for (int32_t i = 0; i < instance->sites; i++)
            if (instance_site_rule(instance, i) == SITE_FREE)
                fprintf(model->out, " y_%d_%d\n", layout + 1, i + 1);
    for (int32_t s = 0; s < instance->intervals; s++)
        for (int32_t j = 0; j < instance->points; j++)
            fprintf(model->out, " z_%d_%d\n", s + 1, j + 1);
}

void mip_write_lp(FILE *out, const struct instance *instance, const struct options *options)
{
    const struct model model = model_of(out, instance, options);
    write_legend(&model, "\\");
    lp_objective(&model);
    lp_move_costs(&model.moves);
    fputs("Subject To\n", out);
    for (int32_t layout = 0; layout < model.layouts; layout++)
        lp_open(&model, layout);
    for (int32_t s = 0; s < instance->intervals; s++)
        for (int32_t j = 0; j < instance->points; j++)
            lp_cover(&model, s, j);
    lp_move_rows(&model.moves);
    lp_variables(&model);
    fputs("End\n", out);
}

struct point_reach {
    int32_t point, degree;
};

/* MPS lists a model by variable, so it needs each matrix by site. */
struct by_site {
    int64_t *start; /* per site, and one more */
    struct point_reach *reaches;
};

static dmclp_status transpose(const struct matrix *matrix, int32_t sites, struct by_site *by_site,
                              struct error *error)
{
    int64_t *start = by_site->start = array_new((size_t)sites + 1, sizeof *start);
    if (!start)
        return error_memory(error);
    for (int32_t j = 0; j < matrix->points; j++) {
        const struct row row = matrix_point(matrix, j);
        for (int32_t index = 0; index < row.count; index++)
            start[row.entries[index].site]++;
    }
    for (int32_t i = 0; i < sites; i++)
        start[i + 1] += start[i];
    TRY(size_check_memory((double)start[sites] * sizeof *by_site->reaches, error));
    by_site->reaches = array_new(start[sites], sizeof *by_site->reaches);
    if (!by_site->reaches)
        return error_memory(error);
    for (int32_t j = matrix->points - 1; j >= 0; j--) {
        const struct row row = matrix_point(matrix, j);
        for (const struct entry *entry = row.entries; entry < row.entries + row.count; entry++)
            by_site->reaches[--start[entry->site]] = (struct point_reach){j, entry->degree};
    }
    return DMCLP_OK;
}

static void mps_rows(const struct model *model)
{
    fputs("ROWS\n N negated_integral\n", model->out);
    for (int32_t layout = 0; layout < model->layouts; layout++)
        fprintf(model->out, " E open_%d\n", layout + 1);
    for (int32_t s = 0; s < model->instance->intervals; s++)
        for (int32_t j = 0; j < model->instance->points; j++)
            fprintf(model->out, " L cover_%d_%d\n", s + 1, j + 1);
    mps_move_rows(&model->moves);
}

static void mps_site(const struct model *model, const struct by_site *matrices, int32_t layout,
                     int32_t i)
{
    const struct instance *instance = model->instance;
    fprintf(model->out, " y_%d_%d open_%d 1\n", layout + 1, i + 1, layout + 1);
    mps_move_site(&model->moves, layout, i);
    for (int32_t s = layout; s < instance->intervals && layout_of(model, s) == layout; s++) {
        const struct by_site *matrix = &matrices[instance->matrix_of[s]];
        for (int64_t at = matrix->start[i]; at < matrix->start[i + 1]; at++)
            fprintf(model->out, " y_%d_%d cover_%d_%d -%s\n", layout + 1, i + 1, s + 1,
                    matrix->reaches[at].point + 1, degree_text(matrix->reaches[at].degree).text);
    }
}

static void mps_columns(const struct model *model, const struct by_site *matrices)
{
    const struct instance *instance = model->instance;
    fputs("COLUMNS\n MARKER 'MARKER' 'INTORG'\n", model->out);
    for (int32_t layout = 0; layout < model->layouts; layout++)
        for (int32_t i = 0; i < instance->sites; i++)
            mps_site(model, matrices, layout, i);
    for (int32_t s = 0; s < instance->intervals; s++)
        for (int32_t j = 0; j < instance->points; j++)
            fprintf(model->out, " z_%d_%d negated_integral %s cover_%d_%d %s\n", s + 1, j + 1,
                    number_text(-reward(instance, s, j)).text, s + 1, j + 1,
                    degree_text(needed_cover(matrix_point(instance_matrix(instance, s), j))).text);
    mps_move_binaries(&model->moves);
    fputs(" MARKER 'MARKER' 'INTEND'\n", model->out);
    mps_move_columns(&model->moves);
}

static void mps_limits(const struct model *model)
{
    const struct instance *instance = model->instance;
    fputs("RHS\n", model->out);
    for (int32_t layout = 0; layout < model->layouts; layout++)
        fprintf(model->out, " k open_%d %d\n", layout + 1, instance->k[layout]);
    mps_move_limits(&model->moves);
    fputs("BOUNDS\n", model->out);
    mps_move_bounds(&model->moves);
    for (int32_t layout = 0; layout < model->layouts; layout++)
        for (int32_t i = 0; i < instance->sites; i++) {
            const enum site_rule rule = instance_site_rule(instance, i);
            fprintf(model->out, " %s bound y_%d_%d %d\n", rule == SITE_FREE ? "UP" : "FX",
                    layout + 1, i + 1, rule != SITE_FORBIDDEN);
        }
    for (int32_t s = 0; s < instance->intervals; s++)
        for (int32_t j = 0; j < instance->points; j++)
            fprintf(model->out, " UP bound z_%d_%d 1\n", s + 1, j + 1);
}

/* MPS has no way to say "maximise" that every reader obeys: CBC ignores OBJSENSE. */
static void write_mps(const struct model *model, const struct by_site *matrices)
{
    write_legend(model, "*");
    fputs("* This minimises the negative of the integral.\nNAME dmclp FREE\n", model->out);
    mps_rows(model);
    mps_columns(model, matrices);
    mps_limits(model);
    fputs("ENDATA\n", model->out);
}

dmclp_status mip_write_mps(FILE *out, const struct instance *instance,
                           const struct options *options, struct error *error)
{
    struct by_site *matrices = array_new(instance->matrix_count, sizeof *matrices);
    if (!matrices)
        return error_memory(error);
    dmclp_status status = DMCLP_OK;
    for (int32_t m = 0; status == DMCLP_OK && m < instance->matrix_count; m++)
        status = transpose(&instance->matrices[m], instance->sites, &matrices[m], error);
    const struct model model = model_of(out, instance, options);
    if (status == DMCLP_OK)
        write_mps(&model, matrices);
    for (int32_t m = 0; m < instance->matrix_count; m++) {
        free(matrices[m].start);
        free(matrices[m].reaches);
    }
    free(matrices);
    return status;
}
