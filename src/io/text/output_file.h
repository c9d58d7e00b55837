/* An output that appears whole or not at all. It is written under a draft name beside its target,
 * and then renamed:
 *
 *     TRY(output_begin(&output, path, force, error));        before the long work
 *     status = write_to(output.draft, ...);                  closes what it opens
 *     return output_end(&output, status, error);
 */
#ifndef DMCLP_IO_TEXT_OUTPUT_FILE_H
#define DMCLP_IO_TEXT_OUTPUT_FILE_H

#include "base/error.h"

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>

struct output {
    const char *path; /* as the user named it, for messages */
    char draft[PATH_MAX];
    bool force;
    bool direct; /* the path is a device or a pipe, such as /dev/stdout, and is its own draft */
};

/* Refuses a folder, and an existing file unless `force`. */
dmclp_status output_check(const char *path, bool force, struct error *error);

/* Checks the path and creates an empty draft, so that an unwritable folder shows at once. */
dmclp_status output_begin(struct output *output, const char *path, bool force, struct error *error);

/* If `status` is DMCLP_OK, syncs the draft and gives it its name. Otherwise removes the draft, and
 * returns that status. */
dmclp_status output_end(struct output *output, dmclp_status status, struct error *error);

/* The same pair for text. output_close closes the stream, and reports any failed write to it. */
dmclp_status output_open(struct output *output, const char *path, bool force, FILE **stream,
                         struct error *error);
dmclp_status output_close(struct output *output, FILE *stream, dmclp_status status,
                          struct error *error);

/* Whether two paths name one existing file. An output must never replace its own input. */
bool is_same_file(const char *one, const char *other);

/* The error for a failed system call on an output, from errno. */
dmclp_status output_failure(const char *path, struct error *error);

#endif
