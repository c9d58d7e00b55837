/* The head is the folder's switch: it is renamed into place after the log has been emptied, and is
 * removed first. Without it, whatever else lies in the folder means nothing. */
#include "batch/store/checkpoint.h"

#include "base/array.h"
#include "batch/store/tree_file.h"
#include "io/result/doubt.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define LOCK "lock"
#define DRAFTS "draft*.h5"
#define NEXT_LOG "rows.next"
#define FORCED "replace" /* its presence records that the run was started with --force */

/* The ranks of a job that was just killed may hold the lock for a moment longer. */
enum { LOCK_ATTEMPTS = 100, LOCK_NAP_NANOSECONDS = 20000000 };
enum { FULL_BUFFER = 1 << 18, FEW_ROWS = 1000 };

static bool holds(const char *output, const char *name)
{
    return access(unfinished_path(output, name).text, F_OK) == 0;
}

/* Removes the files whose names match a pattern of the shell. */
static void discard(const char *output, const char *pattern)
{
    DIR *folder = opendir(unfinished_path(output, NULL).text);
    if (!folder)
        return;
    for (const struct dirent *file; (file = readdir(folder));)
        if (fnmatch(pattern, file->d_name, 0) == 0)
            unlink(unfinished_path(output, file->d_name).text);
    closedir(folder);
}

static int open_in(const char *output, const char *name, int flags)
{
    return open(unfinished_path(output, name).text, flags | O_RDWR | O_CREAT | O_CLOEXEC, 0666);
}

static dmclp_status check_vacant(const struct destination *to, struct error *error)
{
    TRY(output_check(to->path, to->force || to->resume, error));
    if (!to->force && !to->resume && holds(to->path, UNFINISHED_HEAD))
        return error_set(error, DMCLP_E_INPUT,
                         "%s has an unfinished run; add --resume to continue it, or --force to "
                         "start again",
                         to->path);
    return DMCLP_OK;
}

dmclp_status destination_check(const struct destination *to, struct error *error)
{
    if (!to->path)
        return DMCLP_OK;
    TRY(check_vacant(to, error));
    struct stat found;
    const bool exists = stat(to->path, &found) == 0;
    if (exists && !S_ISREG(found.st_mode))
        return error_set(error, DMCLP_E_IO, "cannot write %s: results need a plain file", to->path);
    struct path_text folder = unfinished_path(to->path, NULL);
    return exists || access(dirname(folder.text), W_OK | X_OK) == 0
               ? DMCLP_OK
               : output_failure(to->path, error);
}

static bool is_still_named(int file, const char *path)
{
    struct stat held, named;
    return fstat(file, &held) == 0 && stat(path, &named) == 0 && held.st_ino == named.st_ino;
}

/* Unlike flock, these locks hold across the nodes of GPFS. A file system without locks, as Lustre
 * may be, refuses them for another reason, and a run there goes unguarded. */
static bool is_locked_by_another(int file)
{
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    return fcntl(file, F_SETLK, &whole) != 0 && (errno == EAGAIN || errno == EACCES);
}

/* A job that ends removes the lock file while it holds it, so the next must check that what it has
 * locked is still the file of that name. */
static dmclp_status take_lock(struct checkpoint *checkpoint, struct error *error)
{
    const char *path = checkpoint->to.path;
    for (int attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
        if (mkdir(unfinished_path(path, NULL).text, 0777) != 0 && errno != EEXIST)
            return output_failure(path, error);
        const int lock = open_in(path, LOCK, 0);
        if (lock < 0 && errno != ENOENT)
            return output_failure(path, error);
        if (lock < 0)
            continue;
        if (!is_locked_by_another(lock) && is_still_named(lock, unfinished_path(path, LOCK).text)) {
            checkpoint->lock = lock;
            return DMCLP_OK;
        }
        close(lock);
        nanosleep(&(struct timespec){.tv_nsec = LOCK_NAP_NANOSECONDS}, NULL);
    }
    return error_set(error, DMCLP_E_IO,
                     "another job is writing %s; wait for it to end, or choose another output. If "
                     "none is running, a node has died with the lock: remove %s",
                     path, unfinished_path(path, LOCK).text);
}

/* The version is an identity's first line. */
static const char *without_version(const char *identity)
{
    const char *end = strchr(identity, '\n');
    return end ? end + 1 : identity;
}

