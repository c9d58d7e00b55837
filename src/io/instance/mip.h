/* A mixed-integer model for other solvers, and its two file formats. */
#ifndef DMCLP_IO_INSTANCE_MIP_H
#define DMCLP_IO_INSTANCE_MIP_H

#include "model/rules.h"

#include <stdio.h>

/* A stem and two positions from 1, as in y_2_5. A position of 0 is left out. */
struct mip_name {
    const char *stem;
    int32_t first, second;
};

/* It runs from 0 to `most`, which may be infinite; or it is fixed at that. */
struct mip_variable {
    struct mip_name name;
    enum mip_kind { MIP_BINARY, MIP_FIXED, MIP_REAL } kind;
    double most;
};

/* The first row is the objective, which is maximised. */
struct mip_row {
    struct mip_name name;
    enum mip_sense { MIP_OBJECTIVE, MIP_EQUAL, MIP_AT_MOST, MIP_AT_LEAST } sense;
    double limit;
};

struct mip_term {
    int32_t row, variable;
    double coefficient;
};

/* After a failure, adding to it does nothing. */
struct mip {
    struct error *error;
    dmclp_status status;
    struct mip_variable *variables;
    struct mip_row *rows;
    struct mip_term *terms;
    int32_t variable_count, row_count, term_count;
    size_t variable_capacity, row_capacity, term_capacity;
};

/* Variables are numbered from 0, as they are added. A term joins the latest row. */
void mip_variable(struct mip *mip, struct mip_name name, enum mip_kind kind, double most);
void mip_row(struct mip *mip, struct mip_name name, enum mip_sense sense, double limit);
void mip_term(struct mip *mip, double coefficient, int32_t variable);
void mip_free(struct mip *mip);

/* The textbook model of an instance under these rules. Call mip_free even after a failure. */
dmclp_status mip_of_instance(struct mip *mip, const struct instance *instance,
                             const struct rules *rules, struct error *error);

/* The stream keeps any failure to write. MPS sorts the terms, so nothing may follow it. */
void mip_write_lp(FILE *out, const struct mip *mip);
void mip_write_mps(FILE *out, struct mip *mip);

#endif
