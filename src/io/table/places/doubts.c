/* Rows that read well, and yet are no places: those that a tool could not locate, and summaries. */
#include "io/table/places/places.h"

#include "base/array.h"

#include <math.h>

static bool is_at_origin(struct position position)
{
    return position.x == 0 && position.y == 0;
}

/* On the earth 0, 0 lies in the open sea, five degrees from land. A projection puts it hundreds of
 * kilometres outside its region. */
static bool origin_is_remote(const struct places *places)
{
    enum { REMOTE_DEGREES = 4, REMOTE_UNITS = 10000, REMOTE_SPREADS = 2 };
    double nearest = INFINITY, farthest = 0;
    for (int32_t row = 0; row < places->count; row++) {
        const struct position at = places->positions[row];
        const double length = MAX(fabs(at.x), fabs(at.y));
        if (length > 0 && !isnan(at.x + at.y)) {
            nearest = MIN(nearest, length);
            farthest = MAX(farthest, length);
        }
    }
    if (places->metric == METRIC_EARTH || places->lacks_metric)
        return farthest > 0 && nearest > REMOTE_DEGREES;
    return nearest > REMOTE_UNITS && nearest < farthest &&
           nearest > REMOTE_SPREADS * (farthest - nearest);
}

void places_find_unlocated(struct places *places)
{
    const struct table_reading *reading = places->sheet.reading;
    struct listing names = {0};
    for (int32_t row = 0; places->positions && row < places->count; row++)
        if (is_at_origin(places->positions[row]))
            listing_add(&names, LABEL(&places->ids, row));
    if (names.count == 0 || !origin_is_remote(places))
        return;
    const bool can_skip = !has_pair_table(reading->options);
    if (can_skip && places->is_skipped) {
        for (int32_t row = 0; row < places->count; row++)
            places->is_skipped[row] |= is_at_origin(places->positions[row]);
        return;
    }
    notify(reading->listener, NOTICE_WARNING,
           "%s: %s%s %s %s at 0, 0, far from all others, where tools put what they could not "
           "locate; correct the coordinates%s",
           places->sheet.path, place_noun(places->kind), plural(names.count), listing_text(&names),
           names.count == 1 ? "lies" : "lie",
           can_skip ? ", or drop such rows with --skip-incomplete" : "");
}

static bool is_near(double value, double wanted)
{
    return fabs(value - wanted) <= 1e-6 * wanted;
}

static double first_weight(const struct places *places, int32_t place)
{
    return places->weight_count > 0 ? places->weights[(size_t)place * places->weight_count] : 0;
}

static bool is_named_summary(const struct places *places, int32_t place)
{
    return name_is_summary(LABEL(&places->ids, place));
}

/* A summary's row is the first, the last, or one that adds up those above it. Only those are asked
 * for their names, since that is slow. */
dmclp_status places_check_summaries(struct places *places)
{
    const int32_t last = places->count - 1;
    double all = 0, above = 0;
    for (int32_t place = 0; place <= last; place++)
        all += first_weight(places, place);
    for (int32_t place = 0; place <= last; place++) {
        const double weight = first_weight(places, place), others = all - weight;
        const bool adds_up = weight > 0 && (is_near(weight, above) || is_near(weight, others));
        above += weight;
        if (!(adds_up || place == 0 || place == last) || !is_named_summary(places, place))
            continue;
        const char *id = LABEL(&places->ids, place);
        if (adds_up && name_is_total(id) && (place != 1 || place == last))
            return error_set(places->sheet.reading->error, DMCLP_E_INPUT,
                             "%s:%d: the row %s is the total of others; remove it",
                             places->sheet.path, places_line(places, place), quoted(id).text);
        notify(places->sheet.reading->listener, NOTICE_WARNING,
               "%s: the row %s is read as a %s; remove it if it is a total or another summary",
               places->sheet.path, quoted(id).text, place_noun(places->kind));
    }
    return DMCLP_OK;
}