static dmclp_status check_same_run(const char *stored, struct checkpoint *checkpoint,
                                   struct error *error)
{
    const char *path = checkpoint->to.path;
    const struct run_info *run = checkpoint->run;
    struct results *results;
    TRY(results_open(stored, &results, error));
    const struct run_info *old = results_info(results);
    struct identity_difference difference = {.name = "--shard"};
    snprintf(difference.first, sizeof difference.first, "%d/%d", old->shard, old->shards);
    snprintf(difference.second, sizeof difference.second, "%d/%d", run->shard, run->shards);
    const bool is_earlier = run_is_of_earlier_version(old);
    char version[sizeof checkpoint->earlier_version];
    snprintf(version, sizeof version, "%s", is_earlier ? old->version : "");
    const char *was = is_earlier ? without_version(old->identity) : old->identity;
    const char *is = is_earlier ? without_version(run->identity) : run->identity;
    const bool differ = identities_differ(was, is, &difference) || old->shard != run->shard ||
                        old->shards != run->shards;
    const bool is_read_anew =
        is_earlier && run->input_is_rearranged && old->input_hash != run->input_hash;
    results_close(results);
    if (is_read_anew)
        return error_set(error, DMCLP_E_INPUT,
                         "cannot resume %s: dmclp %s " REARRANGED_INPUT
                         "; start again with --force",
                         path, version);
    if (differ)
        return error_set(error, DMCLP_E_INPUT,
                         "cannot resume %s: %s was %s, and is now %s; undo that change, or start "
                         "again with --force",
                         path, difference.name, difference.first, difference.second);
    memcpy(checkpoint->earlier_version, version, sizeof version);
    return DMCLP_OK;
}

/* Each job has a draft of its own, so that even unguarded it never publishes half of another's. */
static struct output output_via_draft(const char *output, const char *target, bool force)
{
    char host[64] = "", name[128];
    gethostname(host, sizeof host - 1);
    snprintf(name, sizeof name, "draft-%s-%ld.h5", host, (long)getpid());
    struct output via = {.path = target, .force = force};
    snprintf(via.draft, sizeof via.draft, "%.*s", PATH_MAX - 1, unfinished_path(output, name).text);
    return via;
}

static bool mark_forced(const char *path)
{
    const int mark = open_in(path, FORCED, 0);
    return mark >= 0 && close(mark) == 0;
}

static dmclp_status write_head(const struct checkpoint *checkpoint, struct error *error)
{
    const char *path = checkpoint->to.path;
    const struct path_text head = unfinished_path(path, UNFINISHED_HEAD);
    struct output output = output_via_draft(path, head.text, true);
    return results_write(&output, checkpoint->run, checkpoint->single, NULL, NULL, error);
}

static dmclp_status start_folder(struct checkpoint *checkpoint, struct error *error)
{
    const char *path = checkpoint->to.path;
    discard(path, UNFINISHED_HEAD);
    discard(path, UNFINISHED_LOG);
    discard(path, FORCED);
    discard(path, TREE_FILES);
    checkpoint->log = open_in(path, UNFINISHED_LOG, O_APPEND);
    if (checkpoint->log < 0 || (checkpoint->to.force && !mark_forced(path)))
        return output_failure(path, error);
    return write_head(checkpoint, error);
}

static dmclp_status resume_folder(struct checkpoint *checkpoint, struct error *error)
{
    const char *path = checkpoint->to.path;
    const bool begun = holds(path, UNFINISHED_HEAD), forced = begun && holds(path, FORCED);
    if (access(path, F_OK) == 0 && !forced) {
        TRY(check_same_run(path, checkpoint, error));
        checkpoint->nothing_to_do = true;
        /* A kill may have come between the output's rename and the folder's removal. */
        discard(path, UNFINISHED_HEAD);
        return DMCLP_OK;
    }
    TRY(check_same_run(unfinished_path(path, NULL).text, checkpoint, error));
    checkpoint->to.force |= forced;
    checkpoint->log = open_in(path, UNFINISHED_LOG, O_APPEND);
    return checkpoint->log >= 0 ? DMCLP_OK : output_failure(path, error);
}

