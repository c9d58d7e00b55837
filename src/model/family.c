/* Draws the instances of the three families. */
#include "model/family.h"

#include "base/array.h"
#include "base/hash.h"
#include "base/random.h"
#include "model/spatial.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum stream { STREAM_WEIGHTS, STREAM_DEGREES, STREAM_SITES, STREAM_POINTS };
enum { BATCH = 512, DEGREE_STEP = DEGREE_FULL / 1000 };

/* In place of the recipe's hash, for paired draws. */
static const uint64_t PAIRED_KEY = 0x706169726564U;

struct family_drawing {
    const struct recipe *recipe;
    struct random random;
    const atomic_int *stop;
};

static uint64_t hash_number(uint64_t hash, double number)
{
    number += 0.0; /* -0 becomes 0 */
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return hash_mix(hash_step(hash, bits));
}

/* Of the values that count, so that spelling out a default or adding a key for another family
 * changes no instance. */
static uint64_t hash_recipe(const struct recipe *recipe, const struct instance *instance)
{
    const double shape[] = {recipe->family,           recipe->sites,
                            recipe->points,           recipe->intervals,
                            recipe->sites_are_points, instance->times[0]};
    uint64_t hash = 0;
    for (size_t index = 0; index < COUNT_OF(shape); index++)
        hash = hash_number(hash, shape[index]);
    for (int32_t s = 0; s < recipe->intervals; s++) {
        hash = hash_number(hash, instance->times[s + 1]);
        for (enum trait trait = 0; trait < TRAIT_COUNT; trait++)
            hash = hash_number(hash, recipe_trait(recipe, trait, s));
    }
    return hash;
}

static struct random stream_of(struct random random, enum stream stream, int32_t interval)
{
    random.counter[1] = stream;
    random.counter[2] = interval;
    return random;
}

static void draw_weights(struct random random, double least, double most, double *weights,
                         int32_t count)
{
    const uint64_t choices = (uint64_t)(most - least) + 1;
    uint64_t words[BATCH];
    for (int32_t first = 0; first < count; first += BATCH) {
        const int32_t batch = MIN(BATCH, count - first);
        random_fill(&random, words, batch);
        for (int32_t index = 0; index < batch; index++)
            weights[first + index] = least + (double)(int64_t)random_below(words[index], choices);
    }
}

static struct position *draw_positions(struct random random, int32_t count)
{
    struct position *positions = array_new(count, sizeof *positions);
    uint64_t words[2 * BATCH];
    for (int32_t first = 0; positions && first < count; first += BATCH) {
        const int32_t batch = MIN(BATCH, count - first);
        random_fill(&random, words, 2 * (size_t)batch);
        for (int32_t index = 0; index < batch; index++)
            positions[first + index] = (struct position){random_fraction(words[2 * index]),
                                                         random_fraction(words[2 * index + 1])};
    }
    return positions;
}

/* Each pair draws 32 bits. A draw below the limit makes the degree non-zero, and since it is then
 * uniform below the limit, it gives the degree too: offset + slope * draw, in thousandths. */
struct degree_law {
    uint64_t limit;
    double offset, slope, range;
};

static struct degree_law law_of(const struct recipe *recipe, int32_t interval)
{
    const double limit = ceil(recipe_trait(recipe, TRAIT_DENSITY, interval) * 0x1p32);
    const double least = recipe_trait(recipe, TRAIT_DEGREE_MIN, interval);
    const double most = recipe_trait(recipe, TRAIT_DEGREE_MAX, interval);
    return (struct degree_law){(uint64_t)limit, 1000 * least + 0.5,
                               1000 * (most - least) / MAX(limit, 1), 1000 * (most - least)};
}

static int32_t degree_of_steps(double steps)
{
    return MAX(1, MIN((int32_t)steps, 1000)) * DEGREE_STEP;
}

/* `entries` has room for one more than all sites, since the odd word's second half is drawn too. */
static struct row draw_row(struct degree_law law, const uint64_t *words, int32_t sites,
                           struct entry *entries)
{
    int32_t count = 0;
    for (int32_t site = 0; site < sites; site += 2) {
        const uint64_t low = words[site / 2] & UINT32_MAX, high = words[site / 2] >> 32;
        entries[count] = (struct entry){site, (int32_t)(low >> 1)};
        count += low < law.limit;
        entries[count] = (struct entry){site + 1, (int32_t)(high >> 1)};
        count += (high < law.limit) & (site + 1 < sites);
    }
    for (int32_t index = 0; index < count; index++)
        entries[index].degree = degree_of_steps(law.offset + 2 * law.slope * entries[index].degree);
    return (struct row){entries, count};
}

/* Above, a higher density would lower the degrees that are there already. So for paired draws each
 * pair takes a whole word: one half says whether it has a degree, and the other gives it. */
static struct row draw_paired_row(struct degree_law law, const uint64_t *words, int32_t sites,
                                  struct entry *entries)
{
    int32_t count = 0;
    for (int32_t site = 0; site < sites; site++)
        if ((words[site] & UINT32_MAX) < law.limit)
            entries[count++] = (struct entry){
                site, degree_of_steps(law.offset + law.range * random_fraction(words[site]))};
    return (struct row){entries, count};
}

static bool reserve(struct matrix *matrix, int32_t points, double entries)
{
    return ARRAY_RESERVE(matrix->row_of, matrix->point_capacity, points) &&
           ARRAY_RESERVE(matrix->start, matrix->start_capacity, (size_t)points + 1) &&
           ARRAY_RESERVE(matrix->entries, matrix->entry_capacity,
                         (size_t)(entries + 4 * sqrt(entries)) + 1);
}

