/* What `dmclp report` prints of many instances. */
#include "report/page/describe.h"
#include "report/page/digest.h"
#include "report/page/report.h"
#include "report/stats/reading.h"

#include <inttypes.h>
#include <math.h>

enum { MOST_LINES = 48 /* of a table */, MOST_SEARCHES = 10 };

static bool print_digest(FILE *out, struct digest *digest)
{
    const struct tally *all = &digest->all;
    fprintf(out, "%s: %s optimal, %s feasible, %s failed\n",
            readable_count(all->rows, run_row_noun(digest->run)).text,
            readable((double)all->optimal).text, readable((double)tally_unproven(all)).text,
            readable((double)all->failed).text);
    if (tally_unproven(all) > 0)
        fprintf(out, "The widest gap is %s.\n", readable_percent(sample_most(&all->gap)).text);
    if (digest->empties.text[0])
        fprintf(out, "%s\n", digest->empties.text);
    if (digest->foresight.text[0])
        fprintf(out, "%s\n", digest->foresight.text);
    if (all->rows == 0)
        return !digest->groups.failed;
    putc('\n', out);
    bool whole = table_print(&digest->groups, out);
    struct table table = {0};
    if (compares_methods(digest->run)) {
        putc('\n', out);
        digest_variants(&table, digest);
        whole &= table_print(&table, out);
    }
    if (compares_methods(digest->run) && digest->comparison.instances > 0) {
        putc('\n', out);
        whole &= comparison_print(out, &digest->comparison);
    }
    if (all->failed > 0) {
        fputs("\nFailed:\n", out);
        digest_notables(&table, digest, NOTABLE_FAILED);
        whole &= table_print(&table, out);
    }
    return whole;
}

struct search_lines {
    FILE *out;
    int64_t count;
};

static void print_search(void *user, const struct tree_head *head)
{
    struct search_lines *lines = user;
    if (lines->count++ >= MOST_SEARCHES)
        return;
    const double left = saved_search_seconds_left(head);
    fprintf(lines->out,
            "Proof under way: instance %" PRId64 ", interval %" PRId64
            ", with %s done and %s open; %s.\n",
            head->instance, head->interval + 1, readable_count(head->nodes, "node").text,
            readable((double)head->open_nodes).text,
            isnan(left)
                ? "no end is in sight"
                : phrase("perhaps %s done, and %s more on one core",
                         phrase("%.2g%%", fmin(percent_of((double)head->work,
                                                          (double)head->work + head->work_left),
                                               99))
                             .text,
                         readable_seconds(left).text)
                      .text);
}

void report_heading(const struct reading *reading, FILE *out)
{
    fprintf(out, "%s: %s\n", reading->path, describe_run(reading).text);
    const struct phrase extent = describe_extent(reading->run);
    if (extent.text[0])
        fprintf(out, "%s\n", extent.text);
    struct search_lines lines = {.out = out};
    saved_searches_visit(reading, print_search, &lines);
    if (lines.count > MOST_SEARCHES)
        fprintf(out, "Proof under way in %" PRId64 " more intervals; --csv searches lists all.\n",
                lines.count - MOST_SEARCHES);
}

dmclp_status report_summary(struct reading *reading, FILE *out, struct error *error)
{
    struct digest digest;
    dmclp_status status = digest_read(&digest, reading, MOST_LINES, NULL, NULL, error);
    if (status == DMCLP_OK) {
        report_heading(reading, out);
        status = print_digest(out, &digest) ? DMCLP_OK : error_memory(error);
    }
    digest_free(&digest);
    return status;
}
