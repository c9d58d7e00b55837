#include "batch/process/agreement.h"

#include "base/hash.h"
#include "batch/process/ranks.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Equal on two ranks only if they read the very same file. The device is left out, since a shared
 * file system has another number on each node. */
static uint64_t file_stamp(const char *path)
{
    struct stat about;
    if (!path || stat(path, &about) != 0)
        return (uint64_t)ranks_here().own;
    const int64_t facts[] = {(int64_t)about.st_ino, about.st_size, about.st_ctim.tv_sec,
                             about.st_ctim.tv_nsec};
    return hash_bytes(hash_bytes(0, facts, sizeof facts), path, strlen(path));
}

/* An ensemble's hash takes reading all of it. Ranks that have rank 0's file take its word, and if
 * all do, it reads the file only for a result that is stored. */
static dmclp_status hash_input(const struct source *source, const struct run_info *run,
                               bool is_stored, uint64_t *hash, struct error *error)
{
    const bool is_ensemble = run->kind == SOURCE_ENSEMBLE;
    const uint64_t stamp = is_ensemble ? file_stamp(run->input_path) : (uint64_t)ranks_here().own;
    uint64_t first = stamp;
    ranks_share(&first, sizeof first);
    const bool has_own_input = stamp != first, is_compared = ranks_most(has_own_input);
    const bool reads = ranks_here().own == 0 ? is_compared || is_stored : has_own_input;
    TRY(ranks_agree(reads ? source_hash(source, hash, error) : DMCLP_OK, error));
    first = *hash;
    ranks_share(&first, sizeof first);
    *hash = reads ? *hash : first;
    return DMCLP_OK;
}

/* The identity, under lines for the output and the shard. False means out of memory. */
static bool list_request(const struct run_info *run, const char *output, struct bytes *text)
{
    char folder[PATH_MAX] = "", lines[2 * PATH_MAX + 64];
    const bool is_relative = output && *output != '/' && getcwd(folder, sizeof folder);
    snprintf(lines, sizeof lines, "the output = %s%s%.*s\n--shard = %d/%d\n", folder,
             is_relative ? "/" : "", PATH_MAX, output ? output : "not given", run->shard,
             run->shards);
    return bytes_append(text, lines, strlen(lines)) &&
           bytes_append(text, run->identity, strlen(run->identity) + 1);
}

static dmclp_status compare(const struct bytes *first, const struct bytes *own, struct error *error)
{
    struct identity_difference difference;
    if (!first->data || !own->data || !identities_differ(first->data, own->data, &difference))
        return DMCLP_OK;
    return error_set(error, DMCLP_E_INPUT,
                     "%s is %s, but on rank 0 it is %s; give all ranks the same command and input, "
                     "or set DMCLP_MPI=off for tasks that are to run alone",
                     difference.name, difference.second, difference.first);
}

dmclp_status agreement_on_run(const struct source *source, struct run_info *run, const char *output,
                              struct error *error)
{
    uint64_t hash = 0;
    TRY(hash_input(source, run, output != NULL, &hash, error));
    TRY(ranks_agree(run_identify(source, hash, run, error), error));
    struct bytes own = {0}, first = {0};
    const bool fits = list_request(run, output, &own) && list_request(run, output, &first);
    dmclp_status status = ranks_agree(fits ? DMCLP_OK : error_memory(error), error);
    if (status == DMCLP_OK)
        status = ranks_share_bytes(&first, error);
    if (status == DMCLP_OK)
        status = ranks_agree(compare(&first, &own, error), error);
    bytes_free(&own);
    bytes_free(&first);
    return status;
}
