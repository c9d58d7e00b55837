/* Many figures in one call, since each call through ctypes costs a microsecond or two. */
#include "dmclp.h"

#include <string.h>

/* Fills in 6 figures of the whole, and then 7 for each interval, as _result.py reads them. */
DMCLP_API void python_figures(const dmclp_result *result, double *figures);

void python_figures(const dmclp_result *result, double *figures)
{
    const double whole[] = {
        dmclp_result_outcome(result),       dmclp_result_objective(result),
        dmclp_result_integral(result),      dmclp_result_bound(result),
        (double)dmclp_result_moves(result), (double)dmclp_result_switches(result)};
    figures = mempcpy(figures, whole, sizeof whole);
    dmclp_interval found;
    for (int32_t s = 0; dmclp_result_interval(result, s, &found) == DMCLP_OK; s++) {
        const double part[] = {
            found.outcome,          found.value, found.bound,     found.total_weight,
            found.reachable_weight, found.moves, found.paper_dual};
        figures = mempcpy(figures, part, sizeof part);
    }
}
