/* Solves the first instance of a sweep file, and prints a line for each dive of the
 * rounds that could be shared: the work of one of its nodes, the share of its quota that it used,
 * the number of nodes that it left, and their mean size. */
#include "base/array.h"
#include "batch/sharing/lender.h"
#include "io/source/source.h"
#include "solve/plans/generation.h"
#include "solve/search/round.h"
#include "solve/solver.h"

#include <stdlib.h>

static void lend_nothing(void *user, struct round *round)
{
    (void)user, (void)round;
}

static void print_dives(void *user, struct round *round, const struct search *search)
{
    (void)user, (void)search;
    for (int32_t n = 0; n < round->count && round->engine != &GENERATION_ENGINE; n++) {
        const struct dive *dive = &round->slots[n]->dive;
        const struct nodes *left = &round->slots[n]->output.stack;
        size_t bytes = 0;
        for (size_t at = 0; at < left->count; at++)
            bytes += left->items[at]->size;
        printf("%lld %.4f %zu %zu\n", (long long)(dive->work / MAX(dive->nodes, 1)),
               (double)dive->work / (double)round->quota, left->count, bytes / MAX(left->count, 1));
    }
}

static dmclp_status solve_first(struct source *source, const char *work_limit, struct error *error)
{
    const struct round_runner runner = {NULL, lend_nothing, print_dives, LEAST_SHARED_WORK};
    struct options options = {0};
    struct solve_request request = {.options = &options, .runner = &runner};
    TRY(options_set(&options, "work-limit", work_limit, error));
    TRY(source_load(source, 0, &request.instance, error));
    struct solution *solution = solution_new(request.instance);
    const dmclp_status status =
        solution ? solve_instance(&request, solution, error) : error_memory(error);
    free(solution);
    source_release(source, request.instance);
    return status;
}

int main(int argc, char **argv)
{
    struct source *source = NULL;
    struct error error = {"usage: record_dives SWEEP-FILE WORK-LIMIT"};
    const bool solved = argc == 3 &&
                        source_open_sweep(argv[1], NULL, &source, &error) == DMCLP_OK &&
                        solve_first(source, argv[2], &error) == DMCLP_OK;
    if (!solved)
        fprintf(stderr, "%s\n", error.message);
    source_free(source);
    return !solved;
}
