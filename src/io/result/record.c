#include "io/result/record.h"

#include "base/array.h"
#include "base/hash.h"
#include "io/result/figures.h"
#include "model/trace.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* After this come the times, the intervals, the choices, the plans, the failure's text, and padding
 * to a multiple of 8 bytes. That much never changes. All else follows as tagged parts. */
struct stored_row {
    struct record head;
    int64_t instance;
    double seconds;
    int32_t sites, points, intervals, parameters;
    int64_t failure_size;
};

/* The fields of a struct interval_result that have no tag. Stored logs fix this list. */
#define UNTAGGED_NUMBERS(X)                                                                        \
    X(double, value)                                                                               \
    X(double, bound)                                                                               \
    X(double, total_weight)                                                                        \
    X(double, reachable_weight)                                                                    \
    X(double, required_value)                                                                      \
    X(double, paper_dual)                                                                          \
    X(double, seconds)                                                                             \
    X(int64_t, work)                                                                               \
    X(int64_t, nodes)                                                                              \
    X(int32_t, k)

#define AS_FIELD(type, name) type name;
struct stored_interval {
    UNTAGGED_NUMBERS(AS_FIELD)
    int16_t outcome, interrupted;
};

/* A tag keeps its number and its layout for ever. A reader passes over the tags that it does not
 * know, and any part may be absent. Those of figures.def follow, with a word for each interval. */
