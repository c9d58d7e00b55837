/* The file of a saved search: its head, its checksum, and the solver's stream between them. */
#include "fuzz.h"

#include "batch/store/tree_file.h"
#include "io/source/source.h"
#include "solve/search/checkpoints.h"
#include "solve/solver.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHECKSUM_BYTES = sizeof(uint64_t) };

/* An unfinished run in a temporary folder, with room for the tree of row 0 and interval 0. */
struct tree_place {
    char folder[32], output[48];
    struct path_text unfinished, file;
};

struct stream {
    const char *bytes;
    size_t size;
};

/* Each file is synced, which takes no time in memory. */
static void make_place(struct tree_place *place)
{
    snprintf(place->folder, sizeof place->folder, "%s/dmclp-XXXXXX",
             access("/dev/shm", W_OK) == 0 ? "/dev/shm" : P_tmpdir);
    PROMISE(mkdtemp(place->folder));
    snprintf(place->output, sizeof place->output, "%s/out", place->folder);
    place->unfinished = unfinished_path(place->output, NULL);
    place->file = unfinished_path(place->output, "tree-0-0");
    PROMISE(mkdir(place->unfinished.text, S_IRWXU) == 0);
}

static void remove_place(const struct tree_place *place)
{
    tree_file_remove(place->output, &(struct tree_head){0});
    PROMISE(rmdir(place->unfinished.text) == 0 && rmdir(place->folder) == 0);
}

static bool write_stream(void *state, FILE *file)
{
    const struct stream *stream = state;
    return fwrite(stream->bytes, 1, stream->size, file) == stream->size;
}

/* Whether the file opens. If it does, the solver reads just this from it. */
static bool opens_as(const struct tree_place *place, struct stream expected)
{
    bool damaged;
    FILE *file = tree_file_open(place->output, &(struct tree_head){0}, &damaged);
    PROMISE(damaged == !file);
    if (!file)
        return false;
    for (size_t at = 0; at < expected.size; at++)
        PROMISE(getc(file) == (unsigned char)expected.bytes[at]);
    char rest[CHECKSUM_BYTES + 1];
    PROMISE(fread(rest, 1, sizeof rest, file) == CHECKSUM_BYTES);
    fclose(file);
    return true;
}

static void read_as_file(const struct tree_place *place, struct stream input)
{
    FILE *file = fopen(place->file.text, "we");
    PROMISE(file && write_stream(&input, file) && fclose(file) == 0);
    struct tree_head head;
    if (tree_file_head(place->file.text, &head))
        PROMISE(head.instance >= 0 && head.interval >= 0 && head.interval < INT32_MAX &&
                head.work >= 0 && head.nodes >= 0 && head.open_nodes >= 0);
    if (input.size < sizeof head + CHECKSUM_BYTES)
        PROMISE(!opens_as(place, (struct stream){0}));
    else
        opens_as(place, (struct stream){input.bytes + sizeof head,
                                        input.size - sizeof head - CHECKSUM_BYTES});
}

/* The input also chooses the byte to damage. */
static void store_and_damage(const struct tree_place *place, struct stream input)
{
    PROMISE(tree_file_write(place->output, (struct tree_head){0}, write_stream, &input));
    PROMISE(opens_as(place, input));
    size_t at = 0;
    memcpy(&at, input.bytes, input.size < sizeof at ? input.size : sizeof at);
    at %= sizeof(struct tree_head) + input.size + CHECKSUM_BYTES;
    FILE *file = fopen(place->file.text, "r+e");
    PROMISE(file && fseek(file, (long)at, SEEK_SET) == 0);
    const int damaged = getc(file) ^ 1 << input.size % 8;
    PROMISE(fseek(file, (long)at, SEEK_SET) == 0 && putc(damaged, file) != EOF);
    PROMISE(fclose(file) == 0 && !opens_as(place, input));
}

