#include "model/edits.h"

#include "base/array.h"
#include "base/quoted.h"
#include "base/unicode.h"
#include "model/rules.h"

#include <stdlib.h>
#include <string.h>

enum { EXAMPLES = 3 };

/* An id with a comma, typed without quotes, arrives in pieces. Gives that id, or NULL. */
static const char *id_in_pieces(const struct labels *known, const char *first_piece)
{
    const size_t length = strlen(first_piece);
    for (int32_t site = 0; site < known->count; site++) {
        const char *id = known->text + known->start[site];
        if (strncmp(id, first_piece, length) == 0 && id[length] == ',')
            return id;
    }
    return NULL;
}

int32_t find_typed_site(const struct instance *instance, const char *id)
{
    enum { LONGEST_LOOK = 256 };
    const struct labels *ids = &instance->site_ids;
    int32_t found = labels_resolve(ids, instance->sites, id), alike = 0;
    if (found >= 0 || strlen(id) >= LONGEST_LOOK / 2)
        return found;
    char wanted[LONGEST_LOOK], look[LONGEST_LOOK];
    text_as_seen(id, wanted, sizeof wanted);
    for (int32_t site = 0; site < ids->count; site++) {
        text_as_seen(LABEL(ids, site), look, sizeof look);
        if (strcmp(look, wanted) == 0 && alike++ == 0)
            found = site;
    }
    return alike == 1 ? found : -1;
}

dmclp_status mark_sites(const struct instance *instance, struct id_list list, bool *marked,
                        struct error *error)
{
    struct listing unknown = {0}, known = {0};
    for (int32_t at = 0; at < list.count; at++) {
        const int32_t site = find_typed_site(instance, list.ids[at]);
        if (site < 0)
            listing_add(&unknown, list.ids[at]);
        else
            marked[site] = true;
    }
    if (unknown.count == 0)
        return DMCLP_OK;
    const char *whole = list.count > 1 ? id_in_pieces(&instance->site_ids, list.ids[0]) : NULL;
    if (whole)
        return error_set(error, DMCLP_E_INPUT,
                         "the list is one CSV record, so put the id %s in double quotes, which the "
                         "shell must pass on",
                         quoted(whole).text);
    for (int32_t site = 0; site < MIN(instance->sites, EXAMPLES); site++)
        listing_add(&known, LABEL(&instance->site_ids, site));
    known.count = instance->sites;
    return error_set(error, DMCLP_E_INPUT, "no site has the id%s %s; the sites are %s",
                     plural(unknown.count), listing_text(&unknown), listing_text(&known));
}

dmclp_status set_site_rule(struct instance *instance, int32_t site, enum site_rule rule,
                           struct error *error)
{
    const enum site_rule before = instance->site_rules[site];
    if (before != SITE_FREE && before != rule)
        return error_set(error, DMCLP_E_INPUT,
                         "site %s would be both required and forbidden; choose one",
                         quoted(LABEL(&instance->site_ids, site)).text);
    instance->site_rules[site] = (uint8_t)rule;
    return DMCLP_OK;
}

/* With SITE_FREE, the sites become the start. */
static dmclp_status edit_sites(struct instance *instance, const char *flag, struct id_list list,
                               enum site_rule rule, struct error *error)
{
    if (list.count == 0)
        return DMCLP_OK;
    uint8_t **edited = rule == SITE_FREE ? &instance->start : &instance->site_rules;
    if (!*edited)
        *edited = array_new(instance->sites, sizeof **edited);
    bool *marked = array_new(instance->sites, sizeof *marked);
    dmclp_status status =
        marked && *edited ? mark_sites(instance, list, marked, error) : error_memory(error);
    for (int32_t site = 0; status == DMCLP_OK && site < instance->sites; site++)
        if (rule == SITE_FREE)
            instance->start[site] = marked[site];
        else if (marked[site])
            status = set_site_rule(instance, site, rule, error);
    free(marked);
    return error_at(error, status, "%s", flag);
}

dmclp_status check_series(const char *name, struct series series, int32_t intervals,
                          struct error *error)
{
    if (series.count > 1 && series.count != intervals)
        return error_set(error, DMCLP_E_INPUT,
                         "%s has %d values for %d interval%s; give one for all, or one each", name,
                         series.count, intervals, plural(intervals));
    return DMCLP_OK;
}

dmclp_status check_edges(const char *name, struct series times, int32_t intervals,
                         struct error *error)
{
    if (times.count > 0 && times.count != intervals + 1)
        return error_set(error, DMCLP_E_INPUT,
                         "%s has %d value%s for %d interval%s; give %d, from the first start to "
                         "the last end",
                         name, times.count, plural(times.count), intervals, plural(intervals),
                         intervals + 1);
    return DMCLP_OK;
}

dmclp_status edits_apply(const struct edits *edits, struct instance *instance, struct error *error)
{
    TRY(edit_sites(instance, "--require", edits->require, SITE_REQUIRED, error));
    TRY(edit_sites(instance, "--forbid", edits->forbid, SITE_FORBIDDEN, error));
    TRY(edit_sites(instance, "--start", edits->start, SITE_FREE, error));
    const double allowed = edits->any_k ? rules_of(instance, NULL).allowed : 0;
    const struct series k = edits->any_k ? (struct series){1, &allowed} : edits->k;
    TRY(check_series("-k", k, instance->intervals, error));
    TRY(check_edges("--times", edits->times, instance->intervals, error));
    for (int32_t s = 0; k.count > 0 && s < instance->intervals; s++)
        instance->k[s] = (int32_t)series_at(k, s);
    for (int32_t s = 0; s < edits->times.count; s++)
        instance->times[s] = edits->times.values[s];
    return DMCLP_OK;
}

int32_t edits_intervals(const struct edits *edits)
{
    return MAX(MAX(edits->any_k ? 1 : edits->k.count, edits->times.count - 1),
               MAX(edits->intervals, 1));
}
