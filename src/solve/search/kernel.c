#include "solve/search/kernel.h"

bool kernel_is_available(enum kernel_choice choice)
{
#ifdef DMCLP_X86_KERNELS
    /* Each flag of cmake/Kernels.cmake, and AVX2, which the compiler takes AVX-512 to include. */
    if (choice == KERNEL_AVX2)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
               __builtin_cpu_supports("popcnt");
    if (choice == KERNEL_AVX512)
        return kernel_is_available(KERNEL_AVX2) && __builtin_cpu_supports("avx512f") &&
               __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl") &&
               __builtin_cpu_supports("avx512dq");
#endif
    return choice == KERNEL_AUTO || choice == KERNEL_PORTABLE;
}

enum kernel_choice kernel_resolve(enum kernel_choice choice)
{
    if (choice != KERNEL_AUTO)
        return choice;
    if (kernel_is_available(KERNEL_AVX512))
        return KERNEL_AVX512;
    return kernel_is_available(KERNEL_AVX2) ? KERNEL_AVX2 : KERNEL_PORTABLE;
}
