/* What a result says of its run: enough to verify it, repeat it, and compare it with another. */
#ifndef DMCLP_IO_RESULT_RUN_INFO_H
#define DMCLP_IO_RESULT_RUN_INFO_H

#include "base/arena.h"
#include "io/source/source.h"
#include "io/text/selection.h"

/* When, where and by what build a result was made: the attributes of its group /provenance. */
#define PROVENANCE_TEXTS(X) X(date) X(hosts) X(cpu) X(compiler) X(mpi) X(hdf5) X(slurm_job)

/* Of a run's last start. What is not known is NULL or 0, as is all in a result of version 0.1.0. */
#define AS_PROVENANCE_FIELD(name) const char *name;
struct provenance {
    PROVENANCE_TEXTS(AS_PROVENANCE_FIELD)
    double cpu_seconds; /* over all ranks and threads, until the last row was solved */
};

/* Where one rank's time went. The three add up to the wall time; `solving` is the mean over its
 * threads, and includes generating the instances. */
struct rank_seconds {
    double solving, waiting, io;
};

struct run_info {
    /* What was asked. */
    const char *version;
    struct options options; /* of the command line; parameters that are options lie over them */
    enum source_kind kind;
    const char *input_path;   /* absolute; NULL for tables */
    uint64_t input_hash;      /* source_hash */
    bool input_embedded;      /* the result needs no other file */
    bool input_is_rearranged; /* source_is_rearranged; it is not stored */
    bool varies_input;        /* it is a sweep of scenarios, whose base the result keeps */
    const char *sweep_text;   /* or NULL */
    int32_t generator_version;
    struct source_edits edits; /* --instance, -k and so on, as typed */
    int32_t shard, shards;     /* 0 of 1 for a whole run */
    int64_t all_rows;          /* of the source, over all shards */
    int32_t variants;          /* rows per instance */
    int64_t replicates;
    int32_t parameter_count;
    const struct parameter *parameters;
    struct labels site_ids;       /* for LABEL; all rows share them */
    struct labels interval_names; /* likewise; empty if the intervals have only numbers */
    /* Lines of "name = value" for all that decides the rows, the shard apart. */
    const char *identity;

    /* How it went. */
    const char *result_path; /* the file that this was read from, or NULL */
    const char *folder;      /* that of the unfinished run that this was read from, or NULL */
    bool finished;
    bool outdated;          /* an unfinished run is to replace this finished file */
    int64_t rows_done;      /* of run_rows() */
    int32_t ranks, threads; /* of the last start */
    int32_t starts;         /* above 1 if resumed or merged: then the timings fit no comparison */
    double wall_seconds;    /* summed over the starts, from after MPI_Init to the last write */
    int32_t timed_ranks;    /* `ranks`, or 0 for a merged or unfinished run */
    struct rank_seconds *rank_seconds;
    struct provenance provenance;

    struct arena memory; /* holds all of the above */
};

/* The rows of this shard when it is finished, and the index of the row at each position. */
int64_t run_rows(const struct run_info *run);
int64_t run_row_index(const struct run_info *run, int64_t position);
/* The inverse, or -1 for an index that is not this shard's. */
int64_t run_row_position(const struct run_info *run, int64_t index);

/* The instances of all shards. On failure there is nothing to free. */
dmclp_status run_selection(const struct run_info *run, struct selection *selection,
                           struct error *error);

/* What messages call a row: "instance", or "solve" if each is solved in several ways. */
const char *run_row_noun(const struct run_info *run);

/* Whether the sweep file gives this option several values. */
bool run_sweeps_option(const struct run_info *run, int option);

/* The options that a row with these choices was solved with. */
struct options run_options(const struct run_info *run, const int32_t *choices);

/* The first setting in which two identities differ, and what each says of it. */
struct identity_difference {
    char name[104], first[204], second[204];
};
bool identities_differ(const char *first, const char *second,
                       struct identity_difference *difference);

/* A copy whose --instance, if it has one, is replaced, or with NULL left out. NULL means out of
 * memory. */
const char *identity_with_selection(const char *identity, const char *instances,
                                    struct arena *arena);

/* Describes a run that is about to start, as shard 0 of 1. The source must outlive it. */
dmclp_status run_describe(const struct source *source, const struct options *options,
                          struct run_info *run, struct error *error);

/* Adds the input's source_hash, and the identity. */
dmclp_status run_identify(const struct source *source, uint64_t input_hash, struct run_info *run,
                          struct error *error);

void run_info_free(struct run_info *run);

#endif
