#include "io/table/sheet/sniff.h"

#include "base/array.h"
#include "io/table/sheet/names.h"
#include "io/text/numeral.h"
#include "io/text/wkt.h"

#include <string.h>
#include <strings.h>

enum { SNIFFED_ROWS = 100, SNIFFED_BYTES = 8 << 20, SNIFFED_CELLS = 64 };

/* What one row looks like under some delimiter. */
struct row_shape {
    struct cursor start;
    int32_t count, extent;
    int32_t known_names, numbers, texts;
    bool starts_with_label; /* its first cell is neither empty nor a column's name */
    bool starts_with_id;    /* its first cell is a name such as stop_id */
};

struct first_rows {
    struct row_shape rows[SNIFFED_ROWS];
    int count;
    int32_t width, agreeing; /* the commonest count of cells above 1, and the rows that have it */
};

static struct row_shape shape_of(const struct csv_record *record, struct cursor start)
{
    struct row_shape shape = {.start = start, .count = record->count, .extent = record->extent};
    for (int32_t at = 0; at < MIN(record->extent, SNIFFED_CELLS); at++) {
        const char *cell = record->cells[at];
        const enum numeral_kind kind = numeral_read(cell).kind;
        shape.known_names += kind == NUMERAL_TEXT && name_role(cell) != ROLE_COUNT &&
                             wkt_read(cell).kind == WKT_NONE;
        shape.numbers += kind >= NUMERAL_SURE;
        shape.texts += at > 0 && kind == NUMERAL_TEXT;
    }
    shape.starts_with_label = *record->cells[0] && name_role(record->cells[0]) == ROLE_COUNT;
    shape.starts_with_id = name_ends_with(record->cells[0], "id");
    return shape;
}

static void find_width(struct first_rows *sample)
{
    for (int row = 0; row < sample->count; row++) {
        const int32_t width = sample->rows[row].count;
        int32_t agreeing = 0;
        for (int other = 0; other < sample->count; other++)
            agreeing += sample->rows[other].count == width;
        if (width > 1 && agreeing >= sample->agreeing) {
            sample->agreeing = agreeing;
            sample->width = width;
        }
    }
}

static void take_sample(struct cursor cursor, struct first_rows *sample)
{
    struct csv_record record = {0};
    struct error ignored;
    const char *const first = cursor.at;
    *sample = (struct first_rows){.width = 1};
    while (sample->count < SNIFFED_ROWS && cursor.at < cursor.end &&
           (cursor.at - first < SNIFFED_BYTES || sample->count < 3)) {
        const struct cursor start = cursor;
        if (csv_record_read(&record, &cursor, &ignored) != DMCLP_OK) {
            /* It may be only a title. Its cells before the fault still speak for this delimiter. */
            sample->rows[sample->count++] =
                (struct row_shape){.start = start, .count = record.count + 1, .extent = INT32_MAX};
            cursor.at += strcspn(cursor.at, "\n");
        } else if (record.extent > 0 && !is_comment(&record))
            sample->rows[sample->count++] = shape_of(&record, start);
    }
    csv_record_free(&record);
    find_width(sample);
}

/* The first row that has several of the names that we know and no number, or -1. */
static int row_of_names(const struct first_rows *sample)
{
    for (int row = 0; row < sample->count; row++)
        if (sample->rows[row].known_names >= 2 && sample->rows[row].numbers == 0)
            return row;
    return -1;
}

/* The median of the rows' extents, which titles and a few faulty rows cannot move. */
static int32_t usual_extent(const struct first_rows *sample)
{
    int32_t median = 1;
    for (int row = 0; row < sample->count; row++) {
        int reaching = 0;
        for (int other = 0; other < sample->count; other++)
            reaching += sample->rows[other].extent >= sample->rows[row].extent;
        if (2 * reaching >= sample->count)
            median = MAX(median, sample->rows[row].extent);
    }
    return MIN(median, sample->width);
}

static int header_row(const struct first_rows *sample)
{
    const int named = row_of_names(sample);
    if (named >= 0)
        return named;
    const int32_t extent = MAX(usual_extent(sample), MIN(sample->width, 2));
    int row = 0;
    while (row + 1 < sample->count &&
           (sample->rows[row].extent < extent || sample->rows[row].count < sample->width - 1))
        row++;
    /* If that row is data, the header above it is too short. The reader will say so. */
    const struct row_shape *found = &sample->rows[row];
    const bool is_data = found->starts_with_label && found->numbers > 0 && found->texts == 0;
    const bool follows_names =
        row > 0 && (found[-1].extent > 1 || found[-1].known_names > 0 || sample->width == 2);
    return is_data && follows_names ? row - 1 : row;
}

/* Names that we know are the best sign, then rows of equal width. 0 rules a delimiter out. */
static int merit(const struct first_rows *sample)
{
    if (row_of_names(sample) >= 0)
        return SNIFFED_ROWS + sample->agreeing;
    if (sample->count == 0 || (sample->agreeing < 2 && sample->count > 1))
        return sample->count > 0 && sample->rows[0].count > 1 && sample->rows[0].known_names > 0;
    return sample->rows[header_row(sample)].count > 1 ? sample->agreeing : 0;
}

/* Excel's first line "sep=;". */
static bool read_stated_delimiter(struct cursor *cursor)
{
    const char *at = cursor->at;
    if (strncasecmp(at, "sep=", 4) != 0 || !at[4] || !strchr(",;|\t", at[4]) || !at[5] ||
        !strchr("\r\n", at[5]))
        return false;
    *cursor = (struct cursor){at + 6 + (at[5] == '\r' && at[6] == '\n'), cursor->end, 2, at[4]};
    return true;
}

/* Commas lose ties, since they are also decimal marks. Spaces occur in any text, so they count only
 * if nothing else does and they split the names of columns. */
static char choose_delimiter(struct cursor cursor, struct first_rows *sample)
{
    char best = 0;
    int best_merit = 0;
    for (const char *delimiter = "\t;|, "; *delimiter; delimiter++) {
        cursor.delimiter = *delimiter;
        take_sample(cursor, sample);
        const bool counts = *delimiter != ' ' || (!best && row_of_names(sample) >= 0 &&
                                                  sample->agreeing > 1 && sample->rows[1].numbers);
        const bool splits_geometry =
            *delimiter == ';' && sample->count > 0 &&
            strncasecmp(sample->rows[header_row(sample)].start.at, "SRID=", 5) == 0;
        if (counts && !splits_geometry && merit(sample) > best_merit) {
            best_merit = merit(sample);
            best = *delimiter;
        }
    }
    return best;
}

/* In a table of one column, only a name that we know tells the header from a title. */
static int lone_header_row(const struct first_rows *sample)
{
    for (int row = 0; row < MIN(sample->count, 5); row++)
        if (sample->rows[row].known_names > 0 || sample->rows[row].starts_with_id)
            return row;
    return 0;
}

struct cursor sniff_header(const struct text *text)
{
    struct cursor cursor = {text->bytes, text->bytes + text->size, 1, 0};
    struct first_rows sample;
    if (!read_stated_delimiter(&cursor))
        cursor.delimiter = choose_delimiter(cursor, &sample);
    const bool has_columns = cursor.delimiter != 0;
    if (!has_columns)
        cursor.delimiter = '\t';
    take_sample(cursor, &sample);
    if (sample.count == 0)
        return cursor;
    return sample.rows[has_columns ? header_row(&sample) : lone_header_row(&sample)].start;
}
