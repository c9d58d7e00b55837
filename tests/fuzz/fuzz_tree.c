/* The file of a saved search: its head, its checksum, and the solver's stream between them. */
#include "fuzz.h"

#include "batch/store/tree_file.h"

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

void fuzz_tree(const char *bytes, size_t size)
{
    struct tree_place place;
    make_place(&place);
    read_as_file(&place, (struct stream){bytes, size});
    store_and_damage(&place, (struct stream){bytes, size});
    remove_place(&place);
}
