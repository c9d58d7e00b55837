/* Reads plans, and chooses among them. */
#include "io/result/plan_list.h"

#include "base/array.h"
#include "base/number.h"
#include "io/hdf5/hdf5.h"
#include "io/result/results.h"
#include "io/result/run_log.h"
#include "io/table/sheet/sheet.h"
#include "io/text/numeral.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

enum { MOST_SCHEDULES = 10000 };

#define CHOOSE_ONE                                                                                 \
    "write the one that you mean as a table, with 'dmclp report --csv sites --instance'"

static dmclp_status add_line(struct plan_list *list, struct plan_line line, struct error *error)
{
    line.interval = arena_copy_text(&list->memory, line.interval);
    line.interval_name = arena_copy_text(&list->memory, line.interval_name);
    line.site = arena_copy_text(&list->memory, line.site);
    if (list->memory.failed ||
        !ARRAY_RESERVE(list->lines, list->line_capacity, list->line_count + 1))
        return error_memory(error);
    list->lines[list->line_count++] = line;
    return DMCLP_OK;
}

/* Makes a schedule of the lines since the last one. */
static dmclp_status end_schedule(struct plan_list *list, const int32_t *choices,
                                 struct error *error)
{
    if (!ARRAY_RESERVE(list->schedules, list->schedule_capacity, list->schedule_count + 1))
        return error_memory(error);
    list->schedules[list->schedule_count++] = (struct listed_schedule){list->line_count, choices};
    return DMCLP_OK;
}

dmclp_status plan_list_of_ids(struct plan_list *list, const char *option, const char *ids,
                              struct error *error)
{
    *list = (struct plan_list){.name = option};
    TRY(id_list_parse(option, ids, &list->memory, &list->typed, error));
    for (int32_t at = 0; at < list->typed.count; at++)
        TRY(add_line(list, (struct plan_line){.site = list->typed.ids[at]}, error));
    return end_schedule(list, NULL, error);
}

struct plan_columns {
    int32_t interval, interval_name, site, open;
};

/* 1 for open, 0 for closed, and otherwise -1. MIP solvers write 1.0, -0 and 0.9999999. */
static int read_flag(const char *name, const char *cell)
{
    const struct numeral numeral = numeral_read(cell);
    const double whole = round(numeral.value);
    const bool is_whole = numeral.kind >= NUMERAL_SURE && fabs(numeral.value - whole) < 1e-5 &&
                          whole >= 0 && whole <= 3;
    /* ArcGIS lists every facility, with one of these types or its number. */
    const bool is_type = names_alike(name, "FacilityType");
    const char *words = is_type ? "candidate required competitor chosen"
                                : "no yes false true off on closed open n y";
    bool is_on;
    if (is_whole && (whole <= 1 || is_type))
        return (int)whole % 2;
    return parse_switch(cell, &is_on) ? is_on : name_rank_among(cell, words) % 2;
}

/* The columns that `report` writes after `open` are the user's own, and are no plan. */
static dmclp_status find_flag_column(struct sheet *sheet, int32_t *flags)
{
    const bool is_ours = sheet_has(sheet, "lost_without");
    TRY(sheet_find(sheet, "open", flags));
    for (int32_t column = 0; !is_ours && column < sheet->columns; column++) {
        const char *name = sheet_heading(sheet, column);
        if (column == *flags ||
            name_rank_among(name, "isopen selected isselected chosen ischosen facilitytype") < 0)
            continue;
        if (*flags != NO_COLUMN)
            return sheet_error(sheet, "both %s and %s may mark the open sites; remove one",
                               sheet_name(sheet, *flags).text, quoted(name).text);
        *flags = column;
    }
    return DMCLP_OK;
}

static dmclp_status choose_columns(struct sheet *sheet, struct plan_columns *columns)
{
    static const enum role roles[] = {ROLE_SITE, ROLE_ID, ROLE_NAME};
    columns->site = NO_COLUMN;
    for (size_t role = 0; columns->site == NO_COLUMN && role < COUNT_OF(roles); role++)
        TRY(sheet_find_role(sheet, roles[role], "", &columns->site));
    TRY(sheet_find_role(sheet, ROLE_INTERVAL, "", &columns->interval));
    TRY(sheet_find(sheet, "interval_name", &columns->interval_name));
    TRY(find_flag_column(sheet, &columns->open));
    if (columns->site == NO_COLUMN && name_id_sign(sheet_heading(sheet, 0)) != SIGN_NONE)
        columns->site = 0;
    if (columns->site == NO_COLUMN)
        return sheet_error(sheet,
                           "a plan needs the columns interval and site, but the header has %s",
                           sheet_names(sheet).text);
    if (columns->interval == NO_COLUMN)
        columns->interval = columns->interval_name;
    sheet_use(sheet, columns->interval);
    sheet_use(sheet, columns->interval_name);
    sheet_use(sheet, columns->site);
    sheet_use(sheet, columns->open);
    sheets_tell_unused(&sheet, 1);
    if (columns->interval == NO_COLUMN)
        notify(sheet->listener, NOTICE_INFO,
               "%s has no column 'interval', so its sites are open in every interval", sheet->path);
    return DMCLP_OK;
}

