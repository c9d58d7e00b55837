#include "model/pairing.h"

#include "base/array.h"
#include "model/spatial.h"

#include <math.h>

/* Each of the fewer sites, the rows, gets one of the others, the columns. Both count from 1, and
 * column 0 stands for the row that is being added. */
struct assignment {
    const struct geometry *geometry;
    const int32_t *row_site, *column_site;
    int32_t rows, columns;
    int32_t *row_of, *previous; /* per column */
    double *row_potential, *column_potential, *slack;
    bool *visited;
};

static double reduced_distance(const struct assignment *assignment, int32_t row, int32_t column)
{
    const struct position *places = assignment->geometry->sites;
    return spatial_distance(assignment->geometry, places[assignment->row_site[row - 1]],
                            places[assignment->column_site[column - 1]]) -
           assignment->row_potential[row] - assignment->column_potential[column];
}

/* One step of Dijkstra's search from a column's row. Returns the nearest column not yet visited. */
static int32_t visit_column(const struct assignment *assignment, int32_t column)
{
    double *slack = assignment->slack;
    int32_t nearest = 0;
    assignment->visited[column] = true;
    for (int32_t other = 1; other <= assignment->columns; other++) {
        if (assignment->visited[other])
            continue;
        const double distance = reduced_distance(assignment, assignment->row_of[column], other);
        if (distance < slack[other]) {
            slack[other] = distance;
            assignment->previous[other] = column;
        }
        nearest = nearest == 0 || slack[other] < slack[nearest] ? other : nearest;
    }
    const double step = slack[nearest];
    for (int32_t other = 0; other <= assignment->columns; other++)
        if (assignment->visited[other]) {
            assignment->row_potential[assignment->row_of[other]] += step;
            assignment->column_potential[other] -= step;
        } else {
            slack[other] -= step;
        }
    return nearest;
}

/* The Hungarian method: each row is added along a shortest augmenting path. */
static void assign(const struct assignment *assignment)
{
    for (int32_t row = 1; row <= assignment->rows; row++) {
        for (int32_t column = 0; column <= assignment->columns; column++) {
            assignment->slack[column] = INFINITY;
            assignment->visited[column] = false;
            assignment->previous[column] = 0;
        }
        int32_t column = 0;
        assignment->row_of[0] = row;
        while (assignment->row_of[column] != 0)
            column = visit_column(assignment, column);
        for (; column != 0; column = assignment->previous[column])
            assignment->row_of[column] = assignment->row_of[assignment->previous[column]];
    }
}

/* `partner` receives, for each closed site's place in its list, that of an opened one plus 1. */
static void pair_up(const struct geometry *geometry, const int32_t *closed, int32_t closed_count,
                    const int32_t *opened, int32_t opened_count, struct arena *arena,
                    int32_t *partner)
{
    const bool rises = opened_count > closed_count;
    const size_t size = (size_t)MAX(closed_count, opened_count) + 1;
    const struct assignment assignment = {
        .geometry = geometry,
        .row_site = rises ? closed : opened,
        .column_site = rises ? opened : closed,
        .rows = MIN(closed_count, opened_count),
        .columns = MAX(closed_count, opened_count),
        .row_of = TAKE_ZEROS(arena, int32_t, size),
        .previous = TAKE(arena, int32_t, size),
        .row_potential = TAKE_ZEROS(arena, double, size),
        .column_potential = TAKE_ZEROS(arena, double, size),
        .slack = TAKE(arena, double, size),
        .visited = TAKE(arena, bool, size),
    };
    if (arena->failed)
        return;
    if (geometry->sites)
        assign(&assignment);
    for (int32_t column = 1; column <= assignment.columns; column++) {
        const int32_t row =
            geometry->sites ? assignment.row_of[column] : column * (column <= assignment.rows);
        if (row > 0)
            partner[(rises ? row : column) - 1] = rises ? column : row;
    }
}

int32_t relocations_into(const struct instance *instance, const struct interval_result *results,
                         int32_t interval, struct arena *arena, struct relocation **relocations)
{
    const struct interval_result *now = &results[interval];
    const bool cyclic = results->lead_in.changes.switches > 0 && !instance->start;
    const int32_t earlier = interval > 0 ? interval - 1 : cyclic ? instance->intervals - 1 : 0;
    const bool started = interval == 0 && instance->start;
    int8_t *change = TAKE_ZEROS(arena, int8_t, instance->sites);
    int32_t *closed = TAKE(arena, int32_t, instance->sites), closed_count = 0;
    int32_t *opened = TAKE(arena, int32_t, now->k), opened_count = 0, count = 0;
    int32_t *partner = TAKE_ZEROS(arena, int32_t, instance->sites);
    *relocations = TAKE(arena, struct relocation, now->k);
    if (arena->failed)
        return -1;
    if (!now->outcome || !results[earlier].outcome)
        return 0;
    for (int32_t t = 0; t < now->k; t++)
        change[now->open[t]]++;
    for (int32_t t = 0; !started && t < results[earlier].k; t++)
        change[results[earlier].open[t]]--;
    for (int32_t i = 0; i < instance->sites; i++) {
        const int32_t gained = change[i] - (started && instance->start[i]);
        if (gained > 0)
            opened[opened_count++] = i;
        else if (gained < 0)
            closed[closed_count++] = i;
    }
    const struct geometry *geometry = &instance->geometry;
    pair_up(geometry, closed, closed_count, opened, opened_count, arena, partner);
    for (int32_t n = 0; n < closed_count; n++)
        if (partner[n] > 0) {
            const int32_t from = closed[n], to = opened[partner[n] - 1];
            const double distance =
                geometry->sites
                    ? spatial_distance(geometry, geometry->sites[from], geometry->sites[to])
                    : NAN;
            (*relocations)[count++] = (struct relocation){from, to, distance};
        }
    return arena->failed ? -1 : count;
}