/* Searches that a limit ends with open nodes, or for the last within its root. */
#define SWEEP(keys) "family = uniform\nintervals = 1\nseed = 5\n" keys
#define SMALL SWEEP("sites = 30\npoints = 60\nk = 6\ndensity = 0.2\n")
#define LARGER SWEEP("sites = 60\npoints = 200\nk = 8\ndensity = 0.15\n")
enum { RESUMED_WORK = 2000000 };
static const struct {
    enum engine_choice engine;
    const char *sweep;
    int64_t work;
} SEARCHES[FORGED_SEARCHES] = {
    {ENGINE_SCORES, LARGER, 500000},      {ENGINE_AUTO, LARGER, 8000000},
    {ENGINE_GROUPS, SMALL, 300000},       {ENGINE_CLUSTERS, SMALL, 8000000},
    {ENGINE_ELIMINATION, SMALL, 1000000}, {ENGINE_CUTS, SMALL, 6000000},
    {ENGINE_CUTS, SMALL, 500000},
};

static FILE *open_forgery(void *user)
{
    bool damaged;
    FILE *file =
        tree_file_open(((struct tree_place *)user)->output, &(struct tree_head){0}, &damaged);
    PROMISE(file);
    return file;
}

static bool is_never_due(void *user, bool halted)
{
    (void)user, (void)halted;
    return false;
}

/* A forged count of work may lift the limit, but the problem is small. */
static void solve(size_t search, int64_t work, struct checkpoints *checkpoints)
{
    struct source *source;
    const struct instance *instance;
    struct error error;
    PROMISE(source_of_sweep_text("fuzz", SEARCHES[search].sweep, NULL, &source, &error) ==
                DMCLP_OK &&
            source_load(source, 0, &instance, &error) == DMCLP_OK);
    const struct options options = {.engine = SEARCHES[search].engine,
                                    .without = 1U << TECHNIQUE_LOCAL_SEARCH,
                                    .work_limit = work};
    struct solution *solution = solution_new(instance);
    PROMISE(solve_instance(&(struct solve_request){instance, &options, .checkpoints = checkpoints},
                           solution, &error) == DMCLP_OK);
    PROMISE(solution->results->value <= solution->results->bound);
    free(solution);
    source_release(source, instance);
    source_free(source);
}

/* The first byte chooses a real search. Each four after it set a byte of its stream: three say
 * where, and the last to what. The file gets the right checksum. */
static bool takes_forgery(struct tree_place *place, const unsigned char *edits, size_t size)
{
    static struct held_search genuine[FORGED_SEARCHES];
    const size_t search = edits[0] % FORGED_SEARCHES;
    struct held_search *held = &genuine[search];
    held->most_bytes = SIZE_MAX;
    if (!held->data)
        solve(search, SEARCHES[search].work, &(struct checkpoints){.held = held});
    char *bytes = malloc(held->size);
    PROMISE(held->data && bytes);
    memcpy(bytes, held->data, held->size);
    for (const unsigned char *edit = edits + 1; edits + size - edit >= 4; edit += 4)
        bytes[(edit[0] | edit[1] << 8 | edit[2] << 16) % held->size] = (char)edit[3];
    PROMISE(tree_file_write(place->output, (struct tree_head){0}, write_stream,
                            &(struct stream){bytes, held->size}));
    free(bytes);
    struct checkpoints checkpoints = {.open = open_forgery, .is_due = is_never_due, .user = place};
    solve(search, SEARCHES[search].work + RESUMED_WORK, &checkpoints);
    return !checkpoints.refused && checkpoints.restored_work > 0;
}

bool forged_tree_is_taken(const char *edits, size_t size)
{
    struct tree_place place;
    make_place(&place);
    const bool taken = takes_forgery(&place, (const unsigned char *)edits, size);
    remove_place(&place);
    return taken;
}

void fuzz_tree(const char *bytes, size_t size)
{
    struct tree_place place;
    make_place(&place);
    read_as_file(&place, (struct stream){bytes, size});
    store_and_damage(&place, (struct stream){bytes, size});
    remove_place(&place);
    if (size % 4 == 1)
        forged_tree_is_taken(bytes, size);
}
