/* Scores given plans on the instances of a source, for `evaluate`. */
#ifndef DMCLP_CLI_EVALUATION_H
#define DMCLP_CLI_EVALUATION_H

#include "io/result/plan_list.h"
#include "model/score.h"

struct evaluation {
    struct source *source;
    struct plan_list list;
    struct options options;
    int32_t threads;
    bool compares; /* each instance is also solved, for as many sites */
    bool prints_json;
};

struct evaluated {
    const struct instance *instance;
    struct solution *plans, *best; /* `best` is NULL unless the evaluation compares */
    struct scorecard card;
};

/* Loads an instance and places one of the list's schedules on it. Then scores that, on so many
 * threads. Any thread may call these; call evaluated_free even after a failure. */
dmclp_status evaluated_load(const struct evaluation *evaluation, int64_t number, size_t schedule,
                            const struct listener *listener, struct evaluated *evaluated,
                            struct error *error);
dmclp_status evaluated_score(const struct evaluation *evaluation, int32_t threads,
                             struct evaluated *evaluated, struct error *error);
void evaluated_free(const struct evaluation *evaluation, struct evaluated *evaluated);

/* A line of JSON with the score, or else the failure. A lone instance has no sweep. */
bool evaluated_print_json(const struct sweep *sweep, int64_t number, struct evaluated *evaluated,
                          const char *failure);

/* Prints the spread of the scores over each group of instances. Members that cannot be loaded are
 * left out, and then the status is DMCLP_E_IO. */
dmclp_status evaluate_groups(const struct evaluation *evaluation, struct error *error);

#endif
