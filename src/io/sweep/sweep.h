/* A sweep file: a grid of recipes or of scenarios, each drawn `replicates` times, and of solver
 * options. */
#ifndef DMCLP_IO_SWEEP_SWEEP_H
#define DMCLP_IO_SWEEP_SWEEP_H

#include "base/arena.h"
#include "base/options.h"
#include "model/family.h"
#include "model/scenario.h"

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
    KEY_PAIRED,
    KEY_WEIGHT_NOISE,
    KEY_DEGREE_NOISE,
    KEY_FAILURE,
    KEY_OPTION,
    KEY_COUNT = KEY_OPTION + OPTION_COUNT
};

struct parameter {
    const char *name; /* in lower case */
    int32_t value_count;
    const char *const *values; /* as typed */
    bool is_option;
};

/* A family, a count, a seed or a switch is `whole`, and a share a `number`. What may change over
 * time is a series. */
struct key_value {
    int64_t whole;
    double number;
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
    const char *doubt; /* where its text has a comma that may group thousands, or NULL */
    int64_t stride;    /* the cells, or for an option the variants, from one value to the next */
};

/* All zeros is an empty sweep. */
struct sweep {
    const char *text;
    bool varies_input; /* it has no family, and its cells are scenarios */
    int32_t key_count;
    struct sweep_key keys[KEY_COUNT]; /* in the file's order */
    int64_t cells, replicates;        /* instance number = cell * replicates + replicate */
    int32_t variants;                 /* combinations of solver options */
    struct arena arena;
};

/* Checks every cell of a family's grid. `name` stands for the file in messages. Call sweep_free
 * even after a failure. */
dmclp_status sweep_parse(const char *name, const char *text, struct sweep *sweep,
                         struct error *error);
void sweep_free(struct sweep *sweep);

#define COMMA_DOUBT                                                                                \
    "%s: '%.*s' could be one number or two; write numbers like 0.14 and 1000, and put a space "    \
    "after a comma that parts values"

/* Refuses what a user may have meant otherwise. It is for a file as it is given: a stored sweep
 * keeps the reading that it was drawn with. */
dmclp_status sweep_doubt(const char *name, const struct sweep *sweep, struct error *error);

/* Checks every cell, against the base if the sweep varies an input. */
dmclp_status sweep_check_cells(const char *name, const struct sweep *sweep,
                               const struct instance *base, struct error *error);

/* Tells of keys that give the same instances at several of their values. `base` is likewise. */
void sweep_warn_of_repeats(const char *name, const struct sweep *sweep, const struct instance *base,
                           const struct listener *listener);

/* Puts the file and the swept values of an instance before the message. */
void sweep_locate(const char *name, const struct sweep *sweep, int64_t number, struct error *error);

/* NULL if the file has no such line. */
const struct sweep_key *sweep_key(const struct sweep *sweep, enum key_kind kind);

/* Over all numbers in the series of a key. */
struct key_range {
    double least, most;
};
struct key_range sweep_key_range(const struct sweep_key *key);

/* The index of a key's value for an instance and a variant. */
int32_t sweep_choice(const struct sweep *sweep, const struct sweep_key *key, int64_t number,
                     int32_t variant);

/* Whether cells may share their draws, so that their instances are not independent. */
bool sweep_is_paired(const struct sweep *sweep);

/* These two point into the sweep. */
struct recipe sweep_recipe(const struct sweep *sweep, int64_t number);
struct scenario sweep_scenario(const struct sweep *sweep, int64_t number);
void sweep_options(const struct sweep *sweep, int32_t variant, struct options *options);

/* Comments, spacing and the spelling of numbers do not change it. */
uint64_t sweep_hash(const struct sweep *sweep);

/* Adds the key of one line, if it has one, cutting the line up. For sweep_parse. */
dmclp_status sweep_read_line(struct sweep *sweep, char *line, int32_t number, struct error *error);

#endif
