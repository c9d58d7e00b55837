/* The fuzz targets. Each feeds any bytes to a parser, and aborts if a promise is broken. libFuzzer
 * drives them through entry.c, and the unit tests replay tests/fuzz/corpus. */
#ifndef DMCLP_FUZZ_H
#define DMCLP_FUZZ_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

void fuzz_tables(const char *bytes, size_t size);
void fuzz_sweep(const char *bytes, size_t size);
void fuzz_log(const char *bytes, size_t size);
void fuzz_tree(const char *bytes, size_t size);
void fuzz_words(const char *bytes, size_t size);

/* Part of fuzz_tree: resumes from a saved search with these edits, and says whether it was used. */
enum { FORGED_SEARCHES = 7 };
bool forged_tree_is_taken(const char *edits, size_t size);

/* Like assert, in every kind of build. */
#define PROMISE(condition)                                                                         \
    ((condition) ? (void)0                                                                         \
                 : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), abort()))

/* A failure is the input's fault or the memory's, and comes with a message. */
static inline bool succeeded(dmclp_status status, const struct error *error)
{
    PROMISE(status == DMCLP_OK || (status != DMCLP_E_IO && error->message[0] != '\0'));
    return status == DMCLP_OK;
}

/* Bytes in memory that have a file name. close() the descriptor. */
struct memory_file {
    int descriptor;
    char path[32];
};

struct memory_file memory_file(const char *bytes, size_t size);

static inline void hear_notice(void *user, enum notice_kind kind, const char *line)
{
    (void)user, (void)kind;
    PROMISE(*line != '\0');
}

#endif
