/* The list that a crew works from. */
#include "report/page/instance_figures.h"

#include "base/array.h"
#include "base/number.h"
#include "report/figure/html.h"
#include "report/figure/table.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_LISTED = 500, MOST_ATTRIBUTES = 3, LONGEST_CELL = 90, MOST_SPELLS = 8 };

static const char *attribute(const struct attributes *attributes, int32_t site, int32_t column)
{
    return attributes->cells.text +
           attributes->cells.start[site * attributes->names.count + column];
}

/* A name or an address is text that differs from one site to the next. */
static bool tells_sites_apart(const struct attributes *attributes, int32_t column,
                              const struct ranked_site *sites, int32_t count)
{
    int32_t telling = 0;
    for (int32_t at = 0; at < count; at++) {
        const char *cell = attribute(attributes, sites[at].site, column);
        double number;
        bool is_new = *cell && !parse_number(cell, &number);
        for (int32_t earlier = 0; is_new && earlier < at; earlier++)
            is_new = strcmp(cell, attribute(attributes, sites[earlier].site, column)) != 0;
        telling += is_new;
    }
    return 2 * telling > count;
}

/* Such as "h06 to h09, h17". */
static struct phrase open_spells(const struct result_row *row, const struct labels *names,
                                 int32_t site)
{
    struct phrase list = {""};
    int spells = 0;
    for (int32_t first = 0, last; first < row->intervals; first = last + 1) {
        last = first;
        if (!site_is_open(row, first, site))
            continue;
        while (last + 1 < row->intervals && site_is_open(row, last + 1, site))
            last++;
        if (last - first + 1 == row->intervals)
            return phrase("always");
        if (spells++ == MOST_SPELLS)
            return phrase("%s, and later", list.text);
        phrase_append(&list, ", ", readable_interval(names, first).text);
        if (last > first)
            list = phrase("%s to %s", list.text, readable_interval(names, last).text);
    }
    return list;
}

struct site_columns {
    int32_t attributes[MOST_ATTRIBUTES], attribute_count;
};

static void add_columns(struct table *table, const struct instance *instance,
                        const struct site_columns *columns)
{
    table_columns(table, "<Site");
    for (int32_t at = 0; at < columns->attribute_count; at++) {
        const char *name = LABEL(&instance->site_attributes.names, columns->attributes[at]);
        table_column(table, readable_name(name, LONGEST_ID).text, AS_WORDS);
    }
    if (instance->geometry.sites)
        table_columns(table,
                      instance->geometry.metric == METRIC_EARTH ? "Latitude|Longitude" : "x|y");
    if (instance->reach.site_radii)
        table_columns(table, "Radius");
    if (instance->intervals > 1)
        table_columns(table, "<Open in intervals");
    table_columns(table, instance->intervals > 1
                             ? "Peak\u00a0load|Most\u00a0lost\u00a0without\u00a0it"
                             : "Load|Lost\u00a0without\u00a0it");
}

static void add_site(struct table *table, const struct result_row *row,
                     const struct instance *instance, const struct site_columns *columns,
                     int32_t site)
{
    const bool required = instance_site_rule(instance, site) == SITE_REQUIRED;
    table_cell(table,
               phrase("%s%s", readable_name(LABEL(&instance->site_ids, site), LONGEST_CELL).text,
                      required ? " (required)" : ""));
    for (int32_t at = 0; at < columns->attribute_count; at++)
        table_cell(table, readable_name(
                              attribute(&instance->site_attributes, site, columns->attributes[at]),
                              LONGEST_CELL));
    if (instance->geometry.sites) {
        const struct position at = instance->geometry.sites[site];
        const bool earth = instance->geometry.metric == METRIC_EARTH;
        table_cell(table, earth ? phrase("%.5f", at.y) : phrase("%.8g", at.x));
        table_cell(table, earth ? phrase("%.5f", at.x) : phrase("%.8g", at.y));
    }
    if (instance->reach.site_radii)
        table_cell(table, readable(instance->reach.site_radii[site].inner));
    if (instance->intervals > 1)
        table_cell(table, open_spells(row, &instance->interval_names, site));
}

bool site_list_write(FILE *out, const struct result_row *row, struct reading *reading,
                     const struct service_over_time *service)
{
    const struct instance *instance = reading->instance;
    struct shown_sites open;
    struct ranked_site *sites = TAKE(&reading->memory, struct ranked_site, row->sites);
    if (!sites || !choose_sites(&open, row, 0, row->sites, &reading->memory))
        return false;
    const int32_t count = open.count, listed = MIN(count, MOST_LISTED);
    if (count == 0)
        return true;
    for (int32_t at = 0; at < count; at++)
        sites[at] = (struct ranked_site){open.sites[at], .score = service->load[open.sites[at]]};
    qsort(sites, count, sizeof *sites, by_falling_score);
    struct site_columns columns = {{0}, 0};
    for (int32_t column = 0; column < instance->site_attributes.names.count; column++)
        if (columns.attribute_count < MOST_ATTRIBUTES &&
            tells_sites_apart(&instance->site_attributes, column, sites, listed))
            columns.attributes[columns.attribute_count++] = column;
    struct table table = {0};
    add_columns(&table, instance, &columns);
    for (int32_t at = 0; at < listed; at++) {
        add_site(&table, row, instance, &columns, sites[at].site);
        table_cell(&table, readable(service->load[sites[at].site]));
        table_cell(&table, readable(service->lost_without[sites[at].site]));
    }
    table.note =
        phrase("The load is the covered demand for which this is the best site. The last "
               "column is the demand that loses its cover if the site fails.%s%s",
               row->intervals > 1 ? " Each is the highest of any interval." : "",
               listed < count ? phrase(" These are the busiest %d of %s; --csv sites has them all.",
                                       listed, readable_count(count, "site").text)
                                    .text
                              : "");
    html_element(out, "h2", "Sites to open");
    return table_html(&table, out, "sites");
}