static dmclp_status open_nameless(struct checkpoint *checkpoint, struct error *error)
{
    if (run_rows(checkpoint->run) <= FEW_ROWS)
        checkpoint->log = memfd_create("dmclp", MFD_CLOEXEC);
    if (checkpoint->log >= 0)
        return DMCLP_OK;
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s/dmclp-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    checkpoint->log = mkostemp(name, O_CLOEXEC);
    if (checkpoint->log < 0)
        return error_set(error, DMCLP_E_IO, "cannot write %s: %s; set TMPDIR, or add -o", name,
                         strerror(errno));
    unlink(name);
    return DMCLP_OK;
}

dmclp_status checkpoint_open(struct checkpoint *checkpoint, const struct destination *to,
                             const struct run_info *run, const struct instance *single,
                             struct error *error)
{
    *checkpoint = (struct checkpoint){*to, run, single, .lock = -1, .log = -1};
    if (!to->path)
        return open_nameless(checkpoint, error);
    TRY(take_lock(checkpoint, error));
    TRY(check_vacant(to, error));
    discard(to->path, DRAFTS);
    discard(to->path, TREE_DRAFTS);
    if (to->resume && (access(to->path, F_OK) == 0 || holds(to->path, UNFINISHED_HEAD))) {
        const dmclp_status status = resume_folder(checkpoint, error);
        if (status != DMCLP_E_INPUT || !to->force)
            return status;
    }
    return start_folder(checkpoint, error);
}

static void release_folder(struct checkpoint *checkpoint)
{
    static const char *const names[] = {UNFINISHED_LOG, NEXT_LOG, TREE_FILES, TREE_DRAFTS,
                                        DRAFTS,         FORCED,   LOCK,       NULL};
    if (checkpoint->lock < 0)
        return;
    const char *path = checkpoint->to.path;
    const bool keep = holds(path, UNFINISHED_HEAD);
    for (const char *const *name = names; !keep && *name; name++)
        discard(path, *name);
    close(checkpoint->lock);
    checkpoint->lock = -1;
}

/* NFS keeps a removed file in its folder for as long as it is open, so the folder goes last. */
void checkpoint_close(struct checkpoint *checkpoint)
{
    release_folder(checkpoint);
    if (checkpoint->log >= 0)
        close(checkpoint->log);
    if (checkpoint->to.path)
        rmdir(unfinished_path(checkpoint->to.path, NULL).text);
    bytes_free(&checkpoint->unwritten);
}

static dmclp_status log_failure(const struct checkpoint *checkpoint, struct error *error)
{
    if (!checkpoint->to.path)
        return output_failure("a temporary file in TMPDIR", error);
    const int cause = errno;
    const struct path_text log = unfinished_path(checkpoint->to.path, UNFINISHED_LOG);
    return error_set(error, DMCLP_E_IO,
                     "cannot write %s: %s; make room, and continue with --resume", log.text,
                     strerror(cause));
}

/* Starts an empty log beside the folder's own, whose file becomes the caller's to close. Adopting
 * it replaces that log, and then the head, so a kill in between leaves the old head to the new log.
 */
static dmclp_status checkpoint_begin_log(struct checkpoint *checkpoint, struct error *error)
{
    checkpoint->log = open_in(checkpoint->to.path, NEXT_LOG, O_APPEND | O_TRUNC);
    return checkpoint->log >= 0 ? DMCLP_OK : log_failure(checkpoint, error);
}

static dmclp_status checkpoint_adopt_log(struct checkpoint *checkpoint, struct error *error)
{
    const char *path = checkpoint->to.path;
    if (rename(unfinished_path(path, NEXT_LOG).text, unfinished_path(path, UNFINISHED_LOG).text) !=
        0)
        return log_failure(checkpoint, error);
    return write_head(checkpoint, error);
}

dmclp_status checkpoint_cut(struct checkpoint *checkpoint, int64_t size, struct error *error)
{
    return ftruncate(checkpoint->log, size) == 0 ? DMCLP_OK : log_failure(checkpoint, error);
}

static dmclp_status write_out(struct checkpoint *checkpoint, struct error *error)
{
    return bytes_drain(&checkpoint->unwritten, checkpoint->log) ? DMCLP_OK
                                                                : log_failure(checkpoint, error);
}

