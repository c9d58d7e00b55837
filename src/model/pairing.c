#include "base/array.h"
#include "model/moves.h"
#include "model/spatial.h"

#include <math.h>
#include <stdlib.h>

/* The Hungarian method is cubic where all moves go one way. So beyond ALWAYS_LEAST_MOVES it may
 * measure only so many distances for each move, and so many in all. After that the sites are split
 * into regions of at most MOVES_PER_REGION. */
static const double MOST_DISTANCES_PER_MOVE = 1e5, MOST_DISTANCES = 2e8;
enum { MOVES_PER_REGION = 250 };

/* A site that closes or opens. */
struct move_end {
    struct cartesian place;
    double order;    /* its coordinate on the axis of a split */
    int32_t at;      /* in its list of sites */
    int32_t partner; /* of a column: that of its row, plus 1; or 0 */
};

struct move_ends {
    struct move_end *items;
    int32_t count;
};

/* Each of the fewer sites, the rows, gets one of the others, the columns. Both count from 1, and
 * column 0 stands for the row that is being added. */
struct assignment {
    bool on_earth;
    struct move_ends rows, columns;
    int32_t *row_of, *previous; /* per column */
    double *row_potential, *column_potential, *slack;
    bool *visited;
};

/* On the unit sphere, the series of the arcsine is exact to 1e-14 for arcs of up to 100 km. */
static double distance_between(bool on_earth, struct cartesian a, struct cartesian b)
{
    const double x = a.x - b.x, y = a.y - b.y, z = a.z - b.z, squared = x * x + y * y + z * z;
    const double chord = sqrt(squared);
    if (!on_earth)
        return chord;
    return chord < 0.016 ? chord * (1 + squared * (1.0 / 24 + squared * (3.0 / 640)))
                         : 2 * asin(MIN(chord / 2, 1));
}

/* One step of Dijkstra's search from a column's row. Returns the nearest column not yet visited.
 * Among equals a free one comes first, since it ends the search. */
static int32_t visit_column(const struct assignment *assignment, int32_t column)
{
    const int32_t *row_of = assignment->row_of;
    const struct cartesian from = assignment->rows.items[row_of[column] - 1].place;
    const double potential = assignment->row_potential[row_of[column]];
    double *slack = assignment->slack, step = INFINITY;
    int32_t nearest = 0;
    assignment->visited[column] = true;
    for (int32_t other = 1; other <= assignment->columns.count; other++) {
        if (assignment->visited[other])
            continue;
        const double reduced = distance_between(assignment->on_earth, from,
                                                assignment->columns.items[other - 1].place) -
                               potential - assignment->column_potential[other];
        if (reduced < slack[other]) {
            slack[other] = reduced;
            assignment->previous[other] = column;
        }
        if (nearest == 0 || slack[other] < step ||
            (slack[other] == step && row_of[nearest] && !row_of[other]))
            step = slack[nearest = other];
    }
    for (int32_t other = 0; other <= assignment->columns.count; other++)
        if (assignment->visited[other]) {
            assignment->row_potential[row_of[other]] += step;
            assignment->column_potential[other] -= step;
        } else {
            slack[other] -= step;
        }
    return nearest;
}

/* The Hungarian method: each row is added along a shortest augmenting path. It gives the columns
 * their partners, unless that takes more distances than are allowed. */
static bool assign(const struct assignment *assignment, double allowed)
{
    const struct move_ends rows = assignment->rows, columns = assignment->columns;
    int32_t *row_of = assignment->row_of;
    for (int32_t column = 0; column <= columns.count; column++) {
        row_of[column] = 0;
        assignment->row_potential[column] = assignment->column_potential[column] = 0;
    }
    for (int32_t row = 1; row <= rows.count; row++) {
        for (int32_t column = 0; column <= columns.count; column++) {
            assignment->slack[column] = INFINITY;
            assignment->visited[column] = false;
            assignment->previous[column] = 0;
        }
        int32_t column = 0;
        for (row_of[0] = row; row_of[column] != 0; column = visit_column(assignment, column))
            if ((allowed -= columns.count) < 0)
                return false;
        for (; column != 0; column = assignment->previous[column])
            row_of[column] = row_of[assignment->previous[column]];
    }
    for (int32_t column = 1; column <= columns.count; column++)
        columns.items[column - 1].partner =
            row_of[column] ? rows.items[row_of[column] - 1].at + 1 : 0;
    return true;
}

static double coordinate(struct cartesian place, int axis)
{
    return axis == 0 ? place.x : axis == 1 ? place.y : place.z;
}

static int widest_axis(struct move_ends ends)
{
    int widest = 0;
    double width = 0;
    for (int axis = 0; axis < 3; axis++) {
        double least = INFINITY, most = -INFINITY;
        for (const struct move_end *end = ends.items; end < ends.items + ends.count; end++) {
            least = MIN(least, coordinate(end->place, axis));
            most = MAX(most, coordinate(end->place, axis));
        }
        widest = most - least > width ? axis : widest;
        width = MAX(width, most - least);
    }
    return widest;
}

