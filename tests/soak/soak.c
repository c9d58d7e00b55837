/* Cross-checks a range of seeds, for tests/soak/run.py. It prints a line of JSON for each instance
 * that is asked for, and then one of counts. A disagreement goes to stderr, and ends it. */
#include "solve/cross_check.h"

#include "solve/schedule_soak.h"

#include <getopt.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char USAGE[] =
    "usage: soak [--mid|--schedule] [--seed FIRST] [--count N] [--only ENGINE|all] "
    "[--threads N] [--work N] [--print EVERY]\n";

/* The command that repeats the current instance. A failed CHECK or a crash prints it too. */
static char repeat[4096];

static void print_repeat(int signal_number)
{
    (void)!write(STDERR_FILENO, repeat, strlen(repeat));
    _exit(signal_number > 0 ? 128 + signal_number : 1);
}

static void print_instance(const struct cross_check *check, uint64_t seed)
{
    const struct hostile *hostile = &check->instance;
    printf("{\"seed\": %llu, \"value\": %lld, \"bound\": %lld, \"k\": %d, \"weights\": [",
           (unsigned long long)seed, (long long)check->best.value, (long long)check->bound,
           hostile->k);
    for (int32_t j = 0; j < hostile->points; j++)
        printf("%s%lld", j ? ", " : "", (long long)hostile->weight[j]);
    printf("], \"degrees\": [");
    for (int32_t i = 0; i < hostile->sites; i++)
        for (int32_t j = 0; j < hostile->points; j++)
            printf("%s%d", j ? ", " : i ? "], [" : "[", hostile->degree[i][j]);
    printf("]]}\n");
}

static void print_count(int32_t place, const char *name, int64_t runs, int64_t proofs,
                        double seconds)
{
    printf("%s\"%s\": [%lld, %lld, %.3f]", place ? ", " : "{", name, (long long)runs,
           (long long)proofs, seconds);
}

static void print_counts(const struct cross_check *check)
{
    for (int32_t c = 0; contender_name(c); c++)
        print_count(c, contender_name(c), check->runs[c], check->proofs[c], check->seconds[c]);
    printf("}\n");
}

static bool is_contender(const char *name)
{
    for (int32_t c = 0; contender_name(c); c++)
        if (strcmp(name, contender_name(c)) == 0)
            return true;
    return strcmp(name, "all") == 0;
}

struct soak_range {
    uint64_t first, count, print_every;
    bool schedules;
};

static bool read_arguments(int argc, char **argv, struct cross_check *check,
                           struct soak_range *range)
{
    static const struct option flags[] = {{"schedule", no_argument, NULL, 'S'},
                                          {"mid", no_argument, NULL, 'm'},
                                          {"only", required_argument, NULL, 'o'},
                                          {"seed", required_argument, NULL, 's'},
                                          {"count", required_argument, NULL, 'n'},
                                          {"threads", required_argument, NULL, 't'},
                                          {"work", required_argument, NULL, 'w'},
                                          {"print", required_argument, NULL, 'p'},
                                          {0}};
    for (int flag; (flag = getopt_long(argc, argv, "", flags, NULL)) != -1;) {
        char *end = "";
        const uint64_t number = optarg && flag != 'o' ? strtoull(optarg, &end, 10) : 0;
        if (flag == '?' || *end)
            return false;
        check->size = flag == 'm' ? HOSTILE_MID : check->size;
        check->only = flag == 'o' ? optarg : check->only;
        check->threads = flag == 't' ? (int32_t)number : check->threads;
        check->work = flag == 'w' ? (int64_t)number : check->work;
        range->schedules |= flag == 'S';
        range->first = flag == 's' ? number : range->first;
        range->count = flag == 'n' ? number : range->count;
        range->print_every = flag == 'p' ? number : range->print_every;
    }
    return optind == argc && (!check->only || is_contender(check->only));
}

static int soak_schedules(const char *program, struct soak_range range, int32_t threads)
{
    struct schedule_soak soak = {.threads = threads};
    for (uint64_t seed = range.first; seed - range.first < range.count; seed++) {
        snprintf(repeat, sizeof repeat, "To repeat it: %s --schedule --threads %d --seed %llu\n",
                 program, threads, (unsigned long long)seed);
        if (!schedule_soak_seed(&soak, seed)) {
            fprintf(stderr, "%s\n", soak.disagreement);
            print_repeat(0);
        }
    }
    for (int32_t a = 0; a < APPROACHES; a++)
        print_count(a, approach_name(a), soak.runs[a], soak.proofs[a], soak.seconds[a]);
    printf("}\n");
    return 0;
}

int main(int argc, char **argv)
{
    static struct cross_check check = {.threads = 1};
    struct soak_range range = {.count = 1};
    if (!read_arguments(argc, argv, &check, &range)) {
        fputs(USAGE, stderr);
        return 2;
    }
    signal(SIGABRT, print_repeat);
    signal(SIGSEGV, print_repeat);
    signal(SIGFPE, print_repeat);
    if (range.schedules)
        return soak_schedules(argv[0], range, check.threads);
    for (uint64_t seed = range.first; seed - range.first < range.count; seed++) {
        snprintf(repeat, sizeof repeat,
                 "To repeat it: %s%s%s%s --threads %d --work %lld --seed %llu --print 1\n", argv[0],
                 check.size == HOSTILE_MID ? " --mid" : "", check.only ? " --only " : "",
                 check.only ? check.only : "", check.threads, (long long)check.work,
                 (unsigned long long)seed);
        const bool agreed = cross_check_seed(&check, seed);
        if (range.print_every && seed % range.print_every == 0)
            print_instance(&check, seed);
        if (!agreed) {
            fflush(stdout);
            fprintf(stderr, "%s\n", check.disagreement);
            print_repeat(0);
        }
    }
    print_counts(&check);
    arena_free(&check.arena);
    return 0;
}