dmclp_status checkpoint_append(struct checkpoint *checkpoint, const struct record *record,
                               struct error *error)
{
    if (!bytes_append(&checkpoint->unwritten, record, record->size))
        return error_memory(error);
    return checkpoint->unwritten.size > FULL_BUFFER ? write_out(checkpoint, error) : DMCLP_OK;
}

dmclp_status checkpoint_commit(struct checkpoint *checkpoint, const struct run_info *run,
                               bool durable, struct error *error)
{
    struct clock_record clock = {.head = {.size = sizeof clock, .kind = RECORD_CLOCK},
                                 .wall_seconds = run->wall_seconds,
                                 .starts = run->starts,
                                 .ranks = run->ranks,
                                 .threads = run->threads};
    record_seal(&clock.head);
    TRY(checkpoint_append(checkpoint, &clock.head, error));
    TRY(write_out(checkpoint, error));
    if (durable && checkpoint->to.path && fdatasync(checkpoint->log) != 0 && errno != EINVAL)
        return log_failure(checkpoint, error);
    return DMCLP_OK;
}

dmclp_status checkpoint_publish(struct checkpoint *checkpoint, next_row_fn *next, void *user,
                                struct error *error)
{
    const char *path = checkpoint->to.path;
    struct output output = output_via_draft(path, path, checkpoint->to.force);
    TRY(results_write(&output, checkpoint->run, checkpoint->single, next, user, error));
    discard(path, UNFINISHED_HEAD);
    release_folder(checkpoint);
    return DMCLP_OK;
}

/* The effort goes with a withdrawn proof. So does the fingerprint, which tells the job to keep the
 * plans however little time they took. */
static dmclp_status withdraw_doubtful(const struct run_info *old, struct source *source,
                                      struct result_row *row, struct arena *arena,
                                      struct error *error)
{
    const enum doubt doubt = row->failure ? NO_DOUBT : row_doubt(old, row->choices);
    if (!doubt)
        return DMCLP_OK;
    struct interval_result *results = TAKE(arena, struct interval_result, row->intervals);
    if (!results)
        return error_memory(error);
    row->results = memcpy(results, row->results, row->intervals * sizeof *results);
    const struct options options = run_options(old, row->choices);
    const struct instance *instance;
    TRY(source_load(source, row->index, &instance, error));
    if (row->intervals == instance->intervals &&
        doubt_withdraw(doubt, instance, &options, results) > 0) {
        const struct totals kept = solution_totals(results, instance->times, row->intervals);
        row->totals.seconds = MIN(row->totals.seconds, kept.seconds);
        row->fingerprint = 0;
    }
    source_release(source, instance);
    return DMCLP_OK;
}

static dmclp_status copy_rows(struct run_log *log, const struct run_info *old,
                              struct source *source, struct checkpoint *checkpoint,
                              struct error *error)
{
    struct arena arena = {0};
    struct bytes record = {0};
    const struct result_row *stored;
    dmclp_status status;
    while ((status = run_log_next_row(log, &stored, error)) == DMCLP_OK && stored) {
        struct result_row row = *stored;
        arena_reset(&arena);
        record.size = 0;
        status = withdraw_doubtful(old, source, &row, &arena, error);
        if (status == DMCLP_OK)
            status = record_encode(&record, &row, old->parameter_count)
                         ? checkpoint_append(checkpoint, record_after(&record, NULL), error)
                         : error_memory(error);
        if (status != DMCLP_OK)
            break;
    }
    arena_free(&arena);
    bytes_free(&record);
    return status;
}

dmclp_status checkpoint_upgrade(struct checkpoint *checkpoint, struct source *source,
                                struct error *error)
{
    struct run_info old =
        *checkpoint->run; /* which shares the run's memory, and takes the log's clock */
    old.version = checkpoint->earlier_version;
    const int old_log = checkpoint->log;
    struct run_log *log = NULL;
    dmclp_status status = checkpoint_begin_log(checkpoint, error);
    if (status == DMCLP_OK)
        status = run_log_open(old_log, &old, &log, error);
    if (status == DMCLP_OK)
        status = copy_rows(log, &old, source, checkpoint, error);
    if (status == DMCLP_OK)
        status = checkpoint_commit(checkpoint, &old, true, error);
    run_log_close(log);
    close(old_log);
    return status == DMCLP_OK ? checkpoint_adopt_log(checkpoint, error) : status;
}
