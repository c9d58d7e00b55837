/* Part of the sanitized program: a dlclose that unloads nothing. MPI's plugins then still have
 * their names when LeakSanitizer looks, so tests/foreign_leaks.txt can tell their leaks from ours.
 * The other way to do that, the slow unwinder, costs seconds for each rank. */
#include <dlfcn.h>

__attribute__((visibility("default"))) int dlclose(void *handle)
{
    (void)handle;
    return 0;
}
