#include "model/scenario.h"

#include "base/array.h"
#include "base/number.h"
#include "base/random.h"
#include "model/spatial.h"

#include <stdlib.h>

/* The second half of the generator's key, which sets scenarios apart from the families. */
static const uint64_t SCENARIO_KEY = 0x7363656e6172696fU;
enum scenario_stream { WEIGHT_DRAWS, DEGREE_DRAWS, FAILURE_DRAWS };

static bool has_radii(const struct scenario *scenario)
{
    return scenario->radius.count > 0 || scenario->outer_radius.count > 0;
}

/* Where the scenario has radii, an outer radius of 0 is none. A signal's may be below 0. */
static struct radii radii_at(const struct scenario *scenario, const struct instance *base,
                             int32_t interval)
{
    const struct radii given = base->reach.radii;
    if (!has_radii(scenario))
        return given;
    struct radii radii = {given.inner, given.outer > given.inner ? given.outer : 0};
    if (scenario->radius.count > 0)
        radii.inner = series_at(scenario->radius, interval);
    if (scenario->outer_radius.count > 0)
        radii.outer = series_at(scenario->outer_radius, interval);
    return radii;
}

static bool same_radii(struct radii a, struct radii b)
{
    return a.inner == b.inner && radii_extent(a) == radii_extent(b);
}

static dmclp_status check_measure(const struct instance *base, struct error *error)
{
    const struct reach *reach = &base->reach;
    const bool has_positions = base->geometry.sites && base->geometry.points;
    if (reach->site_radii)
        return error_set(error, DMCLP_E_INPUT,
                         "each site of the input has its own radius, so none can be swept; remove "
                         "the key, or give the input one radius");
    if (!(reach->measure == MEASURE_COORDINATES && has_positions) &&
        !(reach->measure == MEASURE_DISTANCES && reach->distances))
        return error_set(
            error, DMCLP_E_INPUT,
            "radius and outer_radius need an input whose degrees come from "
            "coordinates or distances by the same radii in all intervals, which a "
            "file of dmclp 0.1.0 does not record; remove the key, or give such tables");
    return DMCLP_OK;
}

/* A base from a table of distances has only the pairs to which its own radii give a degree. */
static dmclp_status check_radii(struct radii radii, bool has_outer, const struct reach *reach,
                                struct error *error)
{
    const double kept = radii_extent(reach->radii);
    if (has_outer && radii.outer < radii.inner)
        return error_set(error, DMCLP_E_INPUT,
                         "outer_radius is %s, but must be at least radius, which is %s",
                         number_text(radii.outer).text, number_text(radii.inner).text);
    if (reach->measure == MEASURE_DISTANCES &&
        (radii_extent(radii) > kept || (radii.inner == kept && reach->radii.inner < kept)))
        return error_set(error, DMCLP_E_INPUT,
                         "the input has kept only the distances within %s; read its tables with "
                         "radii that reach further",
                         number_text(kept).text);
    return DMCLP_OK;
}

static dmclp_status check_edits(const struct edits *edits, const struct instance *base,
                                struct error *error)
{
    TRY(check_series("k", edits->k, base->intervals, error));
    TRY(check_edges("times", edits->times, base->intervals, error));
    struct instance *edited = instance_derive(base);
    dmclp_status status = edited ? edits_apply(edits, edited, error) : error_memory(error);
    if (status == DMCLP_OK)
        status = instance_check(edited, error);
    instance_free(edited);
    return status;
}

dmclp_status scenario_check(const struct scenario *scenario, const struct instance *base,
                            struct error *error)
{
    TRY(check_edits(&scenario->edits, base, error));
    if (!has_radii(scenario))
        return DMCLP_OK;
    TRY(check_measure(base, error));
    TRY(check_series("radius", scenario->radius, base->intervals, error));
    TRY(check_series("outer_radius", scenario->outer_radius, base->intervals, error));
    for (int32_t s = 0; s < base->intervals; s++) {
        const struct radii radii = radii_at(scenario, base, s);
        TRY(check_radii(radii, radii.outer > 0 || scenario->outer_radius.count > 0, &base->reach,
                        error));
    }
    return DMCLP_OK;
}

static bool has_partial_degrees(const struct scenario *scenario, const struct instance *base)
{
    if (has_radii(scenario)) {
        bool fades = false;
        for (int32_t s = 0; s < base->intervals; s++)
            fades |= radii_at(scenario, base, s).outer > radii_at(scenario, base, s).inner;
        return fades;
    }
    for (int32_t m = 0; m < base->matrix_count; m++)
        if (matrix_has_degree_below(&base->matrices[m], DEGREE_FULL))
            return true;
    return false;
}

