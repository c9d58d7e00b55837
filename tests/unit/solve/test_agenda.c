#include "solve/agenda.h"
#include "test.h"

#include <math.h>

enum { UNITS = 10 };

/* Plays a solve on one thread, with a clock of its own. Gives the time that each unit got, and the
 * time at the end. */
static double play(const double *needs, double limit, double *spent)
{
    struct arena arena = {0};
    struct agenda agenda;
    CU_ASSERT_FATAL(agenda_start(&agenda, UNITS, &arena));
    agenda.deadline = limit;
    for (int32_t unit = 0; unit < UNITS; unit++) {
        agenda_add(&agenda, unit);
        spent[unit] = 0;
    }
    double now = 0;
    while (agenda.waiting > 0) {
        const struct turn turn = agenda_take(&agenda, 1, now);
        now = fmin(turn.start + needs[turn.unit], turn.deadline);
        spent[turn.unit] += now - turn.start;
        agenda_end(&agenda, turn, now == turn.deadline, now);
    }
    arena_free(&arena);
    return now;
}

TEST(agenda, hard_units_get_the_time_that_easy_ones_leave_wherever_they_stand)
{
    for (int32_t first = 0; first < UNITS; first++)
        for (int32_t second = first; second < UNITS; second++) {
            double needs[UNITS] = {0}, spent[UNITS];
            needs[first] = needs[second] = INFINITY;
            CU_ASSERT_EQUAL(play(needs, 100, spent), 100);
            const double least = first == second ? 99 : 24;
            CU_ASSERT(spent[first] >= least && spent[second] >= least);
        }
}

TEST(agenda, units_that_are_all_hard_share_the_time_evenly)
{
    double needs[UNITS], spent[UNITS];
    for (int32_t unit = 0; unit < UNITS; unit++)
        needs[unit] = 1000;
    CU_ASSERT_EQUAL(play(needs, 100, spent), 100);
    for (int32_t unit = 0; unit < UNITS; unit++)
        CU_ASSERT_DOUBLE_EQUAL(spent[unit], 10, 1e-9);
    CU_ASSERT_EQUAL(play(needs, INFINITY, spent), 1000 * UNITS);
}
