/* Preloaded, this imitates an MPI that buffers no message, as the standard allows. */
#include <mpi.h>

__attribute__((visibility("default"))) int MPI_Isend(const void *buf, int count,
                                                     MPI_Datatype datatype, int dest, int tag,
                                                     MPI_Comm comm, MPI_Request *request)
{
    return PMPI_Issend(buf, count, datatype, dest, tag, comm, request);
}
