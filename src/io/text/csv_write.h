/* Writes CSV that a spreadsheet opens safely and that our reader reads back unchanged. The caller
 * checks the stream for errors at the end. */
#ifndef DMCLP_IO_TEXT_CSV_WRITE_H
#define DMCLP_IO_TEXT_CSV_WRITE_H

#include "model/labels.h"

#include <stdio.h>

/* Start with `{.file = stdout}`. It places the commas. */
struct csv_writer {
    FILE *file;
    bool in_row;
};

/* Quotes the text if need be, and guards a would-be formula with an apostrophe. */
void csv_text(struct csv_writer *writer, const char *text);

/* A user's cell, as it was written. A number with a sign is no formula, and so gets no guard. */
void csv_cell(struct csv_writer *writer, const char *text);

/* NaN and infinity leave the cell empty. */
void csv_number(struct csv_writer *writer, double number);
void csv_whole(struct csv_writer *writer, int64_t number);

/* One cell that holds a list of ids, which is itself a CSV record. */
void csv_ids(struct csv_writer *writer, const struct labels *labels, const int32_t *indices,
             int32_t count);

void csv_end_row(struct csv_writer *writer);

/* Such a list outside a cell, as --open and --require take it. */
void csv_write_id_list(FILE *file, const struct labels *labels, const int32_t *indices,
                       int32_t count);

/* Whether text gets the guard. Guarded text counts too, so that the guard can always be undone. */
bool csv_needs_guard(const char *text);

#endif
