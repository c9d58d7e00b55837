#include "batch/store/tree_file.h"

#include "base/array.h"
#include "base/hash.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static const char MAGIC[8] = "dmclpT1";

static struct path_text path_of(const char *output, const char *prefix,
                                const struct tree_head *head)
{
    char name[64];
    snprintf(name, sizeof name, "%stree-%lld-%lld", prefix, (long long)head->row,
             (long long)head->interval);
    return unfinished_path(output, name);
}

/* Of the file's first bytes. It leaves the file just past them. */
static bool checksum_of(FILE *file, off_t size, uint64_t *checksum)
{
    char block[1 << 16];
    bool read = size >= 0 && fseeko(file, 0, SEEK_SET) == 0;
    for (*checksum = size; read && size > 0; size -= sizeof block) {
        const size_t count = MIN((size_t)size, sizeof block);
        read = fread(block, count, 1, file) == 1;
        *checksum = hash_bytes(*checksum, block, count);
    }
    return read;
}

static bool write_whole(FILE *file, const struct tree_head *head, checkpoint_writer *write,
                        void *state)
{
    uint64_t checksum;
    return fwrite(head, sizeof *head, 1, file) == 1 && write(state, file) && fflush(file) == 0 &&
           checksum_of(file, ftello(file), &checksum) && fseeko(file, 0, SEEK_END) == 0 &&
           fwrite(&checksum, sizeof checksum, 1, file) == 1 && fflush(file) == 0 &&
           (fdatasync(fileno(file)) == 0 || errno == EINVAL);
}

bool tree_file_write(const char *output, struct tree_head head, checkpoint_writer *write,
                     void *state)
{
    const struct path_text draft = path_of(output, "draft-", &head);
    FILE *file = fopen(draft.text, "w+e");
    if (!file)
        return false;
    char buffer[1 << 16];
    setvbuf(file, buffer, _IOFBF, sizeof buffer);
    memcpy(head.magic, MAGIC, sizeof MAGIC);
    const bool written = write_whole(file, &head, write, state);
    if (fclose(file) == 0 && written && rename(draft.text, path_of(output, "", &head).text) == 0)
        return true;
    const int cause = errno;
    unlink(draft.text);
    errno = cause;
    return false;
}

static bool read_head(FILE *file, struct tree_head *head)
{
    return fseeko(file, 0, SEEK_SET) == 0 && fread(head, sizeof *head, 1, file) == 1 &&
           memcmp(head->magic, MAGIC, sizeof MAGIC) == 0;
}

static bool is_whole(FILE *file)
{
    uint64_t checksum, stored;
    const off_t size = fseeko(file, 0, SEEK_END) == 0 ? ftello(file) - (off_t)sizeof stored : 0;
    return size >= (off_t)sizeof(struct tree_head) && checksum_of(file, size, &checksum) &&
           fread(&stored, sizeof stored, 1, file) == 1 && stored == checksum;
}

FILE *tree_file_open(const char *output, const struct tree_head *head, bool *damaged)
{
    FILE *file = fopen(path_of(output, "", head).text, "re");
    struct tree_head stored;
    *damaged = file && !(is_whole(file) && read_head(file, &stored));
    if (!*damaged)
        return file;
    fclose(file);
    return NULL;
}

void tree_file_remove(const char *output, const struct tree_head *head)
{
    unlink(path_of(output, "", head).text);
}

bool tree_file_head(const char *path, struct tree_head *head)
{
    FILE *file = fopen(path, "re");
    const bool read = file && read_head(file, head);
    if (file)
        fclose(file);
    return read && head->instance >= 0 && head->interval >= 0 && head->interval < INT32_MAX &&
           head->work >= 0 && head->nodes >= 0 && head->open_nodes >= 0;
}
