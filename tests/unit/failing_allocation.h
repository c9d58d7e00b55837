/* Makes one of the project's own allocations fail. The linker routes them here; those inside HDF5
 * and the C library are not touched. To try each in turn:
 *
 *     for (long count = 0; failed; count++) {
 *         allocation_fail_after(count);
 *         status = call();
 *         failed = allocation_has_failed();
 *     }
 */
#ifndef DMCLP_TEST_FAILING_ALLOCATION_H
#define DMCLP_TEST_FAILING_ALLOCATION_H

#include <stdbool.h>

/* So many allocations succeed, on any thread, and the next one fails. */
void allocation_fail_after(long count);

/* Whether that one came. All succeed from here on. */
bool allocation_has_failed(void);

#endif
