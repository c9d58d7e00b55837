/* Whether a result holds the bounds that io/result/doubt.h is about, without loading it all. */
#include "report/stats/reading.h"

#include "io/result/doubt.h"

/* The replicates of a cell are of one family, so a few of them show whether it is in doubt. */
enum { REPLICATES_LOADED = 8 };

struct phrase old_proofs_text(const struct run_info *run, bool are_known)
{
    const enum doubt doubt = run_doubt(run);
    return phrase("%s %s in this result come from %s and call another optimal. 'dmclp verify "
                  "--prove' checks them.",
                  are_known ? "The" : "Any", doubted_proofs(doubt), doubt_cause(doubt));
}

struct phrase old_proofs_warning(struct reading *reading)
{
    const struct run_info *run = reading->run;
    if (!run_doubt(run))
        return (struct phrase){""};
    struct error ignored; /* the report itself will meet the same fault, if it matters */
    int64_t cell = 0, rows_loaded = 0;
    bool found = false, may_have = false;
    reading_start(reading);
    for (const struct result_row *row; (row = reading_next(reading, &ignored));) {
        if (found || may_have || row->failure || !row_doubt(run, row->choices))
            continue;
        /* Opening an input that is only named would read all of it, for its hash. */
        may_have = !run->input_embedded || run->replicates < 1;
        if (may_have)
            continue;
        if (row->instance / run->replicates != cell)
            rows_loaded = 0;
        cell = row->instance / run->replicates;
        if (rows_loaded++ >= REPLICATES_LOADED * (int64_t)run->variants)
            continue;
        may_have = reading_load(reading, row, &ignored) != DMCLP_OK;
        found = !may_have && row_is_doubtful(run, row, reading->instance);
    }
    may_have |= reading->status != DMCLP_OK;
    return found || may_have ? old_proofs_text(run, found) : (struct phrase){""};
}
