#include "report/export/export.h"
#include "report/stats/saved_searches.h"

static void write_search(void *user, const struct tree_head *head)
{
    struct csv_writer *csv = user;
    csv_whole(csv, head->instance);
    csv_whole(csv, head->interval + 1);
    csv_whole(csv, head->work);
    csv_whole(csv, head->nodes);
    csv_whole(csv, head->open_nodes);
    csv_number(csv, saved_search_seconds_left(head));
    csv_end_row(csv);
}

dmclp_status export_searches(struct reading *reading, FILE *out, struct error *error)
{
    (void)error;
    struct csv_writer csv = {.file = out};
    export_headings(&csv, "instance interval work nodes open_nodes core_seconds_left");
    csv_end_row(&csv);
    saved_searches_visit(reading, write_search, &csv);
    return DMCLP_OK;
}
