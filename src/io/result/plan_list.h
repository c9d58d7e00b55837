/* Plans that a user gives, by the ids of their sites, so that they suit any instance that has
 * those. They come from a result file, from a table, or from a list of ids. */
#ifndef DMCLP_IO_RESULT_PLAN_LIST_H
#define DMCLP_IO_RESULT_PLAN_LIST_H

#include "io/source/source.h"
#include "model/solution.h"

/* One site in one interval. */
struct plan_line {
    const char *interval;      /* a number from 1, or a name; NULL for all intervals */
    const char *interval_name; /* where a result has one beside the number; or NULL */
    const char *site;          /* or NULL */
    int32_t line;              /* in a table; otherwise 0 */
    bool is_closed;
};

/* All zeros is an empty list. */
struct plan_list {
    const char *name;     /* of the file or the option, for messages */
    struct id_list typed; /* if they come from an option, which may name a site twice */
    bool has_flags;       /* a column of the table marks the open sites */
    struct plan_line *lines;
    size_t line_count, line_capacity;
    /* A result has a schedule for each row. Other inputs have one. */
    struct listed_schedule {
        size_t end_line;
        const int32_t *choices; /* per parameter */
    } * schedules;
    size_t schedule_count, schedule_capacity;
    /* A table's unused columns whose cells differ, each with two of those. */
    struct varied_column {
        const char *name, *cells[2];
    } * varied;
    int32_t varied_count;
    struct results *results; /* or NULL */
    struct arena memory;
};

/* Call plan_list_free even after a failure. */
dmclp_status plan_list_read(struct plan_list *list, const char *path,
                            const struct listener *listener, struct error *error);
dmclp_status plan_list_of_ids(struct plan_list *list, const char *option, const char *ids,
                              struct error *error);
void plan_list_free(struct plan_list *list);

/* The only schedule, or else the only one whose swept values are those of this instance, and whose
 * swept rules are those of these options. For a stack, `number` is that of a member. */
dmclp_status plan_list_choose(const struct plan_list *list, const struct source *source,
                              int64_t number, const struct options *options, size_t *schedule,
                              struct error *error);

/* Gives each interval's k and open sites, to free(). The required sites open too, which the
 * listener is told. The instance's own k plays no part. Any thread may call it. */
dmclp_status plan_list_place(const struct plan_list *list, size_t schedule,
                             const struct instance *instance, const struct listener *listener,
                             struct solution **plans, struct error *error);

#endif
