/* How far the proofs of an unfinished run are, from the heads of their checkpoints. */
#include "report/stats/reading.h"

#include <dirent.h>
#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>

static int is_tree_file(const struct dirent *file)
{
    return fnmatch(TREE_FILES, file->d_name, 0) == 0;
}

/* A file outlasts its search by a moment, or after a kill for longer. Files and rows both come in
 * ascending order, so `row` only moves forward. */
static bool is_finished(struct results *results, const struct result_row **row,
                        const struct tree_head *head)
{
    struct error ignored; /* whoever reads the rows themselves reports it */
    while (*row && (*row)->index < head->row)
        if (results_next_begun(results, row, &ignored) != DMCLP_OK)
            *row = NULL;
    return *row && (*row)->index == head->row &&
           (!(*row)->results || head->interval >= (*row)->intervals ||
            interval_is_finished(&(*row)->results[head->interval]));
}

void saved_searches_visit(const struct reading *reading, saved_search_visitor *visit, void *user)
{
    const char *folder = reading->run->folder;
    struct dirent **files = NULL;
    const int count = folder ? scandir(folder, &files, is_tree_file, versionsort) : 0;
    const struct result_row before_all = {.index = -1}, *row = &before_all;
    if (count > 0)
        results_rewind(reading->results);
    for (int at = 0; at < count; at++) {
        struct path_text path;
        struct tree_head head;
        snprintf(path.text, sizeof path.text, "%.*s/%.60s", PATH_MAX, folder, files[at]->d_name);
        free(files[at]);
        if (tree_file_head(path.text, &head) &&
            (!reading->chosen.count || selection_position(&reading->chosen, head.instance) >= 0) &&
            !is_finished(reading->results, &row, &head))
            visit(user, &head);
    }
    free(files);
}

double saved_search_seconds_left(const struct tree_head *head)
{
    return head->work_left > 0 && isfinite(head->work_left) ? 1e-9 * head->work_left : NAN;
}
