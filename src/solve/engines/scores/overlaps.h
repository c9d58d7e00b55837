/* The pair bound. The first rule of scores pays a site half of each point that it only helps,
 * whether or not a second site can be found. But two sites can share at most their overlap: the
 * weight of the points that both help. So in half units, a site earns twice the weight that it
 * covers alone, plus its overlaps with the other chosen sites, and never more than its score.
 *
 * Overlaps only fall as sites open, so a node's table holds for all nodes below it. */
#ifndef DMCLP_SOLVE_ENGINES_SCORES_OVERLAPS_H
#define DMCLP_SOLVE_ENGINES_SCORES_OVERLAPS_H

#include "solve/engines/scores/lanes.h"

enum {
    MOST_PAIR_CHOICES = 6, /* the bound serves nodes with up to so many sites left to choose */
    COLUMN_GROUP = 16,     /* rows of columns are padded to a multiple of this */
};

/* A column for each candidate of the node that made it. Its numbers, and those of the bound, are in
 * steps of 2 ^ shift, rounded up. */
struct overlap_table {
    int32_t shift;
    size_t stride;
    int32_t *column_of_row;
    int16_t *overlaps; /* columns x stride; 0 for a column with itself */
};

/* A node's candidates, best first. */
struct candidate_list {
    int32_t count;
    int32_t children; /* so many of the first may lead to a better plan */
    int32_t *rows, *scores;
    int32_t *alone; /* by row: the weight that it covers alone; set only by the first rule */
};

/* The bound at one node. */
struct pair_bound {
    const struct overlap_table *table; /* its own, one from above, or NULL */
    struct overlap_table own;
    int32_t choices;
    int32_t *columns;       /* per candidate */
    int16_t *place;         /* per column: its candidate's number, or -1 */
    int16_t *alone, *score; /* per column, in half units */
    int16_t *earnings;      /* children x stride: what each later candidate can earn in the child */
    int16_t *peaks;         /* scratch: a COLUMN_GROUP per child */
    int32_t *listed;        /* scratch */
    int32_t *most;          /* per child: its largest earning */
};

struct overlap_kernel {
    /* Fills in the overlaps of these rows. `scratch` has room for `count` + ROW_GROUP grid rows. */
    void (*tabulate)(const struct byte_grid *grid, struct demand_lanes demand, const int32_t *rows,
                     int32_t count, uint8_t *scratch, const struct overlap_table *table);

    /* Sets the earnings and their largest. Each includes the other half of what the candidate
     * shares with the child's own site, which then earns only what it covers alone. */
    void (*find_earnings)(const struct pair_bound *bound, int32_t count, int32_t children);
};

DECLARE_KERNELS(overlap_kernel);

/* Room for a node with this many choices, of at most `columns` candidates. Test arena->failed. */
void pair_bound_reserve(struct pair_bound *bound, int32_t choices, int32_t columns, int32_t rows,
                        struct arena *arena);

/* Makes a table for the node and those below it. */
void pair_bound_tabulate(struct pair_bound *bound, const struct overlap_kernel *kernel,
                         const struct byte_grid *grid, struct demand_lanes demand,
                         const struct candidate_list *list, uint8_t *scratch);

/* Finds the earnings, and lowers each child's gain to what its largest earning allows. */
void pair_bound_lower(struct pair_bound *bound, const struct overlap_kernel *kernel,
                      const struct candidate_list *list, int64_t *gains);

/* Lists in `rows` those of the candidates after `child` and before `end` that can help it to gain
 * `missing`. Returns their number, or -1 if the child cannot gain that. */
int32_t pair_bound_narrow(const struct pair_bound *bound, const struct candidate_list *list,
                          int32_t child, int32_t end, int64_t missing, int32_t *rows);

#endif
