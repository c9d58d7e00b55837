/* A call that fails returns a status and one message, which names the place and the remedy. */
#ifndef DMCLP_BASE_ERROR_H
#define DMCLP_BASE_ERROR_H

#include "dmclp.h"

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))

struct error {
    char message[1024];
};

void error_write(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* If the status is a failure, puts "<place>: " before the message. Returns the status. */
dmclp_status error_at(struct error *error, dmclp_status status, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* These yield the status, as in `return error_set(error, DMCLP_E_INPUT, "...")`. They are macros so
 * that compilers and analysers can see which status that is. */
#define error_set(error, status, ...) (error_write(error, __VA_ARGS__), (status))
#define error_memory(error) error_set(error, DMCLP_E_MEMORY, "out of memory")

#define TRY(call)                                                                                  \
    do {                                                                                           \
        const dmclp_status tried = (call);                                                         \
        if (tried != DMCLP_OK)                                                                     \
            return tried;                                                                          \
    } while (0)

/* The library never prints. What it has to tell goes to a listener, a line at a time. */
enum notice_kind { NOTICE_INFO, NOTICE_WARNING };

struct listener {
    void (*hear)(void *user, enum notice_kind kind, const char *line);
    void *user;
};

/* Does nothing without a listener. */
void notify(const struct listener *listener, enum notice_kind kind, const char *format, ...)
    PRINTF_LIKE(3, 4);

#endif
