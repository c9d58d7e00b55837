#include "report/page/provenance_text.h"

enum { LONGEST_ITEM = 60 };

struct phrase provenance_item(const char *text)
{
    return readable_name(text ? text : "-", LONGEST_ITEM);
}

struct phrase provenance_platform(const struct provenance *provenance)
{
    if (!provenance->date)
        return phrase("%s", "");
    return phrase("%s; %s; %s; HDF5 %s.", provenance_item(provenance->cpu).text,
                  provenance_item(provenance->compiler).text, provenance_item(provenance->mpi).text,
                  provenance_item(provenance->hdf5).text);
}

struct phrase provenance_sentence(const struct provenance *provenance)
{
    if (!provenance->date)
        return phrase("%s", "");
    const char *job = provenance->slurm_job;
    return phrase("Started %s on %s%s%s, and took %s of CPU time. %s",
                  provenance_item(provenance->date).text, provenance_item(provenance->hosts).text,
                  job ? " as SLURM job " : "", job ? provenance_item(job).text : "",
                  readable_seconds(provenance->cpu_seconds).text,
                  provenance_platform(provenance).text);
}
