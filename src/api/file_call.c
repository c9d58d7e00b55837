/* All messages are worded once, for the command line. A caller of the library has no flags, so in
 * what reaches it, "--site-id" becomes "'site_id'". It may also use HDF5 itself, and keeps its own
 * way of reporting HDF5's errors. */
#include "api/handles.h"

#include "base/array.h"
#include "io/table/table.h"

#include <string.h>

#define AS_FLAG_TEXT(field, name, value, help) "--" name,
#define AS_SOLVER_FLAG_TEXT(kind, ...) AS_FLAG_TEXT(__VA_ARGS__)
static const char *const flags[] = {TABLE_OPTIONS(AS_FLAG_TEXT) EDIT_OPTIONS(AS_FLAG_TEXT)
                                        OPTIONS(AS_SOLVER_FLAG_TEXT) "-k",
                                    "--force"};

/* The length of the flag that the text starts with, or 0. Those of other programs do not count. */
static size_t flag_length(const char *text)
{
    const size_t length = strspn(text, "-abcdefghijklmnopqrstuvwxyz");
    for (size_t at = 0; at < COUNT_OF(flags); at++)
        if (strlen(flags[at]) == length && strncmp(flags[at], text, length) == 0)
            return length;
    return 0;
}

/* Only "-k" grows, by one character, so a message is hardly ever cut. */
static struct error reworded(const char *text)
{
    struct error out = {""};
    char *to = out.message;
    const char *const end = out.message + sizeof out.message - 1;
    for (const char *from = text; *from && to < end;) {
        const size_t length = from == text || strchr(" (", from[-1]) ? flag_length(from) : 0;
        if (length == 0 || to + length + 1 > end) {
            *to++ = *from++;
            continue;
        }
        *to++ = '\'';
        for (size_t at = strspn(from, "-"); at < length; at++)
            *to++ = (char)(from[at] == '-' ? '_' : from[at]);
        *to++ = '\'';
        from += length;
    }
    return out;
}

dmclp_status reword_failure(dmclp_solver *solver, dmclp_status status)
{
    if (status != DMCLP_OK)
        solver->error = reworded(solver->error.message);
    return status;
}

struct file_call file_call_begin(dmclp_solver *solver)
{
    struct file_call call = {.solver = solver};
    call.saved = H5Eget_auto2(H5E_DEFAULT, &call.report, &call.report_data) >= 0;
    h5_quiet();
    return call;
}

dmclp_status file_call_end(const struct file_call *call, dmclp_status status)
{
    if (call->saved)
        H5Eset_auto2(H5E_DEFAULT, call->report, call->report_data);
    return reword_failure(call->solver, status);
}

static void pass_on(void *user, enum notice_kind kind, const char *line)
{
    const dmclp_solver *solver = user;
    if (solver->notice)
        solver->notice(kind == NOTICE_WARNING, reworded(line).message, solver->notice_user);
}

struct listener listener_of(dmclp_solver *solver)
{
    return (struct listener){pass_on, solver};
}

dmclp_status path_check(const char *path, struct error *error)
{
    return path ? DMCLP_OK : error_set(error, DMCLP_E_INPUT, "the path is NULL; name an HDF5 file");
}
