#include "test.h"

#include "base/array.h"
#include "cli/launch.h"

#include <stdlib.h>

/* What is found under these two settings. */
static struct launcher found_with(const char *const settings[4])
{
    struct launcher launcher;
    struct error error;
    setenv(settings[0], settings[1], 1);
    setenv(settings[2], settings[3], 1);
    CU_ASSERT_EQUAL(launcher_find(&launcher, &error), DMCLP_OK);
    unsetenv(settings[0]);
    unsetenv(settings[2]);
    return launcher;
}

TEST(launcher, each_is_known_by_its_variables)
{
    static const struct {
        const char *settings[4];
        struct launcher expected;
    } cases[] = {
        {{"OMPI_COMM_WORLD_RANK", "2", "OMPI_COMM_WORLD_SIZE", "3"}, {true, true, 2, 3}},
        {{"PMIX_RANK", "1", "SLURM_STEP_NUM_TASKS", "4"}, {true, true, 1, 4}},
        {{"PMIX_RANK", "0", "SLURM_STEP_NUM_TASKS", "1"}, {false, true, 0, 1}},
        {{"PMI_RANK", "5", "PMI_SIZE", "6"}, {true, true, 5, 6}},
        {{"PMI_ID", "7", "SLURM_STEP_NUM_TASKS", "1"}, {true, true, 7, 0}},
        {{"PALS_RANKID", "3", "PMIX_RANK", "0"}, {true, true, 3, 0}},
        {{"PMI_RANK", "5", "DMCLP_MPI", "off"}, {false, false, 0, 0}},
        {{"SLURM_PROCID", "1", "SLURM_STEP_NUM_TASKS", "2"}, {false, false, 0, 0}},
    };
    for (size_t at = 0; at < COUNT_OF(cases); at++) {
        const struct launcher found = found_with(cases[at].settings), *wanted = &cases[at].expected;
        CU_ASSERT(found.has_peers == wanted->has_peers && found.direct == wanted->direct &&
                  found.rank == wanted->rank && found.tasks == wanted->tasks);
    }
}
