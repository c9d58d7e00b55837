#include "batch/small_run.h"

#include "batch/process/signals.h"
#include "test.h"

#include <fcntl.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char SWEEP[] = "family = uniform\nsites = 6, 8\npoints = 12\nk = 2\ndensity = 0.5\n"
                            "intervals = 2\nmethod = exact, separation\nreplicates = 2\n";
static char folder[PATH_MAX];
static int former_folder;

void folder_enter(void)
{
    snprintf(folder, sizeof folder, "%s/dmclp-XXXXXX", P_tmpdir);
    former_folder = open(".", O_RDONLY | O_CLOEXEC);
    CU_ASSERT_FATAL(mkdtemp(folder) && chdir(folder) == 0);
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place)
{
    (void)about, (void)kind, (void)place;
    return remove(path);
}

void folder_leave(void)
{
    CU_ASSERT(fchdir(former_folder) == 0 && close(former_folder) == 0);
    CU_ASSERT(nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS) == 0);
}

struct batch small_batch(const char *output, const char *instances)
{
    struct batch batch = {
        .ranks = ranks_here(), .threads = 1, .to = {.path = output}, .checkpoint_seconds = 5};
    struct error error;
    const struct source_edits edits = {.instances = instances};
    CU_ASSERT_FATAL(source_of_sweep_text("small", SWEEP, &edits, &batch.source, &error) ==
                    DMCLP_OK);
    CU_ASSERT_FATAL(run_describe(batch.source, &(struct options){0}, &batch.run, &error) ==
                    DMCLP_OK);
    return batch;
}

static ssize_t pass_on_all_but_memory(void *terminal, const char *line, size_t size)
{
    static const char EXPECTED[] = "its search ran out of memory";
    if (!memmem(line, size, EXPECTED, sizeof EXPECTED - 1))
        fwrite(line, 1, size, terminal);
    return (ssize_t)size;
}

dmclp_status small_run(struct batch *batch, struct error *error)
{
    FILE *terminal = stderr;
    FILE *filter =
        fopencookie(terminal, "w", (cookie_io_functions_t){.write = pass_on_all_but_memory});
    CU_ASSERT_FATAL(filter && setvbuf(filter, NULL, _IOLBF, 0) == 0);
    stderr = filter;
    const dmclp_status status = batch_run(batch, error);
    stderr = terminal;
    fclose(filter);
    batch_free(batch);
    stop_requested = 0;
    return status;
}

static bool rows_are_equal(const struct result_row *a, const struct result_row *b)
{
    bool equal = a->instance == b->instance && a->intervals == b->intervals &&
                 a->fingerprint == b->fingerprint;
    for (int32_t s = 0; equal && s < a->intervals; s++) {
        const struct interval_result *x = &a->results[s], *y = &b->results[s];
        /* Out of memory, any method may settle for a looser bound. */
        if (x->outcome == DMCLP_FEASIBLE && (y->outcome == DMCLP_OPTIMAL || x->bound > y->bound))
            equal = x->value <= y->value && y->value <= x->bound;
        else
            equal = x->outcome == y->outcome && x->value == y->value && x->bound == y->bound &&
                    x->k == y->k && memcmp(x->open, y->open, x->k * sizeof *x->open) == 0;
    }
    return equal;
}

int64_t rows_that_differ(const char *path, const char *expected_path)
{
    struct results *results, *expected;
    struct error error;
    CU_ASSERT_FATAL(results_open(path, &results, &error) == DMCLP_OK);
    CU_ASSERT_FATAL(results_open(expected_path, &expected, &error) == DMCLP_OK);
    int64_t differing = !results_info(results)->finished;
    for (const struct result_row *row = NULL, *wanted = NULL;;) {
        CU_ASSERT(results_next(results, &row, &error) == DMCLP_OK &&
                  results_next(expected, &wanted, &error) == DMCLP_OK);
        if (!row || !wanted) {
            differing += row || wanted;
            break;
        }
        differing += row->failure ? !strstr(row->failure, "memory") : !rows_are_equal(row, wanted);
    }
    results_close(results);
    results_close(expected);
    return differing;
}
