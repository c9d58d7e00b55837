#include "io/text/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

dmclp_status output_failure(const char *path, struct error *error)
{
    const char *remedy = errno == ENOSPC || errno == EDQUOT || errno == EFBIG
                             ? "free some space, or write elsewhere"
                         : errno == ENOENT ? "create its folder first"
                                           : "choose another place";
    return error_set(error, DMCLP_E_IO, "cannot write %s: %s; %s", path, strerror(errno), remedy);
}

bool is_same_file(const char *one, const char *other)
{
    struct stat a, b;
    return stat(one, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

dmclp_status output_check(const char *path, bool force, struct error *error)
{
    struct stat found;
    if (*path == '\0')
        return error_set(error, DMCLP_E_INPUT, "the output's name is empty; give a file name");
    if (stat(path, &found) != 0)
        return DMCLP_OK;
    if (S_ISDIR(found.st_mode))
        return error_set(error, DMCLP_E_INPUT, "%s is a folder; give a file name", path);
    if (S_ISREG(found.st_mode) && !force)
        return error_set(error, DMCLP_E_INPUT, "%s exists; add --force to replace it", path);
    return DMCLP_OK;
}

dmclp_status output_begin(struct output *output, const char *path, bool force, struct error *error)
{
    TRY(output_check(path, force, error));
    struct stat found;
    *output = (struct output){.path = path, .force = force};
    output->direct = stat(path, &found) == 0 && !S_ISREG(found.st_mode);
    if (output->direct) {
        snprintf(output->draft, sizeof output->draft, "%s", path);
        return DMCLP_OK;
    }
    char resolved[PATH_MAX];
    const char *target = realpath(path, resolved) ? resolved : path;
    for (long attempt = getpid();; attempt++) {
        errno = ENAMETOOLONG;
        if (snprintf(output->draft, PATH_MAX, "%s.%ld.tmp", target, attempt) >= PATH_MAX)
            break;
        const int file = open(output->draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file >= 0 && close(file) == 0)
            return DMCLP_OK;
        if (errno != EEXIST)
            break;
    }
    return output_failure(path, error);
}

static bool sync_path(const char *path)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    const bool synced = fsync(file) == 0 || errno == EINVAL;
    return close(file) == 0 && synced;
}

static dmclp_status publish(const struct output *output, struct error *error)
{
    char resolved[PATH_MAX], folder[PATH_MAX];
    /* A symbolic link stays, and the file that it names is replaced. */
    const char *target = realpath(output->path, resolved) ? resolved : output->path;
    if (!sync_path(output->draft))
        return output_failure(output->path, error);
    /* Another job may have taken the name meanwhile. Not every file system can refuse by itself. */
    if (output->force || renameat2(AT_FDCWD, output->draft, AT_FDCWD, target, RENAME_NOREPLACE)) {
        TRY(output_check(output->path, output->force, error));
        if (rename(output->draft, target) != 0)
            return output_failure(output->path, error);
    }
    snprintf(folder, sizeof folder, "%s", target);
    sync_path(dirname(folder));
    return DMCLP_OK;
}

dmclp_status output_end(struct output *output, dmclp_status status, struct error *error)
{
    if (output->direct)
        return status;
    if (status == DMCLP_OK)
        status = publish(output, error);
    if (status != DMCLP_OK)
        unlink(output->draft);
    return status;
}

dmclp_status output_open(struct output *output, const char *path, bool force, FILE **stream,
                         struct error *error)
{
    TRY(output_begin(output, path, force, error));
    *stream = fopen(output->draft, "we");
    return *stream ? DMCLP_OK : output_end(output, output_failure(path, error), error);
}

dmclp_status output_close(struct output *output, FILE *stream, dmclp_status status,
                          struct error *error)
{
    const bool failed = ferror(stream);
    if ((fclose(stream) != 0 || failed) && status == DMCLP_OK)
        status = output_failure(output->path, error);
    return output_end(output, status, error);
}
