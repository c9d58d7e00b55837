/* The file of --instance @FILE. It is a list of numbers and ranges, between which stand commas,
 * semicolons, blanks or line ends; or a table with a column named "instance". */
#ifndef DMCLP_IO_TABLE_SELECTION_FILE_H
#define DMCLP_IO_TABLE_SELECTION_FILE_H

#include "io/text/selection.h"

/* The selection is not empty. On failure there is nothing to free. */
dmclp_status selection_read(const char *path, struct selection *selection, struct error *error);

#endif
