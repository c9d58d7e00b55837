#include "batch/store/merge.h"
#include "base/quoted.h"
#include "cli/output.h"

#include <limits.h>
#include <stdio.h>

static dmclp_status merge(const struct arguments *arguments, struct error *error)
{
    const char *output;
    TRY(output_path(arguments, &output, error));
    struct merge_counts counts;
    TRY(merge_shards(arguments->operands, arguments->operand_count, output,
                     argument(arguments, "force"), &counts, error));
    printf("Merged %d file%s with %lld row%s into %s.\n", arguments->operand_count,
           plural(arguments->operand_count), (long long)counts.rows, plural(counts.rows), output);
    if (counts.failed > 0)
        notify(&console, NOTICE_WARNING, "%lld of them had failed; 'dmclp report %s' says why",
               (long long)counts.failed, output);
    return DMCLP_OK;
}

const struct command merge_command = {
    .name = "merge",
    .operands = "PART.h5... -o RESULTS.h5",
    .summary = "Join shards or selections into the file that one run would have written.",
    .example = "dmclp merge part-0.h5 part-1.h5 part-2.h5 -o results.h5",
    .least_operands = 1,
    .most_operands = INT_MAX,
    .groups = {&output_flags},
    .run = merge,
};
