/* A short table for people, printed as aligned text or as HTML. */
#ifndef DMCLP_REPORT_FIGURE_TABLE_H
#define DMCLP_REPORT_FIGURE_TABLE_H

#include "base/error.h"
#include "report/stats/readable.h"

#include <stdbool.h>
#include <stdio.h>

enum alignment { AS_NUMBER, AS_WORDS, AS_COMMAND };
enum { MOST_COLUMNS = 64 };

/* All zeros is an empty table. Add all columns, and then the cells row by row. */
struct table {
    int columns;
    enum alignment alignment[MOST_COLUMNS];
    char *cells; /* one after another, each closed by a NUL */
    size_t size, capacity;
    struct phrase note; /* follows the table, unless it is empty */
    bool failed;        /* memory ran out */
};

void table_column(struct table *table, const char *heading, enum alignment alignment);

/* Several at once, as in "Count|<Name|$Command": numbers, words, and a command to copy. */
void table_columns(struct table *table, const char *headings);

void table_text(struct table *table, const char *text);
void table_cell(struct table *table, struct phrase cell);

/* Each frees the table. False means that memory ran out. */
bool table_print(struct table *table, FILE *out);
bool table_html(struct table *table, FILE *out, const char *id);
bool table_free(struct table *table);

#endif