/* Refuses an unused column of flags or decisions, where blanks and crosses count too. Notes any
 * other that varies, unless it names or locates the sites. */
static dmclp_status survey_column(struct plan_list *list, struct sheet *sheet, int32_t column)
{
    const char *name = sheet_heading(sheet, column);
    struct varied_column varied = {arena_copy_text(&list->memory, name), {NULL, NULL}};
    unsigned flags = 0; /* a bit each for no flag, closed and open */
    for (sheet_rewind(sheet); !(flags & 1 && varied.cells[1]) && sheet_next(sheet);) {
        const char *cell = sheet_cell(sheet, column);
        flags |= 1U << (1 + (!*cell ? 0 : strcasecmp(cell, "x") == 0 ? 1 : read_flag(name, cell)));
        if (!varied.cells[0] || (!varied.cells[1] && strcmp(cell, varied.cells[0]) != 0))
            varied.cells[varied.cells[0] != NULL] = arena_copy_text(&list->memory, cell);
    }
    if (list->memory.failed)
        return error_memory(sheet->error);
    if (!list->has_flags &&
        (flags == 6 ||
         (varied.cells[1] && name_ends_with(name, "status decision action plan scenario"))))
        return sheet_error(sheet,
                           "column %s may mark the open sites; if it does, name it 'open', and "
                           "otherwise remove it",
                           quoted(name).text);
    if (varied.cells[1] && name_role(name) > ROLE_LATITUDE && name_id_sign(name) == SIGN_NONE)
        list->varied[list->varied_count++] = varied;
    return DMCLP_OK;
}

static dmclp_status survey_unused(struct plan_list *list, struct sheet *sheet)
{
    if (!(list->varied = TAKE(&list->memory, struct varied_column, MOST_CANDIDATES)))
        return error_memory(sheet->error);
    int32_t x, y;
    TRY(sheet_find(sheet, "x", &x));
    TRY(sheet_find(sheet, "y", &y));
    for (int32_t column = 0; column < sheet->candidates; column++)
        if (sheet_is_unused(sheet, column) &&
            name_role(sheet_heading(sheet, column)) != ROLE_NAME &&
            (MIN(x, y) == NO_COLUMN || (column != x && column != y)))
            TRY(survey_column(list, sheet, column));
    return DMCLP_OK;
}

static dmclp_status read_line(struct plan_list *list, struct sheet *sheet,
                              struct plan_columns columns)
{
    struct plan_line line = {.site = sheet_cell(sheet, columns.site), .line = sheet->row.line};
    if (columns.interval != NO_COLUMN)
        TRY(cell_id(sheet, columns.interval, &line.interval));
    if (columns.interval_name != NO_COLUMN && *sheet_cell(sheet, columns.interval_name))
        line.interval_name = sheet_cell(sheet, columns.interval_name);
    const char *flag = list->has_flags ? sheet_cell(sheet, columns.open) : NULL;
    const int is_open = flag ? read_flag(sheet_heading(sheet, columns.open), flag) : 1;
    if (is_open < 0)
        return row_error(sheet, "column %s has %s, but must have 1 or 0",
                         sheet_name(sheet, columns.open).text, quoted(flag).text);
    line.site = *line.site ? line.site : NULL;
    line.is_closed = !is_open;
    return add_line(list, line, sheet->error);
}

static dmclp_status read_table(struct plan_list *list, struct sheet *sheet)
{
    struct plan_columns columns;
    TRY(sheet_open(sheet, list->name));
    TRY(choose_columns(sheet, &columns));
    list->has_flags = columns.open != NO_COLUMN;
    TRY(survey_unused(list, sheet));
    bool names_a_site = false;
    for (sheet_rewind(sheet); sheet_next(sheet);) {
        TRY(read_line(list, sheet, columns));
        names_a_site |= *sheet_cell(sheet, columns.site) != '\0';
    }
    TRY(sheet->status);
    if (!names_a_site)
        return sheet_error(sheet, "column %s is empty; list the open sites there",
                           sheet_name(sheet, columns.site).text);
    return end_schedule(list, NULL, sheet->error);
}

