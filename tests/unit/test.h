/* TEST(suite, name) { ... } defines a CUnit test that registers itself. */
#ifndef DMCLP_TEST_H
#define DMCLP_TEST_H

#include <CUnit/CUnit.h>

void test_register(const char *suite, const char *name, CU_TestFunc run);

/* Under the sanitizers a solve takes about twelve times as long, and under an emulator longer
 * still. So they get a share of the seeds. */
#if defined(__SANITIZE_ADDRESS__) || defined(EMULATED)
#define THINNED(seeds) (1 + (seeds) / 8)
#else
#define THINNED(seeds) (seeds)
#endif

#define TEST(suite, name)                                                                          \
    static void suite##_##name(void);                                                              \
    __attribute__((constructor)) static void register_##suite##_##name(void)                       \
    {                                                                                              \
        test_register(#suite, #name, suite##_##name);                                              \
    }                                                                                              \
    static void suite##_##name(void)

#endif
