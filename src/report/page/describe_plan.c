/* Sentences on what one instance asked for, and on how well its plan serves. */
#include "report/page/describe.h"

#include "base/array.h"
#include "model/rules.h"

#include <math.h>

static struct phrase with_unit(const struct instance *instance, struct phrase number)
{
    return phrase("%s%s", number.text, service_is_in_metres(instance) ? " m" : "");
}

/* With its unit, if that is known. */
static struct phrase describe_distance(const struct instance *instance, double distance)
{
    return with_unit(instance,
                     distance >= 100 ? readable(round(distance)) : phrase("%.3g", distance));
}

/* One radius, or the range of the sites' own. */
static struct phrase radius_text(const struct instance *instance, bool outer)
{
    double least = INFINITY, most = 0;
    for (int32_t site = 0; site < (instance->reach.site_radii ? instance->sites : 1); site++) {
        const struct radii radii = reach_of_site(&instance->reach, site);
        least = fmin(least, outer ? radii_extent(radii) : radii.inner);
        most = fmax(most, outer ? radii_extent(radii) : radii.inner);
    }
    if (least == most)
        return with_unit(instance, readable(most));
    return phrase("its own %sradius (%s to %s)", outer ? "outer " : "", readable(least).text,
                  with_unit(instance, readable(most)).text);
}

static bool cover_fades(const struct instance *instance)
{
    for (int32_t site = 0; site < (instance->reach.site_radii ? instance->sites : 1); site++)
        if (reach_of_site(&instance->reach, site).outer >
            reach_of_site(&instance->reach, site).inner)
            return true;
    return false;
}

struct phrase describe_cover(const struct instance *instance)
{
    static const char sums[] =
        "The open sites' degrees add up, and a point is covered once they reach 1.";
    const struct reach *reach = &instance->reach;
    if (reach->measure == MEASURE_UNKNOWN)
        return phrase("Each site has a degree from 0 to 1 for each point. %s", sums);
    const bool signals = reach->measure == MEASURE_SIGNALS;
    const char *measure =
        reach->measure == MEASURE_DISTANCES ? "by the table of distances, in its unit"
        : service_is_in_metres(instance)    ? "in a straight line"
                                            : "in a straight line, in the unit of the coordinates";
    const struct phrase full = signals
                                   ? phrase("A site covers a point where its signal is %s or more.",
                                            readable(-reach->radii.inner).text)
                                   : phrase("A site covers the points within %s, %s.",
                                            radius_text(instance, false).text, measure);
    if (!cover_fades(instance))
        return full;
    return phrase("%s Beyond that, its degree falls linearly from 1 to 0 at %s. %s", full.text,
                  signals ? readable(-reach->radii.outer).text : radius_text(instance, true).text,
                  sums);
}

static struct phrase list_rule(const struct instance *instance, enum site_rule rule,
                               const char *title)
{
    enum { MOST_NAMED = 5 };
    struct phrase list = {""};
    int32_t count = 0;
    for (int32_t site = 0; site < instance->sites; site++)
        if (instance_site_rule(instance, site) == rule && count++ < MOST_NAMED)
            phrase_append(&list, ", ", readable_name(LABEL(&instance->site_ids, site), 16).text);
    if (count > MOST_NAMED)
        list = phrase("%s and %s more", list.text, readable(count - MOST_NAMED).text);
    return count > 0 ? phrase(" %s: %s.", title, list.text) : list;
}

static struct phrase rule_over_time(const struct instance *instance, const struct options *options)
{
    struct phrase text = {""};
    if (options->max_moves.is_set)
        text = phrase(" At most %s may move at a time.",
                      readable_count(options->max_moves.most, "site").text);
    if (options->move_cost > 0)
        text = phrase("%s Each move costs %s, which the objective is net of.", text.text,
                      readable(options->move_cost).text);
    if (options->max_switches.is_set)
        text = phrase(" The layout may change at most %s.",
                      readable_count(options->max_switches.most, "time").text);
    if (!text.text[0] && instance->intervals > 1)
        text = phrase(options->fixed ? " The same sites are open throughout."
                                     : " Sites may open and close freely between intervals.");
    if (instance->start)
        return phrase("%s It starts from a layout of %s.", text.text,
                      readable_count(rules_of(instance, NULL).start_size, "site").text);
    return phrase("%s%s", text.text,
                  options->cyclic ? " The first interval follows the last." : "");
}

struct phrase describe_rules(const struct instance *instance, const struct options *options)
{
    int32_t least = INT32_MAX, most = 0;
    for (int32_t s = 0; s < instance->intervals; s++) {
        least = MIN(least, instance->k[s]);
        most = MAX(most, instance->k[s]);
    }
    return phrase("The plan opens %s%s of the %s%s.%s%s%s",
                  least < most ? phrase("%s to ", readable(least).text).text : "",
                  readable(most).text, readable_count(instance->sites, "site").text,
                  instance->intervals > 1 ? " in each interval" : "",
                  rule_over_time(instance, options).text,
                  list_rule(instance, SITE_REQUIRED, "Required").text,
                  list_rule(instance, SITE_FORBIDDEN, "Forbidden").text);
}

struct phrase describe_service(const struct instance *instance, const struct result_row *row,
                               const struct service_over_time *service)
{
    const bool several = row->intervals > 1;
    const struct phrase worst =
        readable_interval(&instance->interval_names, service->worst_interval);
    const struct phrase losses = phrase(
        "%s%s of the demand keeps its cover, whichever one site is lost.\nThe worst loss of "
        "one site leaves %s covered%s%s.",
        several ? "On average over time, " : "",
        readable_percent(percent_of(service->mean.backed_weight, row->totals.total_weight)).text,
        readable_percent(service->least_percent_left).text, several ? ", in interval " : "",
        several ? worst.text : "");
    if (isnan(service->mean.mean_distance))
        return losses;
    return phrase(
        "%s\nThe distance from covered demand to its best site is %s on average, and at most %s.",
        losses.text, describe_distance(instance, service->mean.mean_distance).text,
        describe_distance(instance, service->mean.max_distance).text);
}

static struct phrase describe_noise(struct scenario scenario)
{
    struct phrase text = {""};
    if (scenario.weight_noise > 0)
        text = phrase(" Weights are up to %s%% off.", readable(100 * scenario.weight_noise).text);
    if (scenario.degree_noise > 0)
        text = phrase("%s Partial degrees are up to %s%% off.", text.text,
                      readable(100 * scenario.degree_noise).text);
    if (scenario.failure > 0)
        text = phrase("%s Each site fails with a probability of %s%%.", text.text,
                      readable(100 * scenario.failure).text);
    return text;
}

struct phrase describe_group(const struct reading *reading, const struct result_row *row)
{
    const struct source *source = reading->source;
    if (!reading->group)
        return phrase("%s", "");
    if (!source->base)
        return phrase("This is one plan for %s.",
                      readable_count(reading->group->members, "instance").text);
    const int64_t first = source_first_member(source, row->index);
    return phrase("This is one plan for %s.%s",
                  readable_count(reading->group->members, "scenario").text,
                  describe_noise(sweep_scenario(&source->sweep, first)).text);
}
