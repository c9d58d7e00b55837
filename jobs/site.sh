# shellcheck shell=bash
# All that differs from one cluster to the next. Every script here reads this file. Read it into
# your own shell too (source jobs/site.sh), so that sbatch learns the account and the partition.

# export SBATCH_ACCOUNT=my-project
# export SBATCH_PARTITION=compute

# module load gcc cmake openmpi hdf5

# How srun starts MPI programs; `srun --mpi=list` names the choices. By default the scripts take
# pmix for Open MPI and pmi2 for MPICH. Do not export SLURM_MPI_TYPE here: it would make a shell of
# `srun --pty` an MPI rank, in which dmclp waits for the others.
# srun_plugin=pmix
