/* Problems from files: HDF5, and tables. */
#include "api/handles.h"

#include "base/array.h"
#include "base/number.h"
#include "base/quoted.h"
#include "io/table/table.h"

#include <string.h>

dmclp_status dmclp_problem_read(dmclp_solver *solver, const char *path, dmclp_problem **out)
{
    *out = NULL;
    TRY(path_check(path, &solver->error));
    const struct file_call call = file_call_begin(solver);
    const struct listener listener = listener_of(solver);
    struct source *source;
    dmclp_status status = source_open_hdf5(path, NULL, &listener, &source, &solver->error);
    if (status == DMCLP_OK)
        status = problem_of_source(source, out, &solver->error);
    return file_call_end(&call, status);
}

struct table_request {
    struct table_options tables;
    struct source_edits edits;
    const char *multipliers;
};

/* An option's name may have '-' or '_', as its field has. */
static dmclp_status set_option(struct table_request *request, const char *name, const char *value,
                               struct error *error)
{
#define AS_TABLE_SLOT(field, name, value, help) {name, #field, value, &request->tables.field},
#define AS_EDIT_SLOT(field, name, value, help) {name, #field, value, &request->edits.field},
    const struct {
        const char *name, *field, *placeholder;
        const char **text;
    } slots[] = {{"multipliers", "multipliers", "FILE", &request->multipliers},
                 TABLE_OPTIONS(AS_TABLE_SLOT) EDIT_OPTIONS(AS_EDIT_SLOT)};
    for (size_t at = 0; at < COUNT_OF(slots); at++) {
        if (strcmp(name, slots[at].name) != 0 && strcmp(name, slots[at].field) != 0)
            continue;
        bool is_given = true;
        if (!value || (!slots[at].placeholder && !parse_switch(value, &is_given)))
            return error_set(error, DMCLP_E_INPUT, "%s needs %s", name,
                             slots[at].placeholder ? "a value" : "yes or no");
        *slots[at].text = is_given ? value : NULL;
        return DMCLP_OK;
    }
    return error_set(error, DMCLP_E_INPUT, "%s is not an option of tables", quoted(name).text);
}

static dmclp_status read_tables(dmclp_solver *solver, const char *const *options,
                                struct arena *arena, dmclp_problem **out)
{
    struct error *error = &solver->error;
    struct table_request request = {0};
    for (; options && *options; options += 2)
        TRY(set_option(&request, options[0], options[1], error));
    TRY(edit_options_parse(&request.edits, arena, &request.tables.edits, error));
    const struct listener listener = listener_of(solver);
    struct instance *instance;
    TRY(table_read(&request.tables, &listener, &instance, error));
    const dmclp_status status = request.multipliers
                                    ? table_read_multipliers(request.multipliers, &request.tables,
                                                             &listener, instance, error)
                                    : DMCLP_OK;
    return problem_of_instance(instance, status, out, error);
}

dmclp_status dmclp_problem_tables(dmclp_solver *solver, const char *const *options,
                                  dmclp_problem **out)
{
    *out = NULL;
    struct arena arena = {0};
    const dmclp_status status = read_tables(solver, options, &arena, out);
    arena_free(&arena);
    return reword_failure(solver, status);
}
