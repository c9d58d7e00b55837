#include "test.h"

#include "io/source/edit_options.h"
#include "model/scenario.h"
#include "model/score.h"

#include <stdlib.h>
#include <string.h>

/* Three sites and three points, of weights 1, 2 and 4 and then twice that. Site 1 covers point 1,
 * sites 2 and 3 together cover point 2, and nothing covers point 3. */
static struct instance *small_instance(void)
{
    static const struct entry entries[] = {
        {0, DEGREE_FULL}, {1, DEGREE_FULL / 2}, {2, DEGREE_FULL / 2}};
    const struct row rows[] = {{entries, 1}, {entries + 1, 2}, {entries, 0}};
    struct instance *instance = instance_new(3, 3, 2);
    struct matrix matrix = {0};
    for (int32_t j = 0; j < 3; j++) {
        CU_ASSERT(matrix_add_point(&matrix, rows[j]));
        instance->weights[j] = 1 << j;
        instance->weights[3 + j] = 2 << j;
    }
    instance_set_matrix(instance, 0, &matrix);
    return instance;
}

static dmclp_status edit(struct instance *instance, struct source_edits typed, struct error *error)
{
    struct arena arena = {0};
    struct edits edits;
    dmclp_status status = edit_options_parse(&typed, &arena, &edits, error);
    if (status == DMCLP_OK)
        status = edits_apply(&edits, instance, error);
    arena_free(&arena);
    return status;
}

TEST(edits, change_a_derived_instance_and_not_its_base)
{
    struct instance *base = small_instance(), *derived = instance_derive(base);
    struct error error;
    const struct source_edits typed = {.k = "2,1", .times = "0,1,4", .require = "3", .forbid = "1"};
    CU_ASSERT_EQUAL(edit(derived, typed, &error), DMCLP_OK);
    CU_ASSERT(derived->k[0] == 2 && derived->k[1] == 1 && derived->times[2] == 4);
    CU_ASSERT_EQUAL(instance_site_rule(derived, 0), SITE_FORBIDDEN);
    CU_ASSERT_EQUAL(instance_site_rule(derived, 2), SITE_REQUIRED);
    CU_ASSERT_PTR_EQUAL(derived->matrices[0].entries, base->matrices[0].entries);
    CU_ASSERT_EQUAL(edit(derived, (struct source_edits){.k = "x", .any_k = true}, &error),
                    DMCLP_OK);
    CU_ASSERT_EQUAL(derived->k[1], 2);
    instance_free(derived);
    CU_ASSERT(base->k[0] == 0 && base->times[2] == 2 && !base->site_rules);
    CU_ASSERT_EQUAL(matrix_point(&base->matrices[0], 1).entries[1].site, 2);
    instance_free(base);
}

TEST(edits, name_what_does_not_fit)
{
    static const struct {
        struct source_edits typed;
        const char *words;
    } cases[] = {{{.k = "1,2,3"}, "-k has 3 values for 2 intervals"},
                 {{.k = "1.5"}, "whole number"},
                 {{.k = ""}, "-k has 0 values"},
                 {{.times = "0,1"}, "give 3"},
                 {{.times = "0,1,noon"}, "'noon' must be a number"},
                 {{.require = "4"}, "--require: no site has the id '4'"},
                 {{.require = "2", .forbid = "2"}, "both required and forbidden"}};
    for (size_t at = 0; at < sizeof cases / sizeof *cases; at++) {
        struct instance *instance = small_instance();
        struct error error = {""};
        CU_ASSERT_EQUAL(edit(instance, cases[at].typed, &error), DMCLP_E_INPUT);
        CU_ASSERT_PTR_NOT_NULL(strstr(error.message, cases[at].words));
        instance_free(instance);
    }
}

TEST(edits, name_no_flag_for_a_key_of_a_sweep_file)
{
    struct instance *instance = small_instance();
    struct error error;
    const struct scenario scenario = {.edits.times = {1, (const double[]){0}}};
    CU_ASSERT_EQUAL(scenario_check(&scenario, instance, &error), DMCLP_E_INPUT);
    CU_ASSERT_EQUAL(strncmp(error.message, "times has", strlen("times has")), 0);
    instance_free(instance);
}

TEST(score, follows_each_intervals_own_plan)
{
    struct instance *instance = small_instance();
    struct error error;
    CU_ASSERT_EQUAL(edit(instance, (struct source_edits){.k = "1,2", .times = "0,3,4"}, &error),
                    DMCLP_OK);
    struct solution *plans = solution_new(instance);
    plans->results[1].open[0] = 1;
    plans->results[1].open[1] = 2;
    struct scorecard card;
    CU_ASSERT_FATAL(scorecard_fill(&card, instance, NULL, plans, &error) == DMCLP_OK);
    const struct interval_result *scored = card.plans->results;
    CU_ASSERT(scored[0].value == 1 && scored[0].reachable_weight == 1);
    CU_ASSERT(scored[1].value == 4 && scored[1].reachable_weight == 6);
    CU_ASSERT(card.totals.integral == 7 && card.totals.objective == 1.75);
    CU_ASSERT(card.totals.total_weight == 8.75);
    CU_ASSERT(card.uncovered_count == 2 && card.unreachable_count == 1 && card.unreachable[0] == 2);
    scorecard_free(&card);
    free(plans);
    instance_free(instance);
}
