/* Replays the fuzzers' corpus. A target aborts if it finds a fault. */
#include "test.h"

#include "../../fuzz/fuzz.h"
#include "base/hash.h"

#include <glob.h>
#include <string.h>

enum { MOST_INPUT_BYTES = 1 << 16 };

static void replay(const char *pattern, void (*target)(const char *, size_t))
{
    static char bytes[MOST_INPUT_BYTES];
    glob_t inputs;
    CU_ASSERT_EQUAL_FATAL(glob(pattern, 0, NULL, &inputs), 0);
    for (size_t input = 0; input < inputs.gl_pathc; input++) {
        FILE *file = fopen(inputs.gl_pathv[input], "rb");
        CU_ASSERT_PTR_NOT_NULL_FATAL(file);
        const size_t size = fread(bytes, 1, sizeof bytes, file);
        CU_ASSERT(feof(file));
        fclose(file);
        /* Each of its beginnings is an input too: a file that was cut short. */
        for (size_t cut = 0; cut <= size; cut++)
            target(bytes, cut);
    }
    globfree(&inputs);
}

TEST(fuzz_corpus, tables)
{
    replay(FUZZ_CORPUS "/tables/*", fuzz_tables);
}

TEST(fuzz_corpus, sweep)
{
    replay(FUZZ_CORPUS "/sweep/*", fuzz_sweep);
}

TEST(fuzz_corpus, log)
{
    replay(FUZZ_CORPUS "/log/*", fuzz_log);
}

TEST(fuzz_corpus, tree)
{
    replay(FUZZ_CORPUS "/tree/*", fuzz_tree);
}

/* Half the edits are to the stream's beginning, where its counts lie thickest. */
TEST(fuzz_corpus, a_forged_tree_is_refused_or_searched_within_its_arrays)
{
    enum { FORGERIES = 60 };
    for (int search = 0; search < FORGED_SEARCHES; search++) {
        CU_ASSERT(forged_tree_is_taken((char[]){(char)search}, 1));
        int32_t refused = 0;
        for (uint64_t n = 0; n < FORGERIES; n++) {
            const uint64_t draw = hash_mix(n * FORGED_SEARCHES + search + 1);
            char edits[5] = {(char)search};
            memcpy(edits + 1, &draw, 4);
            if (n % 2)
                edits[2] = edits[3] = 0;
            refused += !forged_tree_is_taken(edits, sizeof edits);
        }
        CU_ASSERT(refused > FORGERIES / 6 && refused < FORGERIES);
    }
}

TEST(fuzz_corpus, words)
{
    replay(FUZZ_CORPUS "/words/*", fuzz_words);
}
