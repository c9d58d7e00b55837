#include "cli/print_gains.h"

#include "report/stats/readable.h"

#include <math.h>

/* A mean of sums and a sum of means differ in their last digits, which is no gain. */
static double difference(double a, double b)
{
    return fabs(a - b) <= 1e-12 * fabs(b) ? 0 : a - b;
}

/* Where either side is not proven, the gain of foresight is known only to lie in a range. */
static double least_gain(const struct common_gains *gains, const struct totals *common)
{
    const double gain = difference(gains->foresight_objective, common->bound);
    return gain < 0 ? 0 : gain;
}

static double most_gain(const struct common_gains *gains, const struct totals *common)
{
    return difference(gains->foresight_bound, common->objective);
}

void print_gains_text(const struct common_gains *gains, const struct totals *common)
{
    printf("  One plan for %s; the figures are means over them.\n",
           readable_count(gains->members, "instance").text);
    const double gain = difference(common->objective, gains->base_objective);
    if (!isnan(gain))
        printf("  It %s %s %s the plan for the base instance, which averages %s.\n",
               gain < 0 ? "falls" : "gains", readable(fabs(gain)).text,
               gain < 0 ? "short of" : "over", readable(gains->base_objective).text);
    else if (gains->has_base)
        puts("  Its gain over the plan for the base instance is not known, as that plan was not\n"
             "  proven and scored; solve the base, and give it to 'dmclp evaluate --plan'.");
    const double least = least_gain(gains, common), most = most_gain(gains, common);
    if (isnan(most))
        puts("  What foresight would add is not known, as not every instance was solved alone;\n"
             "  'dmclp evaluate --plan RESULTS.h5 --compare' gives it as the shortfall.");
    else
        printf("  Knowing the instance beforehand would add %s.\n",
               least < most
                   ? phrase("from %s to %s", readable(least).text, readable(most).text).text
                   : readable(most).text);
}

void print_gains_json(struct json_writer *json, const struct common_gains *gains,
                      const struct totals *common)
{
    json_whole(json, "members", gains->members);
    json_number(json, "base_objective", gains->base_objective);
    json_number(json, "gain_over_base", difference(common->objective, gains->base_objective));
    json_number(json, "foresight_objective", gains->foresight_objective);
    json_number(json, "foresight_gain", least_gain(gains, common));
    json_number(json, "foresight_gain_bound", most_gain(gains, common));
}
