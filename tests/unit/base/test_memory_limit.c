#include "base/memory_limit.h"
#include "test.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static void write_under(const char *top, const char *name, const char *text)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", top, name);
    for (char *slash = path + strlen(top); (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, S_IRWXU);
    }
    FILE *file = fopen(path, "we");
    CU_ASSERT_FATAL(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static int remove_entry(const char *path, const struct stat *found, int kind, struct FTW *place)
{
    (void)found, (void)kind, (void)place;
    return remove(path);
}

TEST(memory_limit, shared_memory_counts_against_a_cgroup_and_the_page_cache_does_not)
{
    char top[] = P_tmpdir "/dmclp-XXXXXX";
    CU_ASSERT_PTR_NOT_NULL_FATAL(mkdtemp(top));
    write_under(top, "proc/self/cgroup", "0::/job/step\n");
    write_under(top, "sys/fs/cgroup/job/step/memory.max", "max\n");
    write_under(top, "sys/fs/cgroup/job/memory.max", "1000\n");
    write_under(top, "sys/fs/cgroup/job/memory.stat",
                "anon 100\nfile 700\nshmem 300\nshmem_thp 0\n");
    CU_ASSERT_EQUAL(memory_in_cgroups(top), 600);

    write_under(top, "proc/self/cgroup", "5:cpu:/other\n4:memory:/job\n");
    write_under(top, "sys/fs/cgroup/memory/job/memory.limit_in_bytes", "900\n");
    write_under(top, "sys/fs/cgroup/memory/job/memory.stat",
                "shmem 1\ntotal_cache 700\ntotal_rss 100\ntotal_shmem 300\n");
    CU_ASSERT_EQUAL(memory_in_cgroups(top), 500);
    CU_ASSERT_EQUAL(nftw(top, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}