static dmclp_status draw_rows(const struct family_drawing *drawing, int32_t interval,
                              uint64_t *words, struct entry *entries, struct matrix *matrix,
                              struct error *error)
{
    const struct recipe *recipe = drawing->recipe;
    const struct degree_law law = law_of(recipe, interval);
    struct random random = stream_of(drawing->random, STREAM_DEGREES, interval);
    const size_t words_per_point =
        recipe->paired ? (size_t)recipe->sites : ((size_t)recipe->sites + 1) / 2;
    const int32_t batch = (int32_t)MAX(1, BATCH / words_per_point);
    for (int32_t first = 0; first < recipe->points; first += batch) {
        const int32_t count = MIN(batch, recipe->points - first);
        TRY(stop_check(drawing->stop, error));
        random_fill(&random, words, count * words_per_point);
        for (const uint64_t *at = words; at < words + count * words_per_point;
             at += words_per_point)
            if (!matrix_add_point(matrix, recipe->paired
                                              ? draw_paired_row(law, at, recipe->sites, entries)
                                              : draw_row(law, at, recipe->sites, entries)))
                return error_memory(error);
    }
    return DMCLP_OK;
}

static dmclp_status draw_uniform(const struct family_drawing *drawing, struct instance *instance,
                                 struct error *error)
{
    const struct recipe *recipe = drawing->recipe;
    uint64_t *words = malloc(((size_t)MAX(recipe->sites, BATCH) + RANDOM_BLOCK) * sizeof *words);
    struct entry *entries = malloc(((size_t)recipe->sites + 1) * sizeof *entries);
    dmclp_status status = words && entries ? DMCLP_OK : error_memory(error);
    for (int32_t s = 0; status == DMCLP_OK && s < recipe->intervals; s++) {
        const double density = recipe_trait(recipe, TRAIT_DENSITY, s);
        struct matrix matrix = {0};
        status = reserve(&matrix, recipe->points, density * recipe->sites * recipe->points)
                     ? draw_rows(drawing, s, words, entries, &matrix, error)
                     : error_memory(error);
        if (status == DMCLP_OK)
            instance_set_matrix(instance, s, &matrix);
        matrix_free(&matrix);
    }
    free(words);
    free(entries);
    return status;
}

static dmclp_status draw_geometric(const struct family_drawing *drawing, struct instance *instance,
                                   struct error *error)
{
    const struct recipe *recipe = drawing->recipe;
    const struct random random = drawing->random;
    struct geometry *geometry = &instance->geometry;
    const enum stream site_stream = recipe->sites_are_points ? STREAM_POINTS : STREAM_SITES;
    geometry->metric = METRIC_PLANE;
    geometry->sites = draw_positions(stream_of(random, site_stream, 0), recipe->sites);
    geometry->points = draw_positions(stream_of(random, STREAM_POINTS, 0), recipe->points);
    if (!geometry->sites || !geometry->points)
        return error_memory(error);
    for (int32_t s = 0; s < recipe->intervals; s++) {
        const double radius = recipe_trait(recipe, TRAIT_RADIUS, s);
        const double outer = recipe_trait(recipe, TRAIT_OUTER_RADIUS, s);
        if (s > 0 && radius == recipe_trait(recipe, TRAIT_RADIUS, s - 1) &&
            outer == recipe_trait(recipe, TRAIT_OUTER_RADIUS, s - 1)) {
            instance->matrix_of[s] = instance->matrix_of[s - 1];
            continue;
        }
        struct matrix matrix = {0};
        const struct reach reach = {MEASURE_COORDINATES, .radii = {radius, outer}};
        TRY(spatial_matrix(geometry, recipe->sites, recipe->points, &reach, drawing->stop, &matrix,
                           error));
        /* An instance states only radii that hold in all its intervals. */
        instance->reach = s == 0 ? reach : (struct reach){0};
        instance_set_matrix(instance, s, &matrix);
    }
    return DMCLP_OK;
}

dmclp_status recipe_generate(const struct recipe *recipe, int64_t replicate, const atomic_int *stop,
                             struct instance **drawn, struct error *error)
{
    *drawn = NULL;
    TRY(size_check_memory(recipe_size(recipe).bytes, error));
    TRY(recipe_check_draws(recipe, error));
    struct instance *instance = *drawn =
        instance_new(recipe->sites, recipe->points, recipe->intervals);
    if (!instance)
        return error_memory(error);
    for (int32_t s = 0; s < recipe->times.count; s++)
        instance->times[s] = recipe->times.values[s];
    const struct random random = {
        {recipe->seed, recipe->paired ? PAIRED_KEY : hash_recipe(recipe, instance)},
        {0, 0, 0, replicate}};
    for (int32_t s = 0; s < recipe->intervals; s++) {
        TRY(stop_check(stop, error));
        instance->k[s] = (int32_t)recipe_trait(recipe, TRAIT_K, s);
        draw_weights(stream_of(random, STREAM_WEIGHTS, s),
                     recipe_trait(recipe, TRAIT_WEIGHT_MIN, s),
                     recipe_trait(recipe, TRAIT_WEIGHT_MAX, s), instance_weights(instance, s),
                     recipe->points);
    }
    const struct family_drawing drawing = {recipe, random, stop};
    return recipe->family == FAMILY_UNIFORM ? draw_uniform(&drawing, instance, error)
                                            : draw_geometric(&drawing, instance, error);
}
