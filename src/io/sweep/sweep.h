/* A sweep file: a grid of recipes, each drawn `replicates` times, and of solver options. */
#ifndef DMCLP_IO_SWEEP_SWEEP_H
#define DMCLP_IO_SWEEP_SWEEP_H

#include "base/arena.h"
#include "base/options.h"
#include "model/family.h"

enum {
    MOST_SWEEP_BYTES = 1 << 20,
    MOST_SWEEP_CELLS = 1000000,
    MOST_SWEEP_VARIANTS = 10000,
    MOST_SWEEP_ROWS = 1000000000
};

/* The traits come first, then these, and then the solver options. */
enum key_kind {
    KEY_FAMILY = TRAIT_COUNT,
    KEY_SITES,
    KEY_POINTS,
    KEY_INTERVALS,
    KEY_TIMES,
    KEY_SEED,
    KEY_REPLICATES,
    KEY_OPTION,
    KEY_COUNT = KEY_OPTION + OPTION_COUNT
};

struct parameter {
    const char *name; /* in lower case */
    int32_t value_count;
    const char *const *values; /* as typed */
    bool is_option;
};

/* A family, a count or a seed is `whole`; a trait or the times are a series. */
struct key_value {
    int64_t whole;
    struct series series;
    uint64_t hash; /* of the parsed value */
};

enum { SITES_ARE_POINTS = -1 };

/* One line of the file. */
struct sweep_key {
    struct parameter parameter;
    enum key_kind kind;
    int32_t line;
    struct key_value *values;
    int64_t stride; /* the cells, or for an option the variants, from one value to the next */
};

/* All zeros is an empty sweep. */
struct sweep {
    const char *text;
    int32_t key_count;
    struct sweep_key keys[KEY_COUNT]; /* in the file's order */
    int64_t cells, replicates;        /* instance number = cell * replicates + replicate */
    int32_t variants;                 /* combinations of solver options */
    struct arena arena;
};

/* Checks every cell of the grid. `name` stands for the file in messages. Call sweep_free even after
 * a failure. */
dmclp_status sweep_parse(const char *name, const char *text, struct sweep *sweep,
                         struct error *error);
void sweep_free(struct sweep *sweep);

/* NULL if the file has no such line. */
const struct sweep_key *sweep_key(const struct sweep *sweep, enum key_kind kind);

/* The index of a key's value for an instance and a variant. */
int32_t sweep_choice(const struct sweep *sweep, const struct sweep_key *key, int64_t number,
                     int32_t variant);

/* The recipe points into the sweep. */
struct recipe sweep_recipe(const struct sweep *sweep, int64_t number);
void sweep_options(const struct sweep *sweep, int32_t variant, struct options *options);

/* Comments, spacing and the spelling of numbers do not change it. */
uint64_t sweep_hash(const struct sweep *sweep);

/* Adds the key of one line, if it has one, cutting the line up. For sweep_parse. */
dmclp_status sweep_read_line(struct sweep *sweep, char *line, int32_t number, struct error *error);

#endif
