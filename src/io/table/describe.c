/* The last lines of what a run says that it understood: the counts, and the demand out of reach. */
#include "io/table/table.h"

#include "base/array.h"
#include "base/number.h"
#include "base/quoted.h"
#include "model/layout.h"

#include <math.h>
#include <stdlib.h>

static void tell_counts(const struct instance *instance, const struct listener *listener)
{
    int32_t rules[SITE_FORBIDDEN + 1] = {0};
    for (int32_t site = 0; site < instance->sites; site++)
        rules[instance_site_rule(instance, site)]++;
    struct error detail = {""};
    if (rules[SITE_FREE] < instance->sites)
        error_write(&detail, " (%d required, %d forbidden)", rules[SITE_REQUIRED],
                    rules[SITE_FORBIDDEN]);
    notify(listener, NOTICE_INFO, "%d site%s%s, %d point%s, %d interval%s", instance->sites,
           plural(instance->sites), detail.message, instance->points, plural(instance->points),
           instance->intervals, plural(instance->intervals));
}

/* Marks the points that are out of reach in some interval, and gives the share of the weight that
 * is in reach, over time. */
static double reachable_share(const struct instance *instance, bool *row_in_reach, bool *missed)
{
    double total = 0, reachable = 0;
    for (int32_t s = 0; s < instance->intervals; s++) {
        const struct matrix *matrix = instance_matrix(instance, s);
        const int32_t choices = layout_free_choices(instance, instance->k[s]);
        /* Intervals in a row mostly have the same matrix and k, and so the same points in reach. */
        const bool is_new = s == 0 || matrix != instance_matrix(instance, s - 1) ||
                            instance->k[s] != instance->k[s - 1];
        for (int32_t row = 0; is_new && row < matrix->rows; row++)
            row_in_reach[row] = layout_can_cover(instance, matrix_row(matrix, row), choices);
        const double length = instance->times[s + 1] - instance->times[s];
        const double *weights = instance_weights(instance, s);
        for (int32_t j = 0; j < instance->points; j++) {
            const bool in_reach = row_in_reach[matrix->row_of[j]];
            missed[j] |= !in_reach;
            total += length * weights[j];
            reachable += in_reach ? length * weights[j] : 0;
        }
    }
    return total > 0 ? reachable / total : 1;
}

dmclp_status table_describe(const struct instance *instance, const struct listener *listener,
                            struct error *error)
{
    if (!listener)
        return DMCLP_OK;
    bool *missed = array_new(2 * (size_t)instance->points, sizeof(bool));
    if (!missed)
        return error_memory(error);
    tell_counts(instance, listener);
    const double share = reachable_share(instance, missed + instance->points, missed);
    struct listing names = {0};
    for (int32_t j = 0; j < instance->points; j++)
        if (missed[j])
            listing_add(&names, LABEL(&instance->point_ids, j));
    free(missed);
    if (names.count == 0) {
        notify(listener, NOTICE_INFO, "no point is unreachable");
        return DMCLP_OK;
    }
    /* Rounded down, so that a ceiling below all of the weight never reads 100. */
    const double percent = floor(1e4 * share + 1e-9) / 100;
    notify(listener, share > 0 ? NOTICE_INFO : NOTICE_WARNING,
           "%d point%s unreachable by any plan%s, which puts the ceiling at %s%% of the weight: %s",
           (int32_t)names.count, names.count == 1 ? " is" : "s are",
           instance->intervals > 1 ? " in some interval" : "", number_text(percent).text,
           listing_text(&names));
    return DMCLP_OK;
}