static dmclp_status add_row(struct plan_list *list, const struct result_row *row,
                            struct error *error)
{
    const struct run_info *run = results_info(list->results);
    for (int32_t s = 0; s < row->intervals; s++) {
        const struct number_text interval = number_text(s + 1);
        const struct interval_result *plan = &row->results[s];
        const char *name = s < run->interval_names.count ? LABEL(&run->interval_names, s) : NULL;
        TRY(add_line(list, (struct plan_line){interval.text, name, .site = NULL}, error));
        for (int32_t at = 0; at < plan->k; at++) {
            const char *site = LABEL(&run->site_ids, plan->open[at]);
            TRY(add_line(list, (struct plan_line){interval.text, name, .site = site}, error));
        }
    }
    int32_t *choices = TAKE(&list->memory, int32_t, run->parameter_count + 1);
    if (!choices)
        return error_memory(error);
    for (int32_t p = 0; p < run->parameter_count; p++)
        choices[p] = row->choices[p];
    return end_schedule(list, choices, error);
}

static dmclp_status read_results(struct plan_list *list, struct error *error)
{
    TRY(results_open(list->name, &list->results, error));
    if (run_rows(results_info(list->results)) > MOST_SCHEDULES)
        return error_set(error, DMCLP_E_INPUT, "%s has more than %d schedules; " CHOOSE_ONE,
                         list->name, MOST_SCHEDULES);
    for (const struct result_row *row;;) {
        TRY(results_next(list->results, &row, error));
        if (!row)
            break;
        if (!row->failure)
            TRY(add_row(list, row, error));
    }
    if (list->schedule_count == 0)
        return error_set(error, DMCLP_E_INPUT, "%s has no plan; 'dmclp report' says why",
                         list->name);
    return DMCLP_OK;
}

static bool is_folder(const char *path)
{
    struct stat about;
    return stat(path, &about) == 0 && S_ISDIR(about.st_mode);
}

dmclp_status plan_list_read(struct plan_list *list, const char *path,
                            const struct listener *listener, struct error *error)
{
    *list = (struct plan_list){.name = path};
    if (h5_is_file(path) || is_folder(path) || is_folder(unfinished_path(path, NULL).text))
        return read_results(list, error);
    struct sheet sheet = {&(struct table_options){0}, listener, .error = error};
    const dmclp_status status = read_table(list, &sheet);
    sheet_close(&sheet);
    return status;
}

void plan_list_free(struct plan_list *list)
{
    free(list->lines);
    free(list->schedules);
    results_close(list->results);
    arena_free(&list->memory);
    *list = (struct plan_list){0};
}

static bool same_value(const char *a, const char *b)
{
    double x, y;
    return strcasecmp(a, b) == 0 || (parse_number(a, &x) && parse_number(b, &y) && x == y);
}

/* A key counts if the result has swept it and the input's sweep has it, with one value or more. */
static bool suits(const struct run_info *run, const int32_t *choices, const struct sweep *sweep,
                  int64_t number)
{
    for (const struct sweep_key *key = sweep->keys; key < sweep->keys + sweep->key_count; key++)
        for (int32_t p = 0; !key->parameter.is_option && p < run->parameter_count; p++)
            if (strcmp(run->parameters[p].name, key->parameter.name) == 0 &&
                !same_value(run->parameters[p].values[choices[p]],
                            key->parameter.values[sweep_choice(sweep, key, number, 0)]))
                return false;
    return true;
}

static bool has_rules_of(const struct run_info *run, const int32_t *choices,
                         const struct options *options)
{
    const struct options own = run_options(run, choices);
    for (int32_t p = 0; p < run->parameter_count; p++) {
        const int option = run->parameters[p].is_option ? option_find(run->parameters[p].name) : -1;
        if (option >= 0 && option_states_problem(option) &&
            strcmp(option_text(&own, option).text, option_text(options, option).text) != 0)
            return false;
    }
    return true;
}

dmclp_status plan_list_choose(const struct plan_list *list, const struct source *source,
                              int64_t number, const struct options *options, size_t *schedule,
                              struct error *error)
{
    *schedule = 0;
    if (!list->results || run_rows(results_info(list->results)) == 1)
        return DMCLP_OK;
    const struct run_info *run = results_info(list->results);
    size_t found = 0;
    for (size_t at = 0; at < list->schedule_count; at++)
        if (suits(run, list->schedules[at].choices, &source->sweep, number) &&
            has_rules_of(run, list->schedules[at].choices, options)) {
            *schedule = at;
            found++;
        }
    if (found == 1)
        return DMCLP_OK;
    return error_set(error, DMCLP_E_INPUT,
                     "%s has %zu schedules, and %zu of them suit the swept values and rules of "
                     "instance %lld; " CHOOSE_ONE,
                     list->name, list->schedule_count, found, (long long)number);
}
