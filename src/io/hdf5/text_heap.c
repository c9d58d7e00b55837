/* HDF5 keeps strings of variable length in heaps that have no checksum, and trusts the sizes in
 * them, so one flipped bit can crash or hang it. Strings of fixed length would be safe, but h5py
 * reads those as bytes. So the heaps of dmclp's own files are checked before any string is read.
 *
 * The format is that of a "global heap collection" in the HDF5 File Format Specification: a header,
 * then objects, each with a header, and last the free space as an object of index 0. Both headers
 * take 16 bytes and end in a size. */
#include "io/hdf5/hdf5.h"

#include "base/array.h"

#include <fcntl.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    HEADER_BYTES = 16,
    SIZE_OFFSET = 8,
    LEAST_HEAP_BYTES = 4096,
    MOST_SEARCHED_BYTES = 64 << 20,
    WINDOW_BYTES = 1 << 20
};

static uint64_t little_endian(const unsigned char *bytes, int count)
{
    uint64_t number = 0;
    while (count > 0)
        number = number << 8 | bytes[--count];
    return number;
}

static bool objects_fill(const unsigned char *at, uint64_t left)
{
    while (left >= HEADER_BYTES) {
        const uint64_t index = little_endian(at, 2), size = little_endian(at + SIZE_OFFSET, 8);
        if (index == 0)
            return size == left;
        const uint64_t padded = (size + 7) / 8 * 8;
        if (size > left || padded > left - HEADER_BYTES)
            return false;
        at += HEADER_BYTES + padded;
        left -= HEADER_BYTES + padded;
    }
    return true;
}

/* The file is searched a window at a time, and the pages behind are given back. */
static bool all_sound(unsigned char *file, size_t file_size)
{
    static const char signature[SIZE_OFFSET] = {'G', 'C', 'O', 'L', 1};
    const size_t searched = MIN(file_size, MOST_SEARCHED_BYTES);
    for (size_t at = 0; at < searched;) {
        const size_t end = (at / WINDOW_BYTES + 1) * WINDOW_BYTES;
        const size_t length = MIN(searched, end + sizeof signature - 1) - at;
        const unsigned char *heap = memmem(file + at, length, signature, sizeof signature);
        if (!heap) {
            madvise(file, MIN(end, file_size), MADV_DONTNEED);
            at = end;
            continue;
        }
        at = heap - file;
        const uint64_t size =
            file_size - at < HEADER_BYTES ? 0 : little_endian(heap + SIZE_OFFSET, 8);
        if (size < LEAST_HEAP_BYTES || size > file_size - at ||
            !objects_fill(heap + HEADER_BYTES, size - HEADER_BYTES))
            return false;
        at += size;
    }
    return true;
}

bool text_heaps_are_sound(const char *path)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return true;
    struct stat about;
    const size_t size = fstat(descriptor, &about) == 0 ? about.st_size : 0;
    void *file = mmap(NULL, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    close(descriptor);
    if (file == MAP_FAILED)
        return true;
    const bool sound = all_sound(file, size);
    munmap(file, size);
    return sound;
}
