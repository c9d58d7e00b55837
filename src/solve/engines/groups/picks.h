/* A pick is so many sites, yet to be chosen, from one group. Its best degree at a point is the sum
 * of that many of the group's largest. A split says how many come from each half of the group.
 *
 * Degrees and weights are rounded up, so the lanes never undervalue a plan. */
#ifndef DMCLP_SOLVE_ENGINES_GROUPS_PICKS_H
#define DMCLP_SOLVE_ENGINES_GROUPS_PICKS_H

#include "solve/engines/groups/slack.h"
#include "solve/search/search.h"

/* The sites as the leaves of a binary tree, in which those that cover much the same points are
 * close. A group is the set of sites under one of its vertices. */
struct site_group {
    int32_t halves[2]; /* earlier groups; unused for a single site */
    int32_t size;
    int32_t first;    /* its sites are order[first] up to order[first + size] */
    double looseness; /* what its best degrees supply beyond its mean site */
};

struct hierarchy {
    int32_t count;
    struct site_group *groups; /* group i is site i, and the last holds all sites */
    int32_t *order;
};

/* The problem must have a site. False means out of memory or out of time. */
bool hierarchy_build(struct hierarchy *hierarchy, struct search *search);

struct pick {
    const int16_t *degrees; /* per lane: the best, at most WHOLE_DEGREE */
    struct case_table cases;
    int32_t group, sites;
    int32_t splits;          /* 0 if it is the whole group */
    int32_t halves[2];       /* split s gives the picks halves[0] + s and halves[1] - s */
    float looseness;         /* its group's, or -1 if it has no splits */
    uint8_t split_of[CASES]; /* the split that each case falls under; ascending */
};

/* All picks of up to k sites. It depends only on the problem. */
struct pick_table {
    struct hierarchy hierarchy;
    int32_t count, root; /* the root picks k of all sites */
    struct pick *picks;  /* group by group, from 0 sites up */
    size_t lanes, quads; /* both padded */
    uint8_t *weights;    /* per lane, in units */
    int64_t unit;        /* a plan is worth at most secured + unit * (its covered lanes' weights) */
};

/* A node of the search: picks from groups that share no site, of k sites in all. */
struct pick_list {
    int32_t count;
    int32_t picks[MOST_PICKS];
};

/* Puts the halves of a split in place of the pick at `place`. */
static inline void split_pick(const struct pick_table *table, struct pick_list *list, int32_t place,
                              int32_t split)
{
    const struct pick *pick = &table->picks[list->picks[place]];
    const int32_t left = pick->halves[0] + split, right = pick->halves[1] - split;
    list->picks[place] = table->picks[left].sites > 0 ? left : right;
    if (table->picks[left].sites > 0 && table->picks[right].sites > 0)
        list->picks[list->count++] = right;
}

/* The place of the loosest pick that has splits, or -1. */
static inline int32_t loosest_pick(const struct pick_table *table, const struct pick_list *list)
{
    int32_t loosest = -1;
    float most = -1;
    for (int32_t place = 0; place < list->count; place++) {
        const float looseness = table->picks[list->picks[place]].looseness;
        loosest = looseness > most ? place : loosest;
        most = looseness > most ? looseness : most;
    }
    return loosest;
}

/* Whether k is from 1 to MOST_PICKS, and the table would not be too large. */
bool pick_table_fits(const struct problem *problem);

/* For a problem that fits. NULL means out of memory or out of time. */
struct pick_table *pick_table_new(struct search *search);

/* Gives their cases to the small picks that have splits, once all picks have their degrees.
 * False means out of memory or out of time. */
bool tabulate_cases(const struct pick_table *table, struct search *search);

#endif