enum tag { TAG_FINGERPRINT = 1, TAG_LEAD_IN = 2, TAG_STEPS = 3 /* of all the intervals' traces */ };
#define FIELD(name, kind, tag)                                                                     \
    _Static_assert((tag) == 0 || ((tag) > TAG_STEPS && sizeof(TYPE_##kind) == 8),                  \
                   #name " needs a tag of its own, and 8 bytes");
#include "model/figures.def"
_Static_assert(sizeof(struct lead_in) == 16 && sizeof(struct trace_step) == 40,
               "logs hold these as they are, so a new field needs a tag of its own");

struct part {
    uint32_t tag, words; /* of 8 bytes, which follow */
};

/* Version 0, of dmclp 0.1.0 and 0.2.0, has no tags. */
enum { ROW_VERSION = 1 };

bool bytes_append(struct bytes *bytes, const void *data, size_t size)
{
    if (!ARRAY_RESERVE(bytes->data, bytes->capacity, bytes->size + size))
        return false;
    if (size > 0)
        memcpy(bytes->data + bytes->size, data, size);
    bytes->size += size;
    return true;
}

bool bytes_drain(struct bytes *bytes, int file)
{
    const size_t size = bytes->size;
    bytes->size = 0;
    for (size_t done = 0; done < size;) {
        const ssize_t written = write(file, bytes->data + done, size - done);
        if (written < 0)
            return false;
        done += written;
    }
    return true;
}

void bytes_free(struct bytes *bytes)
{
    free(bytes->data);
    *bytes = (struct bytes){0};
}

const struct record *record_after(const struct bytes *bytes, const struct record *record)
{
    const size_t offset = record ? (size_t)((const char *)record - bytes->data + record->size) : 0;
    return offset < bytes->size ? (const struct record *)(bytes->data + offset) : NULL;
}

static uint64_t checksum_of(const struct record *record)
{
    return hash_bytes(1, (const char *)record + sizeof record->checksum,
                      record->size - sizeof record->checksum);
}

void record_seal(struct record *record)
{
    record->checksum = checksum_of(record);
}

/* The part at this offset of a record. NULL at its end, or if the part runs past that. */
static const struct part *part_at(const struct record *record, int64_t offset)
{
    const struct part *part = (const struct part *)((const char *)record + offset);
    return offset < record->size && part->words < (record->size - offset) / 8 ? part : NULL;
}

static int64_t size_with_head(const struct part *part)
{
    return 8 * (1 + (int64_t)part->words);
}

static int64_t padded(int64_t size)
{
    return (size + 7) / 8 * 8;
}

static bool parts_fit(const struct record *record, int64_t offset)
{
    for (const struct part *part; (part = part_at(record, offset));)
        offset += size_with_head(part);
    return offset == record->size;
}

/* Whether all that the row declares lies inside it, so that decoding stays in bounds. */
static bool row_fits(const struct stored_row *row)
{
    const int64_t size = row->head.size, intervals = row->intervals;
    if (intervals < 0 || row->parameters < 0 || row->failure_size < 0)
        return false;
    const int64_t first = sizeof *row + (intervals ? intervals + 1 : 0) * sizeof(double);
    int64_t end =
        first + intervals * sizeof(struct stored_interval) + row->parameters * sizeof(int32_t);
    for (int64_t s = 0; end <= size && s < intervals; s++) {
        const struct stored_interval *interval =
            (const struct stored_interval *)((const char *)row + first) + s;
        if (interval->k < 0)
            return false;
        end += interval->outcome ? interval->k * (int64_t)sizeof(int32_t) : 0;
    }
    return row->failure_size <= size - end &&
           (row->failure_size == 0 || ((const char *)row)[end + row->failure_size - 1] == '\0') &&
           (row->head.version == 0 || parts_fit(&row->head, padded(end + row->failure_size)));
}

bool record_is_intact(const struct record *record)
{
    if (record->checksum != checksum_of(record))
        return false;
    if (record->kind == RECORD_CLOCK)
        return record->size == sizeof(struct clock_record);
    return record->version <= ROW_VERSION && record->size >= (int64_t)sizeof(struct stored_row) &&
           row_fits((const struct stored_row *)record);
}

/* NULL if the file ends too soon, or on a failure. */
static const void *fetch(struct file_view *view, int64_t offset, int64_t size)
{
    struct bytes *held = &view->held;
    if (size > view->size - offset)
        return NULL;
    if (offset < view->held_start || offset + size > view->held_start + (int64_t)held->size) {
        const size_t wanted = MIN(MAX(size, view->read_ahead), view->size - offset);
        held->size = 0;
        view->held_start = offset;
        ssize_t got = ARRAY_RESERVE(held->data, held->capacity, wanted) ? 1 : -1;
        while (got > 0 && held->size < wanted) {
            got = pread(view->file, held->data + held->size, wanted - held->size,
                        offset + (int64_t)held->size);
            held->size += MAX(got, 0);
        }
        if (got < 0)
            view->failure = errno;
        if ((int64_t)held->size < size)
            return NULL;
    }
    return held->data + (offset - view->held_start);
}

const struct record *record_at(struct file_view *view, int64_t offset)
{
    const struct record *head = fetch(view, offset, sizeof *head);
    if (!head || head->size < (int64_t)sizeof *head || head->size % 8 != 0)
        return NULL;
    return fetch(view, offset, head->size);
}

static bool append_intervals(struct bytes *bytes, const struct result_row *row)
{
    bool fits = row->intervals == 0 ||
                bytes_append(bytes, row->times, (row->intervals + 1) * sizeof *row->times);
    for (int32_t s = 0; fits && s < row->intervals; s++) {
        const struct interval_result *from = &row->results[s];
#define COPY(type, name) .name = from->name,
        const struct stored_interval stored = {.outcome = (int16_t)from->outcome,
                                               .interrupted = from->interrupted,
                                               UNTAGGED_NUMBERS(COPY)};
        fits = bytes_append(bytes, &stored, sizeof stored);
    }
    return fits;
}

static bool begin_part(struct bytes *bytes, uint32_t tag, size_t size)
{
    return size / 8 <= UINT32_MAX &&
           bytes_append(bytes, &(struct part){tag, (uint32_t)(size / 8)}, sizeof(struct part));
}

static bool append_part(struct bytes *bytes, enum tag tag, const void *data, size_t size)
{
    return begin_part(bytes, tag, size) && bytes_append(bytes, data, size);
}

static bool append_steps(struct bytes *bytes, const struct result_row *row)
{
    size_t steps = 0;
    for (int32_t s = 0; s < row->intervals; s++)
        steps += row->results[s].trace.count;
    bool fits = steps == 0 || begin_part(bytes, TAG_STEPS, steps * sizeof(struct trace_step));
    for (int32_t s = 0; fits && s < row->intervals; s++) {
        const struct trace *trace = &row->results[s].trace;
        fits = bytes_append(bytes, trace->steps, trace->count * sizeof *trace->steps);
    }
    return fits;
}

static bool append_field(struct bytes *bytes, enum figure figure, const struct result_row *row)
{
    bool fits = begin_part(bytes, FIGURES[figure].tag, 8 * (size_t)row->intervals);
    for (int32_t s = 0; fits && s < row->intervals; s++)
        fits = bytes_append(bytes, (const char *)&row->results[s] + FIGURES[figure].offset, 8);
    return fits;
}

static bool append_parts(struct bytes *bytes, const struct result_row *row)
{
    bool fits = append_part(bytes, TAG_FINGERPRINT, &row->fingerprint, sizeof row->fingerprint);
    if (row->intervals == 0)
        return fits;
    const struct lead_in *lead_in = &row->results->lead_in;
    if (lead_in->changes.switches != 0 || lead_in->move_cost != 0)
        fits = fits && append_part(bytes, TAG_LEAD_IN, lead_in, sizeof *lead_in);
    for (enum figure figure = FIRST_ADDED_FIGURE; figure < FIGURE_COUNT; figure++)
        fits = fits && (FIGURES[figure].tag == 0 || append_field(bytes, figure, row));
    return fits && append_steps(bytes, row);
}

bool record_encode(struct bytes *bytes, const struct result_row *row, int32_t parameters)
{
    const size_t start = bytes->size;
    const struct stored_row stored = {
        .head = {.kind = row_is_finished(row) ? RECORD_FINISHED : RECORD_UNFINISHED,
                 .version = ROW_VERSION,
                 .index = row->index},
        .instance = row->instance,
        .seconds = row->totals.seconds,
        .sites = row->sites,
        .points = row->points,
        .intervals = row->intervals,
        .parameters = parameters,
        .failure_size = row->failure ? (int64_t)strlen(row->failure) + 1 : 0};
    bool fits = bytes_append(bytes, &stored, sizeof stored) && append_intervals(bytes, row) &&
                bytes_append(bytes, row->choices, parameters * sizeof *row->choices);
    for (int32_t s = 0; fits && s < row->intervals; s++)
        if (row->results[s].outcome)
            fits = bytes_append(bytes, row->results[s].open, row->results[s].k * sizeof(int32_t));
    fits = fits && bytes_append(bytes, row->failure, stored.failure_size) &&
           bytes_append(bytes, &(int64_t){0}, -bytes->size % 8) && append_parts(bytes, row);
    if (!fits) {
        bytes->size = start;
        return false;
    }
    struct record *record = (struct record *)(bytes->data + start);
    record->size = (int64_t)(bytes->size - start);
    record_seal(record);
    return true;
}

static void read_part(const struct part *part, struct result_row *row,
                      struct interval_result *results)
{
    const void *data = part + 1;
    const size_t size = 8 * (size_t)part->words;
    switch (part->tag) {
    case TAG_FINGERPRINT:
        memcpy(&row->fingerprint, data, MIN(size, sizeof row->fingerprint));
        break;
    case TAG_LEAD_IN:
        memcpy(&results->lead_in, data, MIN(size, sizeof results->lead_in));
        break;
    case TAG_STEPS:
        if (!row_is_traced(row))
            trace_deal(data, (int64_t)(size / sizeof(struct trace_step)), results, row->intervals);
        break;
    default:
        for (enum figure figure = FIRST_ADDED_FIGURE; figure < FIGURE_COUNT; figure++)
            if (part->tag > 0 && part->tag == FIGURES[figure].tag)
                for (int64_t s = 0; s < MIN(row->intervals, (int64_t)part->words); s++)
                    memcpy((char *)&results[s] + FIGURES[figure].offset, (const int64_t *)data + s,
                           8);
    }
}

/* In version 0, only the tail's length tells what it holds: nothing, from dmclp 0.1.0; or else any
 * steps, the lead-in if there are steps or it is not all zeros, and the fingerprint. */
static void read_untagged(const char *end, size_t tail, struct result_row *row,
                          struct interval_result *results)
{
    const size_t with_lead_in = sizeof results->lead_in + sizeof row->fingerprint;
    if (tail >= sizeof row->fingerprint)
        memcpy(&row->fingerprint, end - sizeof row->fingerprint, sizeof row->fingerprint);
    if (tail < with_lead_in)
        return;
    memcpy(&results->lead_in, end - with_lead_in, sizeof results->lead_in);
    const size_t steps = (tail - with_lead_in) / sizeof(struct trace_step);
    trace_deal((const struct trace_step *)(end - with_lead_in) - steps, (int64_t)steps, results,
               row->intervals);
}

bool record_decode(const struct record *record, struct arena *arena, struct result_row *row)
{
    const struct stored_row *stored = (const struct stored_row *)record;
    const int32_t intervals = stored->intervals;
    const double *times = (const double *)(stored + 1);
    const struct stored_interval *from = (const void *)(times + (intervals ? intervals + 1 : 0));
    const int32_t *choices = (const int32_t *)(from + intervals);
    int32_t *open = (int32_t *)choices + stored->parameters;
    struct interval_result *results = TAKE(arena, struct interval_result, intervals + 1);
    if (!results)
        return false;
    for (int32_t s = 0; s < intervals; s++, from++) {
        results[s] = (struct interval_result){.outcome = (dmclp_outcome)from->outcome,
                                              .interrupted = from->interrupted,
                                              .open = open,
                                              UNTAGGED_NUMBERS(COPY)};
        figures_clear_added(&results[s]);
        open += from->outcome ? from->k : 0;
    }
    *row = (struct result_row){.index = record->index,
                               .instance = stored->instance,
                               .choices = choices,
                               .failure = stored->failure_size ? (const char *)open : NULL,
                               .sites = stored->sites,
                               .points = stored->points,
                               .intervals = intervals,
                               .times = times,
                               .results = results};
    const char *start = (const char *)record;
    int64_t offset = padded((const char *)open - start + stored->failure_size);
    if (record->version == 0)
        read_untagged(start + record->size, record->size - offset, row, results);
    else
        for (const struct part *part; (part = part_at(record, offset));
             offset += size_with_head(part))
            read_part(part, row, results);
    row_add_up(row, stored->seconds);
    return true;
}
