#include "io/instance/mip.h"

#include "base/array.h"
#include "base/number.h"
#include "model/size.h"

#include <math.h>
#include <stdlib.h>

/* Some readers limit a line to 255 characters. */
enum { TERMS_PER_LINE = 4 };

static const char LEGEND[] =
    "dmclp " DMCLP_VERSION ": y_s_i opens site i, and z_s_j covers point j, in interval s.";

static dmclp_status grow(void *items_address, size_t *capacity, int32_t count, size_t item_size,
                         struct error *error)
{
    if (count == INT32_MAX)
        return error_set(error, DMCLP_E_INPUT, "the model has over %d terms; export a smaller one",
                         count);
    if ((size_t)count < *capacity)
        return DMCLP_OK;
    TRY(size_check_memory((double)count * (double)item_size, error));
    return array_grow(items_address, capacity, (size_t)count + 1, item_size) ? DMCLP_OK
                                                                             : error_memory(error);
}

#define HAS_ROOM(mip, item)                                                                        \
    ((mip)->status == DMCLP_OK &&                                                                  \
     ((mip)->status = grow(&(mip)->item##s, &(mip)->item##_capacity, (mip)->item##_count,          \
                           sizeof *(mip)->item##s, (mip)->error)) == DMCLP_OK)

void mip_variable(struct mip *mip, struct mip_name name, enum mip_kind kind, double most)
{
    if (HAS_ROOM(mip, variable))
        mip->variables[mip->variable_count++] = (struct mip_variable){name, kind, most};
}

void mip_row(struct mip *mip, struct mip_name name, enum mip_sense sense, double limit)
{
    if (HAS_ROOM(mip, row))
        mip->rows[mip->row_count++] = (struct mip_row){name, sense, limit};
}

void mip_term(struct mip *mip, double coefficient, int32_t variable)
{
    if (HAS_ROOM(mip, term))
        mip->terms[mip->term_count++] =
            (struct mip_term){mip->row_count - 1, variable, coefficient};
}

void mip_free(struct mip *mip)
{
    free(mip->variables);
    free(mip->rows);
    free(mip->terms);
}

struct name_text {
    char text[64];
};

static struct name_text name_text(struct mip_name name)
{
    struct name_text out;
    snprintf(out.text, sizeof out.text,
             name.second  ? "%s_%d_%d"
             : name.first ? "%s_%d"
                          : "%s",
             name.stem, name.first, name.second);
    return out;
}

static void lp_rows(FILE *out, const struct mip *mip)
{
    static const char *const signs[] = {
        [MIP_EQUAL] = "=", [MIP_AT_MOST] = "<=", [MIP_AT_LEAST] = ">="};
    const struct mip_term *term = mip->terms, *const end = term + mip->term_count;
    for (int32_t r = 0; r < mip->row_count; r++) {
        const struct mip_row *row = &mip->rows[r];
        fprintf(out, " %s:", name_text(row->name).text);
        for (int32_t t = 0; term < end && term->row == r; t++, term++)
            fprintf(out, "%s%s%s %s", t > 0 && t % TERMS_PER_LINE == 0 ? "\n   " : " ",
                    signbit(term->coefficient) ? "- "
                    : t > 0                    ? "+ "
                                               : "",
                    number_text(fabs(term->coefficient)).text,
                    name_text(mip->variables[term->variable].name).text);
        if (row->sense == MIP_OBJECTIVE)
            fputs("\nSubject To\n", out);
        else
            fprintf(out, " %s %s\n", signs[row->sense], number_text(row->limit).text);
    }
}

/* A fixed variable is not declared binary, which would reset its bounds. */
void mip_write_lp(FILE *out, const struct mip *mip)
{
    const struct mip_variable *const end = mip->variables + mip->variable_count;
    fprintf(out, "\\ %s\nMaximize\n", LEGEND);
    lp_rows(out, mip);
    fputs("Bounds\n", out);
    for (const struct mip_variable *variable = mip->variables; variable < end; variable++)
        if (variable->kind != MIP_BINARY && isfinite(variable->most))
            fprintf(out, " %s %s %s\n", name_text(variable->name).text,
                    variable->kind == MIP_FIXED ? "=" : "<=", number_text(variable->most).text);
    fputs("Binaries\n", out);
    for (const struct mip_variable *variable = mip->variables; variable < end; variable++)
        if (variable->kind == MIP_BINARY)
            fprintf(out, " %s\n", name_text(variable->name).text);
    fputs("End\n", out);
}

static int by_variable(const void *left, const void *right)
{
    const struct mip_term *a = left, *b = right;
    return a->variable != b->variable ? a->variable - b->variable : a->row - b->row;
}

static void mps_columns(FILE *out, struct mip *mip)
{
    qsort(mip->terms, mip->term_count, sizeof *mip->terms, by_variable);
    bool in_wholes = false;
    for (const struct mip_term *term = mip->terms; term < mip->terms + mip->term_count; term++) {
        const struct mip_variable *variable = &mip->variables[term->variable];
        if (in_wholes != (variable->kind != MIP_REAL))
            fprintf(out, " MARKER 'MARKER' '%s'\n", in_wholes ? "INTEND" : "INTORG");
        in_wholes = variable->kind != MIP_REAL;
        fprintf(out, " %s %s %s\n", name_text(variable->name).text,
                name_text(mip->rows[term->row].name).text,
                number_text(term->row == 0 ? -term->coefficient : term->coefficient).text);
    }
    if (in_wholes)
        fputs(" MARKER 'MARKER' 'INTEND'\n", out);
}

/* MPS has no way to say "maximise" that every reader obeys: CBC ignores OBJSENSE. */
void mip_write_mps(FILE *out, struct mip *mip)
{
    static const char letters[] = {
        [MIP_OBJECTIVE] = 'N', [MIP_EQUAL] = 'E', [MIP_AT_MOST] = 'L', [MIP_AT_LEAST] = 'G'};
    const struct mip_row *const end = mip->rows + mip->row_count;
    mip->rows->name.stem = "negated_integral";
    fprintf(out, "* %s\n* This minimises the negative of the integral.\n", LEGEND);
    fputs("NAME dmclp FREE\nROWS\n", out);
    for (const struct mip_row *row = mip->rows; row < end; row++)
        fprintf(out, " %c %s\n", letters[row->sense], name_text(row->name).text);
    fputs("COLUMNS\n", out);
    mps_columns(out, mip);
    fputs("RHS\n", out);
    for (const struct mip_row *row = mip->rows; row < end; row++)
        if (row->limit != 0 || row->sense == MIP_EQUAL)
            fprintf(out, " k %s %s\n", name_text(row->name).text, number_text(row->limit).text);
    fputs("BOUNDS\n", out);
    for (const struct mip_variable *variable = mip->variables;
         variable < mip->variables + mip->variable_count; variable++)
        if (isfinite(variable->most))
            fprintf(out, " %s bound %s %s\n", variable->kind == MIP_FIXED ? "FX" : "UP",
                    name_text(variable->name).text, number_text(variable->most).text);
    fputs("ENDATA\n", out);
}
