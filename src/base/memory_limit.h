/* Under a memory cgroup malloc never fails: the process is killed. So sizes are checked first. */
#ifndef DMCLP_BASE_MEMORY_LIMIT_H
#define DMCLP_BASE_MEMORY_LIMIT_H

/* The bytes that this process can still take: the least that the machine, its cgroups, its resource
 * limits and SLURM allow. It reads several small files, so call it once and not per instance. */
double memory_at_hand(void);

/* Likewise, when this many processes on the node draw on the same memory. */
double memory_share(int processes);

/* What the cgroups alone allow. `top` is "", or for a test a folder that stands for the root. */
double memory_in_cgroups(const char *top);

struct size_text {
    char text[24];
};

/* Such as "1.5 GB". */
struct size_text size_text(double bytes);

#endif
