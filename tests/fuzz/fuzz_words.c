/* One word of a command line, as a number, a list of ids, a selection and each solver option; and
 * one cell, as a geometry, a moment and an id. What is accepted must come back the same after it is
 * written. */
#include "fuzz.h"

#include "base/number.h"
#include "base/options.h"
#include "base/unicode.h"
#include "io/table/sheet/csv_record.h"
#include "io/text/csv_write.h"
#include "io/text/moment.h"
#include "io/text/numeral.h"
#include "io/text/selection.h"
#include "io/text/wkt.h"

#include <math.h>
#include <string.h>

static void try_numbers(const char *word)
{
    const struct numeral numeral = numeral_read(word);
    PROMISE(numeral.kind < NUMERAL_SURE || isfinite(numeral.value));
    double number, again;
    int64_t whole;
    if (!parse_number(word, &number))
        return;
    PROMISE(parse_number(number_text(number).text, &again) && again == number);
    PROMISE(!parse_whole(word, &whole) || (double)whole == number);
    PROMISE(numeral.kind == NUMERAL_TEXT ? strlen(word) > 300 : numeral.value == number);
}

static void try_options(const char *word)
{
    for (int option = 0; option < OPTION_COUNT; option++) {
        struct options options = {0}, again = {0};
        struct error error = {""};
        if (!succeeded(options_set(&options, option_name(option), word, &error), &error))
            continue;
        const struct option_text text = option_text(&options, option);
        PROMISE(options_set(&again, option_name(option), text.text, &error) == DMCLP_OK);
        PROMISE(strcmp(option_text(&again, option).text, text.text) == 0);
    }
}

static void try_selection(const char *word)
{
    struct selection selection;
    struct error error = {""};
    if (!succeeded(selection_parse(word, &selection, &error), &error))
        return;
    const int64_t last = selection.count - 1;
    PROMISE(last >= 0 &&
            selection_position(&selection, selection_number(&selection, last)) == last);
    selection_free(&selection);
}

static void try_as_one_id(const char *id)
{
    struct labels ids = {0};
    struct csv_record record = {0};
    struct error error;
    char *list;
    size_t size;
    FILE *stream = open_memstream(&list, &size);
    PROMISE(stream && labels_add(&ids, id));
    csv_write_id_list(stream, &ids, (const int32_t[]){0, 0}, 2);
    PROMISE(fclose(stream) == 0 && !strchr("=+-@", *list));
    PROMISE(csv_record_of_option(&record, "--open", list, &error) == DMCLP_OK && record.count == 2);
    PROMISE(strcmp(record.cells[0], id) == 0 && strcmp(record.cells[1], id) == 0);
    csv_record_free(&record);
    labels_free(&ids);
    free(list);
}

static void try_list(const char *word)
{
    struct csv_record record = {0};
    struct error error = {""};
    if (succeeded(csv_record_of_option(&record, "--open", word, &error), &error))
        for (int32_t at = 0; at < record.count; at++)
            try_as_one_id(record.cells[at]);
    csv_record_free(&record);
}

static void try_cell(const char *cell)
{
    const struct wkt wkt = wkt_read(cell);
    PROMISE(wkt.kind != WKT_POINT || (isfinite(wkt.x) && isfinite(wkt.y)));
    struct moment moment;
    PROMISE(!moment_read(cell, false, &moment) || moment.seconds >= 0);
    char seen[100], again[sizeof seen];
    text_as_seen(cell, seen, sizeof seen);
    text_as_seen(seen, again, sizeof again);
    PROMISE(strlen(again) <= strlen(seen) && strlen(seen) <= strlen(cell) && !strstr(seen, "  "));
}

void fuzz_words(const char *bytes, size_t size)
{
    char *word = strndup(bytes, size);
    PROMISE(word);
    try_numbers(word);
    try_options(word);
    try_selection(word);
    try_list(word);
    try_cell(word);
    if (*word)
        try_as_one_id(word);
    free(word);
}
