/* Site rules, schedules, given plans and files, through the public functions. */
#include "batch/small_run.h"
#include "dmclp.h"
#include "failing_allocation.h"
#include "io/source/source.h"
#include "test.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Each of three sites covers its own point. The best is site 0, and then site 2. */
static const double weights[] = {5, 3, 1, 1, 3, 6}, degrees[] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
static const int32_t ones[] = {1, 1};
static const char *const ids[] = {"a", "b", "c"};

static dmclp_solver *solver;
static dmclp_problem *problem;

static void begin(void)
{
    CU_ASSERT_EQUAL_FATAL(dmclp_solver_new(&solver), DMCLP_OK);
    dmclp_solver_set(solver, "threads", "1");
    CU_ASSERT_EQUAL_FATAL(dmclp_problem_arrays(solver, 2, 1, 3, 3, NULL, ones, weights, NULL, NULL,
                                               degrees, &problem),
                          DMCLP_OK);
}

static void end(void)
{
    dmclp_problem_free(problem);
    dmclp_solver_free(solver);
}

static double optimum(const dmclp_problem *of)
{
    dmclp_result *result;
    CU_ASSERT_EQUAL_FATAL(dmclp_solve(solver, of, &result), DMCLP_OK);
    CU_ASSERT_EQUAL(dmclp_result_outcome(result), DMCLP_OPTIMAL);
    const double integral = dmclp_result_integral(result);
    dmclp_result_free(result);
    return integral;
}

static bool refused(dmclp_status status, const char *words)
{
    const char *message = dmclp_solver_message(solver);
    return status == DMCLP_E_INPUT && strstr(message, words) && !strstr(message, "--");
}

TEST(api, edits_change_the_optimum_and_a_refused_one_changes_nothing)
{
    begin();
    CU_ASSERT(refused(dmclp_problem_require(solver, problem, (int32_t[]){0, 1}, 2), "required"));
    CU_ASSERT(refused(dmclp_problem_forbid(solver, problem, (int32_t[]){2, 3}, 2), "position 3"));
    CU_ASSERT(refused(dmclp_problem_set_k(solver, problem, (int32_t[]){2, 4}), "k is 4"));
    CU_ASSERT(refused(dmclp_problem_set_times(solver, problem, (double[]){0, 2, 2}), "increase"));
    CU_ASSERT_EQUAL(optimum(problem), 11);
    CU_ASSERT_EQUAL(dmclp_problem_forbid(solver, problem, (int32_t[]){2}, 1), DMCLP_OK);
    CU_ASSERT(refused(dmclp_problem_require(solver, problem, (int32_t[]){2}, 1), "both"));
    CU_ASSERT_EQUAL(optimum(problem), 8);
    CU_ASSERT_EQUAL(dmclp_problem_require(solver, problem, (int32_t[]){1}, 1), DMCLP_OK);
    CU_ASSERT_EQUAL(optimum(problem), 6);
    CU_ASSERT_EQUAL(dmclp_problem_set_k(solver, problem, (int32_t[]){2, 1}), DMCLP_OK);
    CU_ASSERT_EQUAL(dmclp_problem_set_times(solver, problem, (double[]){0, 10, 11}), DMCLP_OK);
    CU_ASSERT_EQUAL(optimum(problem), 83);
    end();
}

TEST(api, ids_are_distinct_text)
{
    begin();
    int32_t site;
    CU_ASSERT(refused(dmclp_problem_set_site_ids(solver, problem, (const char *[]){"a", "b", "a"}),
                      "'a'"));
    CU_ASSERT(refused(
        dmclp_problem_set_point_ids(solver, problem, (const char *[]){"a", "\xff", "c"}), "UTF-8"));
    CU_ASSERT_PTR_NULL(dmclp_problem_site_id(problem, 0));
    CU_ASSERT(dmclp_problem_find_site(solver, problem, "3", &site) == DMCLP_OK && site == 2);
    CU_ASSERT_EQUAL_FATAL(dmclp_problem_set_site_ids(solver, problem, ids), DMCLP_OK);
    CU_ASSERT_STRING_EQUAL(dmclp_problem_site_id(problem, 2), "c");
    CU_ASSERT(dmclp_problem_find_site(solver, problem, "b", &site) == DMCLP_OK && site == 1);
    CU_ASSERT(refused(dmclp_problem_find_site(solver, problem, "3", &site), "'3'"));
    end();
}

