/* Whether a result holds the bounds that io/result/doubt.h is about, without loading it all. */
#include "report/stats/reading.h"

#include "io/result/doubt.h"

/* The replicates of a cell are of one family, so a few of them show whether it is in doubt. */
enum { REPLICATES_LOADED = 8 };

struct doubt_survey {
    struct reading *reading;
    int64_t cell, rows_loaded;
    bool found, may_have;
};

static dmclp_status look_at_row(void *user, const struct result_row *row, struct error *error)
{
    struct doubt_survey *survey = user;
    const struct run_info *run = survey->reading->run;
    if (survey->found || row->failure || !row_doubt(run, row->choices))
        return DMCLP_OK;
    /* Opening an input that is only named would read all of it, for its hash. */
    survey->may_have |= !run->input_embedded || run->replicates < 1;
    if (survey->may_have)
        return DMCLP_OK;
    if (row->instance / run->replicates != survey->cell)
        survey->rows_loaded = 0;
    survey->cell = row->instance / run->replicates;
    if (survey->rows_loaded++ >= REPLICATES_LOADED * (int64_t)run->variants)
        return DMCLP_OK;
    TRY(reading_load(survey->reading, row, error));
    survey->found = row_is_doubtful(run, row, survey->reading->instance);
    return DMCLP_OK;
}

struct phrase old_proofs_text(const struct run_info *run, bool are_known)
{
    const enum doubt doubt = run_doubt(run);
    return phrase("%s %s in this result come from %s and call another optimal. 'dmclp verify "
                  "--prove' checks them.",
                  are_known ? "The" : "Any", doubted_proofs(doubt), doubt_cause(doubt));
}

struct phrase old_proofs_warning(struct reading *reading)
{
    struct doubt_survey survey = {.reading = reading};
    struct error ignored; /* the report itself will meet the same fault, if it matters */
    if (run_doubt(reading->run) &&
        reading_visit(reading, look_at_row, &survey, &ignored) != DMCLP_OK)
        survey.may_have = true;
    return survey.found || survey.may_have ? old_proofs_text(reading->run, survey.found)
                                           : (struct phrase){""};
}
