/* The files that a command writes in one go. */
#ifndef DMCLP_CLI_OUTPUT_H
#define DMCLP_CLI_OUTPUT_H

#include "cli/command.h"
#include "io/hdf5/hdf5.h"
#include "io/text/output_file.h"

extern const struct flag_group output_flags; /* -o and --force */

/* Refuses an output that is one of the command's inputs, even with --force. */
dmclp_status output_check_not_input(const struct arguments *arguments, const char *path,
                                    struct error *error);

/* The file that -o names. It must be given, be none of the inputs, and be new unless --force. */
dmclp_status output_path(const struct arguments *arguments, const char **path, struct error *error);

/* Refuses a name for --html that promises another format. NULL is fine. */
dmclp_status output_check_page(const char *path, struct error *error);

/* As output_open, with the command's --force. A signal that ends the program removes the draft. */
dmclp_status output_open_text(const struct arguments *arguments, struct output *output,
                              const char *path, FILE **stream, struct error *error);

/* Fills the root of a new HDF5 file. A message for DMCLP_E_IO is not needed. */
typedef dmclp_status hdf5_writer(hid_t file, void *content, struct error *error);
dmclp_status output_hdf5(const struct arguments *arguments, hdf5_writer *write, void *content,
                         struct error *error);

#endif
