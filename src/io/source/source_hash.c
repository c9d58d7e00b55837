/* The fingerprint by which a result knows its input. Results store it, so it must never change. */
#include "io/source/source.h"

#include "base/hash.h"
#include "model/datasets.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static uint64_t hash_instance(const struct instance *instance)
{
    uint64_t hash = instance_fingerprint(instance);
    hash = hash_array(hash, instance->site_ids.text, instance->site_ids.text_size, 1);
    return hash_array(hash, instance->point_ids.text, instance->point_ids.text_size, 1);
}

/* Other radii make degrees from what hash_instance leaves out. */
static uint64_t hash_base(uint64_t hash, const struct instance *base)
{
    const struct geometry *geometry = &base->geometry;
    const struct reach *reach = &base->reach;
    const double scales[] = {reach->radii.inner, radii_extent(reach->radii),
                             geometry->metric == METRIC_EARTH ? geometry->earth_radius : 0};
    hash = hash_bytes(hash_step(hash, hash_instance(base)), scales, sizeof scales);
    hash = hash_array(hash, geometry->sites, base->sites, sizeof *geometry->sites);
    hash = hash_array(hash, geometry->points, base->points, sizeof *geometry->points);
    for (int32_t m = 0; reach->distances && m < base->matrix_count; m++)
        hash = hash_array(hash, reach->distances[m].values, reach->distances[m].start[base->points],
                          sizeof(double));
    return hash;
}

static dmclp_status hash_file(const char *path, uint64_t *hash, struct error *error)
{
    FILE *file = fopen(path, "rb");
    char block[1 << 16];
    *hash = 0;
    for (size_t size; file && (size = fread(block, 1, sizeof block, file)) > 0;)
        *hash = hash_bytes(*hash, block, size);
    const dmclp_status status =
        file && !ferror(file)
            ? DMCLP_OK
            : error_set(error, DMCLP_E_IO, "cannot read %s: %s", path, strerror(errno));
    if (file)
        fclose(file);
    return status;
}

static uint64_t hash_text(uint64_t hash, const char *text)
{
    return hash_bytes(hash, text, text ? strlen(text) : 0);
}

dmclp_status source_hash(const struct source *source, uint64_t *hash, struct error *error)
{
    if (source->kind == SOURCE_SINGLE) {
        *hash = hash_instance(source->single);
        return DMCLP_OK;
    }
    if (source->kind == SOURCE_SWEEP)
        *hash = sweep_hash(&source->sweep);
    else
        TRY(hash_file(source->path, hash, error));
    if (source->kind == SOURCE_SWEEP && source->base)
        *hash = hash_base(*hash, source->base);
    /* Version 0.2.0 read such a file as other instances, whose rows must not be mixed with these.
     */
    if (source->is_rearranged)
        *hash = hash_text(*hash, "rearranged");
    if (source->typed.common)
        *hash = hash_text(*hash, "common");
    const struct source_edits *edits = &source->typed;
    *hash = hash_text(hash_text(*hash, edits->k), edits->times);
    *hash = hash_text(hash_text(*hash, edits->require), edits->forbid);
    if (edits->start)
        *hash = hash_text(*hash, edits->start);
    return DMCLP_OK;
}
