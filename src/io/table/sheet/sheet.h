/* One table file: its header, its rows in turn, and their cells as numbers and ids. Every message
 * names the file, and the line if there is one. */
#ifndef DMCLP_IO_TABLE_SHEET_SHEET_H
#define DMCLP_IO_TABLE_SHEET_SHEET_H

#include "base/quoted.h"
#include "io/table/sheet/csv_record.h"
#include "io/table/sheet/names.h"
#include "io/table/sheet/options.h"
#include "io/text/text.h"

enum { NO_COLUMN = -1 };

/* The columns that are searched for one to choose or to suggest. */
enum { MOST_CANDIDATES = 200 };

/* The rows that show what a column holds. */
enum { SAMPLE_ROWS = 50 };

/* What a column is used for. Angles, degrees and multipliers are small: below 1000, so that no mark
 * groups their digits. */
enum content { CONTENT_UNUSED, CONTENT_TEXT, CONTENT_NUMBERS, CONTENT_SMALL_NUMBERS };

/* What is known about the marks in numbers such as 1,234; see cell.c. */
struct marks {
    uint8_t signs;
    uint8_t use[2]; /* of the point and the comma */
};

/* What every step of reading needs. */
struct table_reading {
    const struct table_options *options;
    const struct listener *listener;
    struct error *error;
};

struct sheet {
    const struct table_reading *reading;
    const char *path;
    struct text text;
    struct csv_record header, row;
    int32_t columns;
    struct cursor body, cursor; /* at the first row, and at the next */
    dmclp_status status;        /* of the last sheet_next */
    bool warned_of_short_row;

    uint8_t *content;     /* per column; set it before reading numbers */
    struct marks *marks;  /* per column */
    struct cursor survey; /* the rows before it have given their signs; all zeros at first */
    uint8_t signs;        /* of all columns */
};

/* Close the sheet even if this fails. */
dmclp_status sheet_open(struct sheet *sheet, const char *path, const struct table_reading *reading);
void sheet_close(struct sheet *sheet);

/* Moves to the next row that has content. False means the end or a fault, as `status` tells. */
bool sheet_next(struct sheet *sheet);
void sheet_rewind(struct sheet *sheet);

static inline const char *sheet_cell(const struct sheet *sheet, int32_t column)
{
    return column < sheet->row.count ? sheet->row.cells[column] : "";
}

static inline const char *sheet_heading(const struct sheet *sheet, int32_t column)
{
    return sheet->header.cells[column];
}

static inline bool sheet_is_unused(const struct sheet *sheet, int32_t column)
{
    return sheet->content[column] == CONTENT_UNUSED && *sheet_heading(sheet, column);
}

/* Notes that a column, if there is one, has a use. */
static inline void sheet_use(struct sheet *sheet, int32_t column)
{
    if (column != NO_COLUMN && sheet->content[column] == CONTENT_UNUSED)
        sheet->content[column] = CONTENT_TEXT;
}

/* Whether both hold the same text, as when one file gives the points and their distances. */
bool sheets_are_twins(const struct sheet *one, const struct sheet *other);

/* Says in one line which named columns have no use. A sheet may be all zeros. */
void sheets_tell_unused(const struct listener *listener, const struct sheet *const *sheets,
                        int count);

/* The column's name for a message, or its number if it has none. */
struct quoted sheet_name(const struct sheet *sheet, int32_t column);

/* Errors in the current row, and in the file as a whole. */
#define row_error(sheet, ...)                                                                      \
    (error_write((sheet)->reading->error, __VA_ARGS__),                                            \
     error_locate((sheet)->reading->error, "%s:%d", (sheet)->path, (sheet)->row.line),             \
     DMCLP_E_INPUT)
#define sheet_error(sheet, ...)                                                                    \
    (error_write((sheet)->reading->error, __VA_ARGS__),                                            \
     error_locate((sheet)->reading->error, "%s", (sheet)->path), DMCLP_E_INPUT)

/* The column with this name, or NO_COLUMN. The exact name goes before one that is alike. */
dmclp_status sheet_find(const struct sheet *sheet, const char *name, int32_t *column);

/* Likewise for the name that an option gives, which must be there. */
dmclp_status sheet_need(const struct sheet *sheet, const char *option, const char *name,
                        int32_t *column);

/* Whether an option says "none", and no column has that name. */
bool sheet_is_declined(const struct sheet *sheet, const char *name);

/* The column with the role's most telling spelling, or NO_COLUMN. Two that tie are an error, which
 * names `option` as the remedy. */
dmclp_status sheet_find_role(const struct sheet *sheet, enum role role, const char *option,
                             int32_t *column);

struct listing sheet_names(const struct sheet *sheet);

/* Whether the first rows hold mostly numbers; if they hold nothing, `may_be_empty`. It rewinds. */
bool sheet_looks_numeric(struct sheet *sheet, int32_t column, bool may_be_empty);

/* Whether the column's cells are all filled in, and differ. It rewinds. */
bool sheet_tells_rows_apart(struct sheet *sheet, int32_t column);

/* The number of different cells in the column, counted up to `most`. It rewinds. */
int32_t sheet_count_values(struct sheet *sheet, int32_t column, int32_t most);

/* Whether the line that was taken for the header looks like one more row of data. It rewinds. */
bool sheet_lacks_header(struct sheet *sheet);

/* The error for such a sheet. `names` is a header that would suit, with commas. `content` is what
 * the reader looked for, and `option` names those columns. */
dmclp_status sheet_ask_for_header(const struct sheet *sheet, const char *names, const char *content,
                                  const char *option);

/* The current row's cell as a number; NaN if it is blank, NA, inf or the like. */
dmclp_status cell_number(struct sheet *sheet, int32_t column, double *value);

/* The current row's cell as an id. */
dmclp_status cell_id(struct sheet *sheet, int32_t column, const char **id);

/* Stops at what may be right as it stands, but more likely is not, and would change the plan. The
 * message goes on to offer --trust with this word of DOUBTS, under which the run goes on. */
dmclp_status reading_doubt(const struct table_reading *reading, const char *doubt,
                           const char *format, ...) PRINTF_LIKE(3, 4);
bool reading_trusts(const struct table_reading *reading, const char *doubt);

/* Refuses to go on if this many more bytes are not at hand. */
dmclp_status reading_check_memory(const struct table_reading *reading, const char *what,
                                  double bytes);

#endif
