#include "report/figure/table.h"

#include "base/array.h"
#include "report/figure/html.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

void table_text(struct table *table, const char *text)
{
    const size_t size = strlen(text) + 1;
    if (table->failed || !ARRAY_RESERVE(table->cells, table->capacity, table->size + size)) {
        table->failed = true;
        return;
    }
    memcpy(table->cells + table->size, text, size);
    table->size += size;
}

void table_cell(struct table *table, struct phrase cell)
{
    table_text(table, cell.text);
}

void table_column(struct table *table, const char *heading, enum alignment alignment)
{
    assert(table->columns < MOST_COLUMNS);
    table->alignment[table->columns++] = alignment;
    table_text(table, heading);
}

void table_columns(struct table *table, const char *headings)
{
    while (*headings) {
        const enum alignment alignment = *headings == '<'   ? AS_WORDS
                                         : *headings == '$' ? AS_COMMAND
                                                            : AS_NUMBER;
        headings += alignment != AS_NUMBER;
        const int length = (int)strcspn(headings, "|");
        table_column(table, phrase("%.*s", length, headings).text, alignment);
        headings += length + (headings[length] == '|');
    }
}

static size_t next_cell(const struct table *table, size_t at)
{
    return at + strlen(table->cells + at) + 1;
}

bool table_free(struct table *table)
{
    const bool whole = !table->failed;
    free(table->cells);
    *table = (struct table){0};
    return whole;
}

/* Blanks are owed until there is text to follow them, so that no line ends in one. */
bool table_print(struct table *table, FILE *out)
{
    int widths[MOST_COLUMNS] = {0}, owed = 0;
    for (size_t at = 0, cell = 0; at < table->size; at = next_cell(table, at), cell++) {
        int *width = &widths[cell % table->columns];
        *width = MAX(*width, text_length(table->cells + at));
    }
    for (size_t at = 0, cell = 0; at < table->size; at = next_cell(table, at), cell++) {
        const int column = (int)(cell % table->columns);
        const char *text = table->cells + at;
        const int spare = widths[column] - text_length(text);
        const int before = table->alignment[column] == AS_NUMBER ? spare : 0;
        owed += before;
        if (*text) {
            fprintf(out, "%*s%s", owed, "", text);
            owed = 0;
        }
        owed += spare - before + 2;
        if (column == table->columns - 1) {
            putc('\n', out);
            owed = 0;
        }
    }
    if (table->note.text[0])
        fprintf(out, "%s\n", table->note.text);
    return table_free(table);
}

bool table_html(struct table *table, FILE *out, const char *id)
{
    static const char *const classes[] = {"", " class=\"words\"", " class=\"command\""};
    fprintf(out, "<div class=\"table\"><table id=\"%s\">\n", id);
    for (size_t at = 0, cell = 0; at < table->size; at = next_cell(table, at), cell++) {
        const int column = (int)(cell % table->columns);
        const char *tag = cell < (size_t)table->columns ? "th" : "td";
        fprintf(out, "%s<%s%s>", column == 0 ? "<tr>" : "", tag, classes[table->alignment[column]]);
        html_text(out, table->cells + at);
        fprintf(out, "</%s>%s", tag, column == table->columns - 1 ? "</tr>\n" : "");
    }
    fputs("</table></div>\n", out);
    html_paragraph(out, "small", table->note.text);
    return table_free(table);
}
