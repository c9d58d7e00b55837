#include "failing_allocation.h"

#include <errno.h>
#include <stdatomic.h>
#include <stddef.h>

static atomic_long allocations_left = -1;

void allocation_fail_after(long count)
{
    allocations_left = count;
}

bool allocation_has_failed(void)
{
    return atomic_exchange(&allocations_left, -1) < 0;
}

static bool fails(void)
{
    if (allocations_left < 0 || atomic_fetch_sub(&allocations_left, 1) != 0)
        return false;
    errno = ENOMEM;
    return true;
}

/* The names in quotes are those of the linker's --wrap. */
#define WRAP(name, parameters, arguments)                                                          \
    void *real_##name parameters __asm__("__real_" #name);                                         \
    void *wrapped_##name parameters __asm__("__wrap_" #name);                                      \
    void *wrapped_##name parameters                                                                \
    {                                                                                              \
        return fails() ? NULL : real_##name arguments;                                             \
    }

WRAP(malloc, (size_t size), (size))
WRAP(calloc, (size_t count, size_t size), (count, size))
WRAP(realloc, (void *block, size_t size), (block, size))
WRAP(aligned_alloc, (size_t alignment, size_t size), (alignment, size))
