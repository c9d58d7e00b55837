/* Proves the bounds of one row again. */
#include "check/verify.h"

#include "base/array.h"
#include "base/number.h"
#include "check/prover/claim.h"
#include "model/rules.h"
#include "report/stats/readable.h"

#include <stdio.h>
#include <stdlib.h>

/* Intervals that share one bound. */
struct unit_proof {
    int32_t first, end;
    bool is_schedule;
    enum proof proof;
    double bound, value;
    struct solution *better; /* if refuted: a schedule, or else one layout */
};

static void prove_layout(const struct result_row *row, const struct instance *instance,
                         double deadline, struct unit_proof *unit)
{
    const struct unit claimed = unit_spanning(instance, unit->first, unit->end);
    const struct interval_result *result = &row->results[unit->first];
    for (int32_t s = unit->first; s < unit->end; s++)
        unit->bound += unit_factor(&claimed, s) * row->results[s].bound;
    bool *open = array_new(instance->sites, sizeof *open);
    if (!open)
        return;
    for (int32_t t = 0; t < result->k; t++)
        open[result->open[t]] = true;
    unit->proof = claim_prove(&claimed, unit->bound, result->outcome == DMCLP_OPTIMAL ? open : NULL,
                              deadline, open, &unit->value);
    if (unit->proof == PROOF_REFUTED && (unit->better = solution_of_sizes(&claimed.k, 1)))
        for (int32_t i = 0, t = 0; i < instance->sites && t < claimed.k; i++)
            if (open[i])
                unit->better->results->open[t++] = i;
    free(open);
}

static void prove_schedule(const struct result_row *row, const struct instance *instance,
                           const struct options *options, double deadline, struct unit_proof *unit)
{
    unit->bound = row->totals.bound * (row->times[row->intervals] - row->times[0]);
    if (!(unit->better = solution_new(instance)))
        return;
    unit->proof = schedule_claim_prove(instance, options, unit->bound,
                                       row->totals.outcome == DMCLP_OPTIMAL ? row->results : NULL,
                                       deadline, unit->better);
    if (unit->proof == PROOF_REFUTED)
        unit->value = solution_totals(unit->better->results, row->times, row->intervals).integral;
}

static void write_refutation(FILE *out, const struct instance *instance,
                             const struct unit_proof *unit)
{
    if (unit->end - unit->first == 1 && !unit->is_schedule)
        fprintf(out, "interval %d: the bound", unit->first + 1);
    else
        fputs("all intervals: the integral's bound", out);
    fprintf(out, " %s is false, since these %s %s:", number_text(unit->bound).text,
            unit->is_schedule ? "layouts give" : "sites cover", number_text(unit->value).text);
    for (int32_t s = 0; s < unit->better->intervals; s++) {
        const struct interval_result *layout = &unit->better->results[s];
        const char *opening = s > 0 ? "; " : " ";
        for (int32_t t = 0; t < layout->k; t++)
            fprintf(
                out, "%s%s", t > 0 ? "," : opening,
                readable_name(LABEL(&instance->site_ids, layout->open[t]), LONGEST_SENTENCE).text);
    }
    fputc('\n', out);
}

static void gather(struct unit_proof *units, int32_t count, const struct instance *instance,
                   struct row_proof *proof)
{
    FILE *out = NULL;
    size_t size;
    for (struct unit_proof *unit = units; unit < units + count; unit++) {
        const int32_t intervals = unit->end - unit->first;
        proof->counts.confirmed += unit->proof == PROOF_CONFIRMED ? intervals : 0;
        proof->counts.refuted += unit->proof == PROOF_REFUTED ? intervals : 0;
        proof->counts.unfinished += unit->proof == PROOF_UNFINISHED ? intervals : 0;
        if (unit->proof == PROOF_REFUTED && unit->better &&
            (out || (out = open_memstream(&proof->refutations, &size))))
            write_refutation(out, instance, unit);
        free(unit->better);
    }
    if (out)
        fclose(out);
}

void prove_row(const struct result_row *row, const struct instance *instance,
               const struct options *options, struct row_proof *proof)
{
    const bool schedule = is_schedule(instance, options);
    const int32_t length = schedule || options->fixed ? row->intervals : 1;
    const int32_t all = row->intervals / length;
    const int32_t count = (all - proof->first + proof->step - 1) / proof->step;
    struct unit_proof *units = array_new(count, sizeof *units);
    if (!units) {
        proof->counts.unfinished = (int64_t)count * length;
        return;
    }
    for (int32_t u = 0; u < count; u++) {
        const int32_t first = (proof->first + u * proof->step) * length;
        units[u] =
            (struct unit_proof){.first = first, .end = first + length, .is_schedule = schedule};
#pragma omp task if (count > 1)
        if (schedule)
            prove_schedule(row, instance, options, proof->deadline, &units[u]);
        else
            prove_layout(row, instance, proof->deadline, &units[u]);
    }
#pragma omp taskwait
    gather(units, count, instance, proof);
    free(units);
}
