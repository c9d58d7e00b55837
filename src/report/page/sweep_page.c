/* The page of a sweep or an ensemble. */
#include "report/figure/html.h"
#include "report/page/describe.h"
#include "report/page/report.h"
#include "report/page/sweep_figures.h"

enum { MOST_GROUPS_SHOWN = 1000, LONGEST_SWEEP_SHOWN = 100000 };

struct sweep_page {
    struct digest digest;
    struct effects *effects;
    struct spread spread;
    bool is_traced;
    int64_t slowest_traced; /* an instance */
    double its_seconds;
};

static void add_row(void *user, const struct row_stats *stats)
{
    struct sweep_page *page = user;
    effects_add(page->effects, stats);
    spread_add(&page->spread, stats);
    if (stats->traced && stats->totals.seconds >= page->its_seconds) {
        page->is_traced = true;
        page->slowest_traced = stats->instance;
        page->its_seconds = stats->totals.seconds;
    }
}

static void write_facts(FILE *out, const struct digest *digest)
{
    const struct tally *all = &digest->all;
    fputs("<dl>\n", out);
    html_fact(out, digest->run->variants > 1 ? "Solves" : "Instances",
              readable((double)all->rows).text);
    html_fact(out, "Proven optimal", readable((double)all->optimal).text);
    html_fact(out, "Unproven", readable((double)tally_unproven(all)).text);
    html_fact(out, "Failed", readable((double)all->failed).text);
    if (digest->run->parameter_count == 0)
        html_fact(out, phrase("Mean coverage%s", digest->proviso.text).text,
                  readable_percent(mean_percent(&all->coverage).value).text);
    if (tally_unproven(all) > 0)
        html_fact(out, "Widest gap", readable_percent(sample_most(&all->gap)).text);
    const bool cut_off = all->cut_off > 0;
    if (digest->run->parameter_count == 0)
        html_fact(out, phrase("Median %s", digest_time_name(digest)).text,
                  readable_time(kept_median(&all->times[digest->timer]), cut_off).text);
    html_fact(out, "Longest wall time", readable_time(sample_most(&all->seconds), cut_off).text);
    fputs("</dl>\n", out);
}

static bool write_methods(FILE *out, const struct sweep_page *page)
{
    html_element(out, "h2", "Methods compared");
    struct table table = {0};
    digest_variants(&table, &page->digest);
    bool whole = table_html(&table, out, "methods");
    if (page->digest.comparison.instances > 0)
        whole &= comparison_draw(out, &page->digest.comparison);
    spread_draw_losses(out, &page->spread, &page->digest);
    effects_draw_losses(out, page->effects, &page->digest);
    return whole;
}

static bool write_notables(FILE *out, const struct digest *digest)
{
    static const char *const ids[NOTABLE_KINDS] = {"failed", "unproven", "slowest"};
    static const char *const titles[NOTABLE_KINDS] = {"Failed instances", "Unproven instances",
                                                      "Slowest instances"};
    bool whole = true;
    for (enum notable_kind kind = 0; kind < NOTABLE_KINDS; kind++) {
        if (digest->notables[kind].count == 0)
            continue;
        html_element(out, "h2", "%s", titles[kind]);
        struct table table = {0};
        digest_notables(&table, digest, kind);
        whole &= table_html(&table, out, ids[kind]);
    }
    return whole;
}

static void write_sweep_file(FILE *out, const char *text)
{
    if (!text || text_length(text) > LONGEST_SWEEP_SHOWN)
        return;
    html_element(out, "h2", "Sweep file");
    fputs("<pre>", out);
    html_text(out, text);
    fputs("</pre>\n", out);
}

static dmclp_status write_page(FILE *out, struct reading *reading, struct sweep_page *page,
                               struct error *error)
{
    struct digest *digest = &page->digest;
    const struct run_info *run = digest->run;
    html_begin(out, run->sweep_text ? "Results of a sweep" : "Results",
               phrase("%s: solved by %s.", readable_name(reading->path, 100).text,
                      describe_run(reading).text)
                   .text);
    html_paragraph(out, "strong", describe_extent(run).text);
    html_paragraph(out, "strong", reading->caveat.text);
    html_paragraph(out, "strong", reading_starvation(reading).text);
    html_paragraph(out, "strong", digest->foresight.text);
    write_facts(out, digest);
    html_paragraph(out, "em", digest->empties.text);
    bool whole = true;
    if (digest->all.rows > digest->all.failed) {
        whole &= !compares_methods(run) || write_methods(out, page);
        html_element(out, "h2", "Coverage and time");
        effects_draw_parameters(out, page->effects, digest);
        if (run->variants == 1)
            spread_draw_histograms(out, &page->spread, digest);
    }
    dmclp_status status = frequencies_draw(reading, out, error);
    if (status == DMCLP_OK && page->is_traced)
        status = convergence_draw(reading, page->slowest_traced, out, error);
    html_element(out, "h2", "Summary");
    whole &= table_html(&digest->groups, out, "summary");
    whole &= write_notables(out, digest);
    write_sweep_file(out, run->sweep_text);
    html_paragraph(out, "small", provenance_sentence(&run->provenance).text);
    html_end(out);
    return whole ? status : error_memory(error);
}

dmclp_status report_sweep_page(struct reading *reading, FILE *out, struct error *error)
{
    struct sweep_page *page = TAKE_ZEROS(&reading->memory, struct sweep_page, 1);
    if (!page || !(page->effects = effects_new(reading->run, &reading->memory)))
        return error_memory(error);
    dmclp_status status =
        digest_read(&page->digest, reading, MOST_GROUPS_SHOWN, add_row, page, error);
    if (status == DMCLP_OK)
        status = write_page(out, reading, page, error);
    digest_free(&page->digest);
    return status;
}