TEST(api, a_schedule_counts_moves_from_its_start)
{
    begin();
    dmclp_result *result;
    dmclp_interval second;
    dmclp_solver_set(solver, "move_cost", "2.5");
    CU_ASSERT_EQUAL(dmclp_problem_set_start(solver, problem, (int32_t[]){1}, 1), DMCLP_OK);
    CU_ASSERT_EQUAL_FATAL(dmclp_solve(solver, problem, &result), DMCLP_OK);
    CU_ASSERT_EQUAL(dmclp_result_integral(result), 3 + 6 - 2.5);
    CU_ASSERT(dmclp_result_moves(result) == 1 && dmclp_result_switches(result) == 1);
    CU_ASSERT_EQUAL(dmclp_result_interval(result, 1, &second), DMCLP_OK);
    CU_ASSERT(second.value == 6 && second.bound == 6 && second.moves == 1 &&
              second.total_weight == 10);
    CU_ASSERT_EQUAL(dmclp_result_interval(result, 2, &second), DMCLP_E_INPUT);
    double figures[4];
    CU_ASSERT(!dmclp_result_figures(
        result, (const char *[]){"status", "integral", "move_cost", "seconds", NULL}, figures));
    CU_ASSERT(figures[0] == DMCLP_OPTIMAL && figures[1] == 6.5 && figures[2] == 2.5 &&
              figures[3] > 0);
    CU_ASSERT(
        !dmclp_result_interval_figures(result, (const char *[]){"value", "end", NULL}, figures));
    CU_ASSERT(figures[0] == 3 && figures[1] == 6 && figures[2] == 1 && figures[3] == 2);
    CU_ASSERT(dmclp_result_figures(result, (const char *[]){"value", NULL}, figures));
    CU_ASSERT(dmclp_result_interval_figures(result, (const char *[]){"open", NULL}, figures));
    dmclp_result_free(result);
    dmclp_solver_set(solver, "cyclic", "yes");
    CU_ASSERT(refused(dmclp_solve(solver, problem, &result), "cyclic"));
    CU_ASSERT_EQUAL(dmclp_problem_set_start(solver, problem, NULL, 0), DMCLP_OK);
    CU_ASSERT_EQUAL(optimum(problem), 7);
    end();
}

TEST(api, a_starting_plan_is_checked_and_is_no_bound)
{
    begin();
    dmclp_result *result;
    CU_ASSERT(
        refused(dmclp_solve_from(solver, problem, (int32_t[]){1, 2}, (int32_t[]){0, 1, 2}, &result),
                "k is 1"));
    CU_ASSERT(refused(dmclp_solve_from(solver, problem, ones, (int32_t[]){0, -1}, &result),
                      "position -1"));
    CU_ASSERT_EQUAL_FATAL(dmclp_solve_from(solver, problem, ones, (int32_t[]){2, 0}, &result),
                          DMCLP_OK);
    CU_ASSERT(dmclp_result_objective(result) == 5.5 && dmclp_result_bound(result) == 5.5);
    dmclp_result_free(result);
    dmclp_solver_set(solver, "max-moves", "0");
    CU_ASSERT(refused(dmclp_solve_from(solver, problem, ones, (int32_t[]){0, 2}, &result), "move"));
    CU_ASSERT_PTR_NULL(result);
    end();
}

TEST(api, the_required_sites_open_beside_a_scored_plan)
{
    begin();
    double values[2];
    dmclp_score score;
    dmclp_problem_require(solver, problem, (int32_t[]){0}, 1);
    CU_ASSERT_EQUAL(dmclp_evaluate(solver, problem, ones, (int32_t[]){1, 0}, values, &score),
                    DMCLP_OK);
    CU_ASSERT(values[0] == 8 && score.switches == 1 && score.keeps_rules);
    end();
}

TEST(api, scores_a_plan_of_any_size_and_names_a_broken_rule)
{
    begin();
    double values[2];
    dmclp_score score;
    const int32_t sizes[] = {2, 1}, sites[] = {1, 0, 2};
    dmclp_solver_set(solver, "move-cost", "1");
    CU_ASSERT_EQUAL(dmclp_evaluate(solver, problem, sizes, sites, values, &score), DMCLP_OK);
    CU_ASSERT(values[0] == 8 && values[1] == 6 && score.integral == 13 && score.objective == 6.5);
    CU_ASSERT(score.moves == 1 && score.switches == 1 && score.keeps_rules);
    dmclp_problem_forbid(solver, problem, (int32_t[]){2}, 1);
    CU_ASSERT_EQUAL(dmclp_evaluate(solver, problem, sizes, sites, NULL, &score), DMCLP_OK);
    CU_ASSERT(!score.keeps_rules && strstr(dmclp_solver_message(solver), "forbidden"));
    CU_ASSERT(refused(dmclp_evaluate(solver, problem, sizes, (int32_t[]){1, 1, 0}, NULL, &score),
                      "twice"));
    end();
}

