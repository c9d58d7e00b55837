/* Proves the bounds of one row again. */
#include "check/verify.h"

#include "base/array.h"
#include "base/number.h"
#include "check/prover/claim.h"
#include "model/rules.h"
#include "report/stats/readable.h"

#include <stdio.h>
#include <stdlib.h>

/* Intervals that share one plan, and so one bound. */
struct unit_proof {
    int32_t first, end;
    enum proof proof;
    double bound, value;
    bool *better_plan; /* if refuted */
};

static void prove_unit(const struct result_row *row, const struct instance *instance,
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
    if (unit->proof == PROOF_REFUTED)
        unit->better_plan = open;
    else
        free(open);
}

static void write_refutation(FILE *out, const struct instance *instance,
                             const struct unit_proof *unit)
{
    if (unit->end - unit->first == 1)
        fprintf(out, "interval %d: the bound", unit->first + 1);
    else
        fputs("all intervals: the integral's bound", out);
    fprintf(out, " %s is false, since these sites cover %s:", number_text(unit->bound).text,
            number_text(unit->value).text);
    const char *separator = " ";
    for (int32_t i = 0; i < instance->sites; i++)
        if (unit->better_plan[i]) {
            fprintf(out, "%s%s", separator,
                    readable_name(LABEL(&instance->site_ids, i), LONGEST_SENTENCE).text);
            separator = ",";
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
        if (unit->better_plan && (out || (out = open_memstream(&proof->refutations, &size))))
            write_refutation(out, instance, unit);
        free(unit->better_plan);
    }
    if (out)
        fclose(out);
}

/* A schedule is one unit, whatever its intervals. */
static void prove_schedule(const struct result_row *row, const struct instance *instance,
                           const struct options *options, struct row_proof *proof)
{
    const double bound = row->totals.bound * (row->times[row->intervals] - row->times[0]);
    struct solution *better = solution_new(instance);
    const enum proof outcome =
        better ? schedule_claim_prove(instance, options, bound,
                                      row->totals.outcome == DMCLP_OPTIMAL ? row->results : NULL,
                                      proof->deadline, better)
               : PROOF_UNFINISHED;
    proof->counts.confirmed += outcome == PROOF_CONFIRMED ? row->intervals : 0;
    proof->counts.refuted += outcome == PROOF_REFUTED ? row->intervals : 0;
    proof->counts.unfinished += outcome == PROOF_UNFINISHED ? row->intervals : 0;
    size_t size;
    FILE *out = outcome == PROOF_REFUTED ? open_memstream(&proof->refutations, &size) : NULL;
    if (out) {
        const double value = solution_totals(better->results, row->times, row->intervals).integral;
        fprintf(out,
                "all intervals: the integral's bound %s is false, since these layouts give %s:",
                number_text(bound).text, number_text(value).text);
        for (int32_t s = 0; s < row->intervals; s++)
            for (int32_t t = 0; t < better->results[s].k; t++)
                fprintf(out, "%s%s",
                        t > 0   ? ","
                        : s > 0 ? "; "
                                : " ",
                        readable_name(LABEL(&instance->site_ids, better->results[s].open[t]),
                                      LONGEST_SENTENCE)
                            .text);
        fputc('\n', out);
        fclose(out);
    }
    free(better);
}

void prove_row(const struct result_row *row, const struct instance *instance,
               const struct options *options, struct row_proof *proof)
{
    if (is_schedule(instance, options)) {
        if (proof->first == 0)
            prove_schedule(row, instance, options, proof);
        return;
    }
    const int32_t length = options->fixed ? row->intervals : 1, all = row->intervals / length;
    const int32_t count = (all - proof->first + proof->step - 1) / proof->step;
    struct unit_proof *units = array_new(count, sizeof *units);
    if (!units) {
        proof->counts.unfinished = (int64_t)count * length;
        return;
    }
    for (int32_t u = 0; u < count; u++) {
        const int32_t first = (proof->first + u * proof->step) * length;
        units[u] = (struct unit_proof){.first = first, .end = first + length};
#pragma omp task if (count > 1)
        prove_unit(row, instance, proof->deadline, &units[u]);
    }
#pragma omp taskwait
    gather(units, count, instance, proof);
    free(units);
}
