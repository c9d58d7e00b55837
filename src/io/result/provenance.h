/* When, where and by what build a result was made: the attributes of its group /provenance. */
#ifndef DMCLP_IO_RESULT_PROVENANCE_H
#define DMCLP_IO_RESULT_PROVENANCE_H

#define PROVENANCE_TEXTS(X) X(date) X(hosts) X(cpu) X(compiler) X(mpi) X(hdf5) X(slurm_job)

/* Of a run's last start. What is not known is NULL or 0, as is all in a result of version 0.1.0. */
#define AS_PROVENANCE_FIELD(name) const char *name;
struct provenance {
    PROVENANCE_TEXTS(AS_PROVENANCE_FIELD)
    double cpu_seconds; /* over all ranks and threads, until the last row was solved */
};

#endif