TEST(api, multipliers_serve_separation)
{
    begin();
    dmclp_result *result;
    dmclp_interval first;
    dmclp_solver_set(solver, "method", "separation");
    dmclp_solver_set(solver, "multipliers", "table");
    CU_ASSERT(refused(
        dmclp_problem_set_multipliers(solver, problem, (double[]){1, NAN, 0, 0, 0, 1}), "index 1"));
    CU_ASSERT(refused(dmclp_solve(solver, problem, &result), "no table"));
    CU_ASSERT_EQUAL(dmclp_problem_set_multipliers(solver, problem, (double[]){0, 1, 0, 0, 0, 1}),
                    DMCLP_OK);
    CU_ASSERT_EQUAL_FATAL(dmclp_solve(solver, problem, &result), DMCLP_OK);
    dmclp_result_interval(result, 0, &first);
    CU_ASSERT(first.value == 3 && first.bound >= 5 && first.outcome == DMCLP_FEASIBLE);
    dmclp_result_free(result);
    end();
}

static int count_call(const dmclp_result *so_far, void *calls)
{
    *(int *)calls += so_far != NULL;
    return 0;
}

TEST(api, an_interrupt_that_comes_early_stops_one_solve)
{
    begin();
    int calls = 0;
    dmclp_result *result;
    dmclp_solver_on_progress(solver, count_call, &calls);
    dmclp_solver_interrupt(solver);
    CU_ASSERT_EQUAL_FATAL(dmclp_solve(solver, problem, &result), DMCLP_OK);
    CU_ASSERT(calls == 0 && dmclp_result_bound(result) >= 5.5);
    dmclp_result_free(result);
    CU_ASSERT(optimum(problem) == 11 && calls > 0);
    end();
}

TEST(api, reads_tables_and_names_no_flag)
{
    begin();
    folder_enter();
    FILE *file = fopen("town.csv", "w");
    CU_ASSERT_PTR_NOT_NULL_FATAL(file);
    fputs("id,x,y,weight\na,0,0,2\nb,1,0,3\nc,9,0,4\nd,,0,7\n", file);
    fclose(file);
    dmclp_problem *town;
    const char *options[] = {"points", "town.csv",        "radius", "1", "k",
                             "1",      "skip-incomplete", "no",     NULL};
    CU_ASSERT(refused(dmclp_problem_tables(solver, options, &town), "'skip_incomplete'"));
    options[7] = "yes";
    CU_ASSERT_EQUAL_FATAL(dmclp_problem_tables(solver, options, &town), DMCLP_OK);
    CU_ASSERT(dmclp_problem_sites(town) == 3 && dmclp_problem_points(town) == 3 &&
              optimum(town) == 5);
    dmclp_problem_free(town);
    options[4] = NULL;
    CU_ASSERT(refused(dmclp_problem_tables(solver, options, &town), "give 'k'"));
    options[2] = "range";
    CU_ASSERT(refused(dmclp_problem_tables(solver, options, &town), "'range'"));
    folder_leave();
    end();
}

TEST(api, a_written_file_appears_whole_or_not_at_all)
{
    begin();
    folder_enter();
    dmclp_ensemble *ensemble;
    dmclp_problem *read;
    CU_ASSERT_EQUAL_FATAL(dmclp_ensemble_new(solver, "a.h5", 0, &ensemble), DMCLP_OK);
    CU_ASSERT(refused(dmclp_ensemble_finish(solver, ensemble), "no member"));
    CU_ASSERT_EQUAL(dmclp_ensemble_add(solver, ensemble, problem), DMCLP_OK);
    CU_ASSERT_NOT_EQUAL(access("a.h5", F_OK), 0);
    dmclp_problem_forbid(solver, problem, (int32_t[]){2}, 1);
    CU_ASSERT(refused(dmclp_ensemble_add(solver, ensemble, problem), "forbidden"));
    CU_ASSERT_EQUAL(dmclp_ensemble_finish(solver, ensemble), DMCLP_OK);
    CU_ASSERT(refused(dmclp_ensemble_add(solver, ensemble, problem), "finished"));
    dmclp_ensemble_free(ensemble);
    CU_ASSERT(refused(dmclp_problem_write(solver, problem, "a.h5", 0), "'force'"));
    for (int replaced = 0; replaced <= 1; replaced++) {
        CU_ASSERT_EQUAL_FATAL(dmclp_problem_read(solver, "a.h5", &read), DMCLP_OK);
        CU_ASSERT_EQUAL(optimum(read), replaced ? 8 : 11);
        dmclp_problem_free(read);
        CU_ASSERT_EQUAL(dmclp_problem_write(solver, problem, "a.h5", 1), DMCLP_OK);
    }
    folder_leave();
    end();
}