bool scenario_has_random_degrees(const struct scenario *scenario, const struct instance *base)
{
    return (scenario->failure > 0 && scenario->failure < 1) ||
           (scenario->degree_noise > 0 && has_partial_degrees(scenario, base));
}

bool scenario_is_random(const struct scenario *scenario, const struct instance *base)
{
    return scenario->weight_noise > 0 || scenario_has_random_degrees(scenario, base);
}

static bool changes_degrees(const struct scenario *scenario)
{
    return has_radii(scenario) || scenario->degree_noise > 0 || scenario->failure > 0;
}

struct instance_size scenario_size(const struct scenario *scenario, const struct instance *base)
{
    struct instance_size size = size_of_instance(base);
    if (scenario->degree_noise > 0 && size.rows < size.points) { /* no two points stay alike */
        size.entries *= size.points / size.rows;
        size.rows = size.points;
    }
    size.bytes = size_bytes(&size, changes_degrees(scenario) ? base->matrix_count : 0);
    return size;
}

struct drawing {
    const struct scenario *scenario;
    const struct instance *base;
    int64_t replicate;
    const atomic_int *stop;
    struct instance *instance;
    bool *failed;          /* per site */
    struct entry *entries; /* room for one row */
    int32_t *latest;       /* per matrix of the base: 1 + the last interval that has used it */
};

/* Up to RANDOM_BLOCK neighbours share a block, so the draws of a stream are kept between calls. */
struct draws {
    struct random random;
    uint64_t words[RANDOM_BLOCK];
};

static struct draws draws_of(const struct drawing *drawing, enum scenario_stream stream,
                             int32_t part, int32_t point)
{
    return (struct draws){
        .random = {{drawing->scenario->seed, SCENARIO_KEY},
                   {0, stream, (uint64_t)part << 32 | (uint32_t)point, drawing->replicate}}};
}

/* The stream's draw at an index, in [0, 1). */
static double draw_at(struct draws *draws, int32_t index)
{
    const uint64_t block = index / RANDOM_BLOCK;
    if (draws->random.counter[0] != block + 1) {
        draws->random.counter[0] = block;
        random_fill(&draws->random, draws->words, RANDOM_BLOCK);
    }
    return random_fraction(draws->words[index % RANDOM_BLOCK]);
}

static double factor(double noise, double draw)
{
    return 1 - noise + 2 * noise * draw;
}

static dmclp_status vary_weights(const struct drawing *drawing, struct error *error)
{
    const double noise = drawing->scenario->weight_noise;
    for (int32_t s = 0; noise > 0 && s < drawing->base->intervals; s++) {
        TRY(stop_check(drawing->stop, error));
        struct draws draws = draws_of(drawing, WEIGHT_DRAWS, s, 0);
        double *weights = instance_weights(drawing->instance, s);
        for (int32_t j = 0; j < drawing->base->points; j++)
            weights[j] *= factor(noise, draw_at(&draws, j));
    }
    return DMCLP_OK;
}

/* Varies the degrees of a point in the base's matrix m. Where the base has distances, `distances`
 * points to those of this row, and `kept` receives the ones of the pairs that remain. */
static struct row vary_row(const struct drawing *drawing, int32_t m, int32_t point, struct row row,
                           struct radii radii, const double *distances, double *kept)
{
    const struct scenario *scenario = drawing->scenario;
    struct draws draws = draws_of(drawing, DEGREE_DRAWS, m, point);
    int32_t count = 0;
    for (int32_t at = 0; at < row.count; at++) {
        struct entry entry = row.entries[at];
        if (distances && has_radii(scenario))
            entry.degree = radii_degree(radii, distances[at]);
        if (entry.degree == 0 || drawing->failed[entry.site])
            continue;
        if (scenario->degree_noise > 0 && entry.degree < DEGREE_FULL) {
            const double degree =
                entry.degree * factor(scenario->degree_noise, draw_at(&draws, entry.site)) + 0.5;
            entry.degree = (int32_t)MAX(1, MIN(degree, DEGREE_FULL));
        }
        if (distances)
            kept[count] = distances[at];
        drawing->entries[count++] = entry;
    }
    return (struct row){drawing->entries, count};
}

