/* HDF5 keeps strings of variable length in heaps that have no checksum, and trusts the sizes in
 * them, so one flipped bit can crash or hang it. Strings of fixed length would be safe, but h5py
 * reads those as bytes. So the heaps of dmclp's own files are checked before any string is read. */
#ifndef DMCLP_IO_HDF5_TEXT_HEAP_H
#define DMCLP_IO_HDF5_TEXT_HEAP_H

#include <stdbool.h>

/* Whether the sizes add up in each heap that begins in the file's first 64 MiB. The file's lengths
 * must take 8 bytes. A file that cannot be mapped passes. */
bool text_heaps_are_sound(const char *path);

#endif
