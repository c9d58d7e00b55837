/* Assertions for the checking build (the CMake option DMCLP_CHECK). Every build compiles their
 * conditions, so these cannot go stale, but only that one evaluates them. They may be slow. */
#ifndef DMCLP_BASE_INVARIANT_H
#define DMCLP_BASE_INVARIANT_H

#include <assert.h>

#ifdef DMCLP_CHECK
enum { CHECKING = 1 };
#define CHECK(condition) assert(condition)
#else
enum { CHECKING = 0 };
#define CHECK(condition) ((void)(CHECKING && (condition)))
#endif

#endif