/* Appends a variation of `from`, which stands for the base's matrix m, to the instance's own. */
static dmclp_status vary_matrix(const struct drawing *drawing, int32_t m, const struct matrix *from,
                                struct radii radii, struct error *error)
{
    struct instance *instance = drawing->instance;
    const int32_t made = instance->matrix_count++;
    const struct pair_distances *given = drawing->base->reach.distances;
    struct pair_distances *kept = given ? &instance->reach.distances[made] : NULL;
    if (kept && !pair_distances_start(kept, from))
        return error_memory(error);
    for (int32_t j = 0; j < instance->points; j++) {
        TRY(stop_check(drawing->stop, error));
        const struct row row = vary_row(drawing, m, j, matrix_point(from, j), radii,
                                        kept ? given[m].values + given[m].start[j] : NULL,
                                        kept ? kept->values + kept->start[j] : NULL);
        if (kept)
            kept->start[j + 1] = kept->start[j] + row.count;
        TRY(size_add_point(&instance->matrices[made], row, error));
    }
    matrix_finish(&instance->matrices[made]);
    return DMCLP_OK;
}

static dmclp_status add_matrix(const struct drawing *drawing, int32_t m, struct radii radii,
                               struct error *error)
{
    const struct instance *base = drawing->base;
    if (base->reach.distances || same_radii(radii, base->reach.radii))
        return vary_matrix(drawing, m, &base->matrices[m], radii, error);
    struct matrix measured = {0};
    TRY(spatial_matrix(&base->geometry, base->sites, base->points, &(struct reach){.radii = radii},
                       drawing->stop, &measured, error));
    const dmclp_status status = vary_matrix(drawing, m, &measured, radii, error);
    matrix_free(&measured);
    return status;
}

/* An instance states only radii that hold in all its intervals. */
static void state_radii(const struct scenario *scenario, const struct instance *base,
                        struct reach *reach)
{
    reach->radii = radii_at(scenario, base, 0);
    for (int32_t s = 1; s < base->intervals; s++)
        if (!same_radii(radii_at(scenario, base, s), reach->radii)) {
            *reach = (struct reach){.distances = reach->distances};
            return;
        }
}

static dmclp_status vary_degrees(const struct drawing *drawing, struct error *error)
{
    const struct scenario *scenario = drawing->scenario;
    const struct instance *base = drawing->base;
    struct instance *instance = drawing->instance;
    struct draws draws = draws_of(drawing, FAILURE_DRAWS, 0, 0);
    for (int32_t site = 0; scenario->failure > 0 && site < base->sites; site++)
        drawing->failed[site] = draw_at(&draws, site) < scenario->failure;
    for (; instance->matrix_count > 0; instance->matrix_count--) {
        matrix_free(&instance->matrices[instance->matrix_count - 1]);
        if (instance->reach.distances)
            pair_distances_free(&instance->reach.distances[instance->matrix_count - 1]);
    }
    state_radii(scenario, base, &instance->reach);
    for (int32_t s = 0; s < base->intervals; s++) {
        const int32_t m = base->matrix_of[s], before = drawing->latest[m] - 1;
        const struct radii radii = radii_at(scenario, base, s);
        drawing->latest[m] = s + 1;
        if (before >= 0 && same_radii(radii, radii_at(scenario, base, before)))
            instance->matrix_of[s] = instance->matrix_of[before];
        else {
            instance->matrix_of[s] = instance->matrix_count;
            TRY(add_matrix(drawing, m, radii, error));
        }
    }
    return DMCLP_OK;
}

dmclp_status scenario_draw(const struct scenario *scenario, const struct instance *base,
                           int64_t replicate, const atomic_int *stop, struct instance **instance,
                           struct error *error)
{
    if (!(*instance = instance_derive(base)))
        return error_memory(error);
    struct drawing drawing = {scenario, base, replicate, stop, .instance = *instance};
    TRY(edits_apply(&scenario->edits, *instance, error));
    TRY(vary_weights(&drawing, error));
    if (!changes_degrees(scenario))
        return DMCLP_OK;
    drawing.failed = array_new(base->sites, sizeof *drawing.failed);
    drawing.entries = array_new(base->sites, sizeof *drawing.entries);
    drawing.latest = array_new(base->matrix_count, sizeof *drawing.latest);
    const dmclp_status status = drawing.failed && drawing.entries && drawing.latest
                                    ? vary_degrees(&drawing, error)
                                    : error_memory(error);
    free(drawing.failed);
    free(drawing.entries);
    free(drawing.latest);
    return status;
}
