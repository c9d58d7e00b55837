/* How coverage, time and loss vary with the swept parameters: gathered in one pass, then drawn. */
#ifndef DMCLP_REPORT_PAGE_EFFECTS_H
#define DMCLP_REPORT_PAGE_EFFECTS_H

#include "report/page/digest.h"

struct effects;

/* It lives in the arena. NULL means out of memory, and later the arena may fail. */
struct effects *effects_new(const struct run_info *run, struct arena *arena);

/* A stats_visitor. */
void effects_add(void *user, const struct row_stats *stats);

/* The digest is that of the same rows. */
void effects_draw_parameters(FILE *out, const struct effects *effects, const struct digest *digest);
void effects_draw_losses(FILE *out, const struct effects *effects, const struct digest *digest);

#endif
