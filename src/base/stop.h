/* A flag by which another thread, or a signal handler, asks long work to end. It may be NULL. */
#ifndef DMCLP_BASE_STOP_H
#define DMCLP_BASE_STOP_H

#include "base/error.h"

#include <stdatomic.h>

/* For work that is of no use unless it is finished. The caller tells this failure by the flag. */
static inline dmclp_status stop_check(const atomic_int *stop, struct error *error)
{
    return stop && atomic_load_explicit(stop, memory_order_relaxed)
               ? error_set(error, DMCLP_E_IO, "interrupted")
               : DMCLP_OK;
}

#endif
