/* Each file in kernels/ is compiled once per instruction set, and defines one table of functions
 * under the name KERNEL(name). All sets must give the same bits: integers, or floating-point sums
 * in an order that does not depend on the vector width. */
#ifndef DMCLP_SOLVE_SEARCH_KERNEL_H
#define DMCLP_SOLVE_SEARCH_KERNEL_H

#include "base/options.h"

/* Kernels that work on floats or 32-bit integers take this many side by side, at any width. */
enum { LANES = 16 };

struct lanes {
    _Alignas(64) float lane[LANES];
};

#define KERNEL_PASTE(name, set) name##_##set
#define KERNEL_EXPAND(name, set) KERNEL_PASTE(name, set)
#define KERNEL(name) KERNEL_EXPAND(name, KERNEL_SET)

#define DECLARE_KERNELS(name) extern const struct name name##_portable, name##_avx2, name##_avx512

#ifdef DMCLP_X86_KERNELS
#define PICK_KERNEL(name, choice)                                                                  \
    ((choice) == KERNEL_AVX512 ? &name##_avx512                                                    \
     : (choice) == KERNEL_AVX2 ? &name##_avx2                                                      \
                               : &name##_portable)
#else
#define PICK_KERNEL(name, choice) ((void)(choice), &name##_portable)
#endif

bool kernel_is_available(enum kernel_choice choice);

/* The choice itself, or for KERNEL_AUTO the widest that this CPU runs. */
enum kernel_choice kernel_resolve(enum kernel_choice choice);

#endif