static int by_order(const void *one, const void *other)
{
    const struct move_end *a = one, *b = other;
    return a->order != b->order ? (a->order > b->order) - (a->order < b->order) : a->at - b->at;
}

static void sort_along(struct move_ends ends, int axis)
{
    for (struct move_end *end = ends.items; end < ends.items + ends.count; end++)
        end->order = coordinate(end->place, axis);
    qsort(ends.items, ends.count, sizeof *ends.items, by_order);
}

/* Halves the rows. The columns are cut as near to the same place as leaves enough on each side. */
static void assign_by_regions(struct assignment assignment)
{
    const struct move_ends rows = assignment.rows, columns = assignment.columns;
    if (rows.count <= MOVES_PER_REGION) {
        assign(&assignment, INFINITY);
        return;
    }
    const int axis = widest_axis(rows);
    sort_along(rows, axis);
    sort_along(columns, axis);
    const int32_t half = rows.count / 2;
    int32_t cut = half;
    while (columns.count - cut > rows.count - half &&
           columns.items[cut].order < rows.items[half].order)
        cut++;
    assignment.rows.count = half;
    assignment.columns.count = cut;
    assign_by_regions(assignment);
    assignment.rows = (struct move_ends){rows.items + half, rows.count - half};
    assignment.columns = (struct move_ends){columns.items + cut, columns.count - cut};
    assign_by_regions(assignment);
}

static struct move_ends ends_of(const struct geometry *geometry, struct site_list list,
                                struct arena *arena)
{
    struct move_end *ends = TAKE(arena, struct move_end, list.count);
    for (int32_t at = 0; ends && at < list.count; at++)
        ends[at] =
            (struct move_end){spatial_place(geometry, geometry->sites[list.sites[at]]), .at = at};
    return (struct move_ends){ends, list.count};
}

/* `partner` receives, for each closed site's place in its list, that of an opened one plus 1. */
static void pair_up(const struct geometry *geometry, struct site_list closed,
                    struct site_list opened, struct arena *arena, int32_t *partner)
{
    const int32_t moves = MIN(closed.count, opened.count),
                  size = MAX(closed.count, opened.count) + 1;
    if (!geometry->sites) {
        for (int32_t at = 0; at < moves; at++)
            partner[at] = at + 1;
        return;
    }
    const bool rises = opened.count > closed.count;
    const struct assignment assignment = {
        .on_earth = geometry->metric == METRIC_EARTH,
        .rows = ends_of(geometry, rises ? closed : opened, arena),
        .columns = ends_of(geometry, rises ? opened : closed, arena),
        .row_of = TAKE(arena, int32_t, size),
        .previous = TAKE(arena, int32_t, size),
        .row_potential = TAKE(arena, double, size),
        .column_potential = TAKE(arena, double, size),
        .slack = TAKE(arena, double, size),
        .visited = TAKE(arena, bool, size),
    };
    if (arena->failed || !assignment.rows.items || !assignment.columns.items)
        return;
    if (!assign(&assignment, moves <= ALWAYS_LEAST_MOVES
                                 ? INFINITY
                                 : fmin(MOST_DISTANCES_PER_MOVE * moves, MOST_DISTANCES)))
        assign_by_regions(assignment);
    for (int32_t at = 0; at < size - 1; at++) {
        const struct move_end *column = &assignment.columns.items[at];
        if (column->partner > 0)
            partner[rises ? column->partner - 1 : column->at] =
                rises ? column->at + 1 : column->partner;
    }
}

static int32_t relocate(const struct geometry *geometry, struct site_list closed,
                        struct site_list opened, struct arena *arena,
                        struct relocation **relocations)
{
    int32_t *partner = TAKE_ZEROS(arena, int32_t, closed.count), count = 0;
    *relocations = TAKE(arena, struct relocation, closed.count);
    if (arena->failed)
        return -1;
    if (closed.count > 0 && opened.count > 0)
        pair_up(geometry, closed, opened, arena, partner);
    for (int32_t n = 0; n < closed.count; n++)
        if (partner[n] > 0) {
            const int32_t from = closed.sites[n], to = opened.sites[partner[n] - 1];
            const double distance =
                geometry->sites
                    ? spatial_distance(geometry, geometry->sites[from], geometry->sites[to])
                    : NAN;
            (*relocations)[count++] = (struct relocation){from, to, distance};
        }
    return arena->failed ? -1 : count;
}

int32_t relocations_into(const struct instance *instance, const struct interval_result *results,
                         int32_t interval, struct arena *arena, struct relocation **relocations)
{
    struct switching switching = {0};
    const int32_t count =
        switching_find(&switching, instance, results, instance->intervals, interval)
            ? relocate(&instance->geometry, switching.closed, switching.opened, arena, relocations)
            : -1;
    switching_free(&switching);
    return count;
}