TEST(api, members_are_joined_by_their_ids)
{
    begin();
    folder_enter();
    dmclp_ensemble *ensemble;
    CU_ASSERT_EQUAL_FATAL(dmclp_ensemble_new(solver, "a.h5", 0, &ensemble), DMCLP_OK);
    dmclp_problem_set_site_ids(solver, problem, ids);
    CU_ASSERT_EQUAL(dmclp_ensemble_add(solver, ensemble, problem), DMCLP_OK);
    dmclp_problem_set_site_ids(solver, problem, (const char *[]){"c", "a", "x"});
    CU_ASSERT(refused(dmclp_ensemble_add(solver, ensemble, problem), "'x'"));
    dmclp_problem_set_site_ids(solver, problem, (const char *[]){"c", "a", "b"});
    CU_ASSERT_EQUAL(dmclp_ensemble_add(solver, ensemble, problem), DMCLP_OK);
    CU_ASSERT_EQUAL(dmclp_ensemble_finish(solver, ensemble), DMCLP_OK);
    dmclp_ensemble_free(ensemble);

    struct error error;
    struct source *source;
    const struct instance *second;
    CU_ASSERT_EQUAL_FATAL(source_open_hdf5("a.h5", NULL, NULL, &source, &error), DMCLP_OK);
    CU_ASSERT_EQUAL_FATAL(source_load(source, 1, &second, &error), DMCLP_OK);
    for (int32_t point = 0; point < 3; point++) {
        const int32_t site = matrix_point(instance_matrix(second, 0), point).entries->site;
        CU_ASSERT_STRING_EQUAL(LABEL(&second->site_ids, site),
                               dmclp_problem_site_id(problem, point));
    }
    source_release(source, second);
    source_free(source);
    folder_leave();
    end();
}

static dmclp_status plan_and_score(void)
{
    dmclp_score score;
    dmclp_result *result;
    const int32_t plan[] = {0, 1};
    TRY(dmclp_problem_set_site_ids(solver, problem, ids));
    TRY(dmclp_problem_forbid(solver, problem, (int32_t[]){2}, 1));
    TRY(dmclp_problem_set_multipliers(solver, problem, weights));
    TRY(dmclp_evaluate(solver, problem, ones, plan, NULL, &score));
    TRY(dmclp_solve_from(solver, problem, ones, plan, &result));
    CU_ASSERT(score.integral == 8 && dmclp_result_integral(result) == 8);
    dmclp_result_free(result);
    return DMCLP_OK;
}

TEST(api, planning_survives_each_failed_allocation)
{
    bool failed = true;
    for (long count = 0; failed; count++) {
        begin();
        allocation_fail_after(count);
        const dmclp_status status = plan_and_score();
        failed = allocation_has_failed();
        CU_ASSERT(status == DMCLP_OK || (failed && status == DMCLP_E_MEMORY));
        end();
    }
}

TEST(api, reads_results_into_columns)
{
    begin();
    folder_enter();
    struct batch batch = small_batch("r.h5", NULL);
    struct error error;
    dmclp_results *results;
    CU_ASSERT(refused(dmclp_results_read(solver, "r.h5", &results), "r.h5"));
    CU_ASSERT_EQUAL_FATAL(small_run(&batch, &error), DMCLP_OK);
    CU_ASSERT_EQUAL_FATAL(dmclp_results_read(solver, "r.h5", &results), DMCLP_OK);
    const dmclp_column *first = dmclp_results_column(results, 0);
    CU_ASSERT_STRING_EQUAL(first->name, "instance");
    CU_ASSERT(first->type == DMCLP_WHOLES && first->bytes == SMALL_RUN_ROWS * sizeof(int64_t));
    CU_ASSERT_PTR_NULL(dmclp_results_column(results, 1000));
    dmclp_results_free(results);
    folder_leave();
    end();
}
