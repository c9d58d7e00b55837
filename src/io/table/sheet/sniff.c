/* Finds a table's delimiter and its header, from its first rows. */
#include "io/table/sheet/sheet.h"

#include "base/array.h"
#include "io/text/numeral.h"
#include "io/text/wkt.h"

#include <string.h>
#include <strings.h>

enum { SNIFFED_ROWS = 100, SNIFFED_BYTES = 8 << 20, SNIFFED_CELLS = 64 };

/* What one row looks like under some delimiter. */
struct row_shape {
    struct cursor start;
    int32_t count, extent;
    int32_t known_names, numbers;
    bool is_data; /* a label, and then numbers */
};

struct first_rows {
    struct row_shape rows[SNIFFED_ROWS];
    int count;
    int32_t width, agreeing; /* the commonest count of cells above 1, and the rows that have it */
    int32_t extent;          /* the median, which titles and a few faulty rows cannot move */
    int named; /* the first row that has several of the names that we know and no number, or -1 */
};

static struct row_shape shape_of(const struct csv_record *record, struct cursor start)
{
    struct row_shape shape = {.start = start, .count = record->count, .extent = record->extent};
    shape.is_data = *record->cells[0] && name_role(record->cells[0]) == ROLE_COUNT;
    for (int32_t at = 0; at < MIN(record->extent, SNIFFED_CELLS); at++) {
        const char *cell = record->cells[at];
        const enum numeral_kind kind = numeral_read(cell).kind;
        const bool is_name = name_role(cell) != ROLE_COUNT ||
                             (record->count == 1 && name_ends_with(cell, "id instance"));
        shape.known_names += kind == NUMERAL_TEXT && is_name && wkt_read(cell).kind == WKT_NONE;
        shape.numbers += kind >= NUMERAL_SURE;
        shape.is_data &= at == 0 || kind != NUMERAL_TEXT;
    }
    shape.is_data &= shape.numbers > 0;
    return shape;
}

static void sum_up(struct first_rows *sample)
{
    const struct row_shape *end = sample->rows + sample->count;
    for (const struct row_shape *row = sample->rows; row < end; row++) {
        int32_t agreeing = 0, reaching = 0;
        for (const struct row_shape *other = sample->rows; other < end; other++) {
            agreeing += other->count == row->count;
            reaching += other->extent >= row->extent;
        }
        if (row->count > 1 && agreeing >= sample->agreeing) {
            sample->agreeing = agreeing;
            sample->width = row->count;
        }
        if (2 * reaching >= sample->count)
            sample->extent = MAX(sample->extent, row->extent);
        if (sample->named < 0 && row->known_names >= 2 && row->numbers == 0)
            sample->named = (int)(row - sample->rows);
    }
}

static void take_sample(struct cursor cursor, struct first_rows *sample)
{
    struct csv_record record = {0};
    struct error ignored;
    const char *const first = cursor.at;
    *sample = (struct first_rows){.rows[0].start = cursor, .width = 1, .extent = 2, .named = -1};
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
    sum_up(sample);
}

static const struct row_shape *header_row(const struct first_rows *sample)
{
    if (sample->named >= 0)
        return &sample->rows[sample->named];
    const struct row_shape *row = sample->rows;
    while (row + 1 < sample->rows + sample->count &&
           (row->extent < MIN(sample->extent, sample->width) || row->count < sample->width - 1))
        row++;
    /* If that row is data, the header above it is too short. The reader will say so. */
    const bool follows_names =
        row > sample->rows && (row[-1].extent > 1 || row[-1].known_names > 0 || sample->width == 2);
    return row->is_data && follows_names ? row - 1 : row;
}

/* Names that we know are the best sign, then rows of equal width. 0 rules a delimiter out. */
static int merit(const struct first_rows *sample)
{
    if (sample->named >= 0)
        return SNIFFED_ROWS + sample->agreeing;
    if (sample->agreeing < 2 && sample->count > 1)
        return sample->rows[0].count > 1 && sample->rows[0].known_names > 0;
    const struct row_shape *header = header_row(sample);
    /* The semicolon of SRID=4326;POINT (5 52) parts no cells. */
    return header->count > 1 && header->start.at && strncasecmp(header->start.at, "SRID=", 5) != 0
               ? sample->agreeing
               : 0;
}

/* Commas lose ties, since they are also decimal marks. Spaces occur in any text, so they count only
 * if nothing else does and they split the names of columns. */
struct cursor sniff_header(const struct text *text)
{
    const char *at = text->bytes;
    struct cursor cursor = {at, at + text->size, 1, 0}, best = cursor;
    struct first_rows sample;
    /* Excel's first line "sep=;". */
    if (strncasecmp(at, "sep=", 4) == 0 && strcspn(at, "\r\n") == 5 && at[5] &&
        strchr(",;|\t", at[4])) {
        take_sample((struct cursor){at + 5, cursor.end, 1, at[4]}, &sample);
        return header_row(&sample)->start;
    }
    int best_merit = 0;
    for (const char *delimiter = "\t;|, "; *delimiter; delimiter++) {
        cursor.delimiter = *delimiter;
        take_sample(cursor, &sample);
        const bool counts = *delimiter != ' ' || (best_merit == 0 && sample.named >= 0 &&
                                                  sample.agreeing > 1 && sample.rows[1].numbers);
        if (counts && merit(&sample) > best_merit) {
            best_merit = merit(&sample);
            best = header_row(&sample)->start;
        }
    }
    if (best_merit > 0)
        return best;
    /* In a table of one column, only a name that we know tells the header from a title. */
    cursor.delimiter = '\t';
    take_sample(cursor, &sample);
    for (int row = 0; row < MIN(sample.count, 5); row++)
        if (sample.rows[row].known_names > 0)
            return sample.rows[row].start;
    return sample.rows[0].start;
}
