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

struct column_facts {
    /* Of the first rows. Texts include the truths: true, false and -inf. */
    int numbers, texts, truths;
    bool has_fractions, has_units;
    uint8_t geometry; /* the enum wkt_kind of the first that has one */
    /* What is known about the marks in numbers such as 1,234; see cell.c. */
    uint8_t signs, use[2];
};

/* To open one, set the first three fields and leave the others zero. */
struct sheet {
    const struct table_options *options;
    const struct listener *listener;
    struct error *error;
    const char *path;
    struct text text;
    struct csv_record header, row;
    struct csv_record list;      /* room for the names that an option gives */
    uint64_t fingerprint;        /* of its size and its first rows */
    int32_t columns, candidates; /* the latter up to MOST_CANDIDATES */
    struct cursor body, cursor;  /* at the first row, and at the next */
    dmclp_status status;         /* of the last sheet_next */
    bool warned_of_short_row;

    uint8_t *content;           /* per column; set it before reading numbers */
    struct column_facts *facts; /* per column */
    struct cursor survey;       /* the rows before it have given their signs */
    uint8_t signs;              /* of all columns */
};

/* A cursor at the header. Faults in the text are left for the reader to meet and report. */
struct cursor sniff_header(const struct text *text);

/* Close the sheet even if this fails. */
dmclp_status sheet_open(struct sheet *sheet, const char *path);
void sheet_close(struct sheet *sheet);

/* Moves to the next row that has content. False means the end or a fault, as `status` tells. A walk
 * over the rows begins by rewinding. */
bool sheet_next(struct sheet *sheet);
void sheet_rewind(struct sheet *sheet);

/* Lets the system have the memory of the rows so far. They can then never be read again. */
void sheet_forget(struct sheet *sheet);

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

/* Whether the first rows hold mostly numbers; if they hold nothing, `may_be_empty`. */
static inline bool sheet_looks_numeric(const struct sheet *sheet, int32_t column, bool may_be_empty)
{
    const struct column_facts facts = sheet->facts[column];
    return facts.numbers + facts.texts > 0 ? facts.numbers >= facts.texts : may_be_empty;
}

/* Says in one line which named columns have no use. A sheet need not be open. */
void sheets_tell_unused(struct sheet *const *sheets, int count);

/* The column's name for a message, or its number if it has none. */
struct quoted sheet_name(const struct sheet *sheet, int32_t column);

/* Errors on a line, in the current row, and in the file as a whole, which is line 0. */
#define line_error(sheet, line, ...) text_error((sheet)->error, (sheet)->path, line, __VA_ARGS__)
#define row_error(sheet, ...) line_error(sheet, (sheet)->row.line, __VA_ARGS__)
#define sheet_error(sheet, ...) line_error(sheet, 0, __VA_ARGS__)

/* Stops at what may be right as it stands, but more likely is not, and would change the plan. The
 * message goes on to offer --trust with this word of DOUBTS, under which the run goes on. */
dmclp_status sheet_doubt(const struct sheet *sheet, int32_t line, const char *doubt,
                         const char *format, ...) PRINTF_LIKE(4, 5);
bool sheet_trusts(const struct sheet *sheet, const char *doubt);

void sheet_tell(const struct sheet *sheet, int32_t line, enum notice_kind kind, const char *format,
                ...) PRINTF_LIKE(4, 5);
#define sheet_note(sheet, ...) sheet_tell(sheet, 0, NOTICE_INFO, __VA_ARGS__)

/* The column with this name, or NO_COLUMN. The exact name goes before one that is alike. */
dmclp_status sheet_find(const struct sheet *sheet, const char *name, int32_t *column);

/* Likewise for the name that an option gives, which must be there. */
dmclp_status sheet_need(const struct sheet *sheet, const char *option, const char *name,
                        int32_t *column);

/* Whether one column or more have this name. */
bool sheet_has(const struct sheet *sheet, const char *name);

/* The column with the role's most telling spelling, or NO_COLUMN. Two that tie are an error, which
 * names `option` as the remedy. */
dmclp_status sheet_find_role(const struct sheet *sheet, enum role role, const char *option,
                             int32_t *column);

struct listing sheet_names(const struct sheet *sheet);

/* Whether the column's cells are all filled in, and differ. It moves the cursor. */
bool sheet_tells_rows_apart(struct sheet *sheet, int32_t column);

/* The number of different cells in the column, counted up to `most`. It moves the cursor. */
int32_t sheet_count_values(struct sheet *sheet, int32_t column, int32_t most);

/* Doubts an unused column of units or UTM zones that vary; with `has_radii`, any one of units. */
dmclp_status sheet_doubt_units(struct sheet *sheet, bool has_radii);

/* Fails if the line that was taken for the header looks like one more row of data. `names` is a
 * header that would suit. `content` is what the reader looked for, and `option` names that. */
dmclp_status sheet_check_header(const struct sheet *sheet, const char *names, const char *content,
                                const char *option);

/* The current row's cell as a number; NaN if it is blank, NA, inf or the like. */
dmclp_status cell_number(struct sheet *sheet, int32_t column, double *value);

/* The current row's cell as an id. */
dmclp_status cell_id(struct sheet *sheet, int32_t column, const char **id);

/* Returns the status of a failure, whose message gains a hint if a label is like Total. */
dmclp_status sheet_hint_totals(const struct sheet *sheet, dmclp_status status, const char *label,
                               const char *other);

/* Refuses to go on if this many more bytes are not at hand. */
dmclp_status sheet_check_memory(const struct sheet *sheet, double bytes);

/* Fills empty labels with how each id looks (see text_as_seen), unless all look as they are. False
 * means out of memory. */
bool looks_gather(struct labels *looks, const struct labels *ids);

/* Of the ids that look like this one, that with nothing unseen, or else the first; or -1. */
int32_t looks_find(const struct labels *looks, const struct labels *ids, const char *id);

/* Likewise, but an id that is there as it is goes first. See labels_resolve for the count. */
int32_t looks_resolve(const struct labels *looks, const struct labels *ids, int32_t count,
                      const char *id);

/* Whether two texts differ at most in spelling, such as 7 and 007, or Quay and QUAY. */
bool are_spelled_alike(const char *one, const char *other);

/* Whether one of the `count` ids differs from this unknown one only in spelling, such as 7 from
 * 007. If so, the remark names both and the remedy. */
bool find_near_miss(const struct labels *ids, int32_t count, const char *unknown,
                    struct error *remark);

/* Likewise for two ids of one list. */
bool find_two_spellings(const struct labels *ids, struct error *remark);

/* What to say of an id that none of the `count` places has. */
struct error unknown_id(const struct labels *ids, int32_t count, const char *noun, const char *id);

/* The first id that is named like a row or column of totals, or -1. */
int32_t find_summary(const struct labels *ids);

/* Doubts such an id. `lines` has that of each. */
dmclp_status doubt_summary(const struct sheet *sheet, const struct labels *ids,
                           const int32_t *lines, const char *noun);

#endif
